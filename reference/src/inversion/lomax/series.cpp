#include "inversion/lomax/series.hpp"

#include <limits>

#include "inversion/sizes.hpp"
#include "law/rationals.hpp"

namespace paretosum::detail::inversion {
namespace {

/// The most bits that the table of coefficients may hold.
constexpr double largest_series_table = 1.5e9;
constexpr double most_series_terms = 1e6;
constexpr slong least_useful_block = 12;

Rational gap_to_integers(const Rational& alpha) {
  if (alpha < 0) return -alpha;
  const Rational fraction = alpha - Rational(Integer(alpha));
  return fraction == 0 ? Rational(1) : std::min(fraction, Rational(1 - fraction));
}

Real gamma_of(const Rational& x, slong precision) {
  Real result = Real::zero(precision);
  fmpq_t argument;
  fmpq_init(argument);
  fmpq_set_mpq(argument, x.get_mpq_t());
  arb_gamma_fmpq(result.get(), argument, precision);
  fmpq_clear(argument);
  return result;
}

/// A bound on the sum of x^k / k! over k >= first. Arb's own gives up where first < 2x.
Real exponential_tail(const Real& x, slong first) {
  const Real ratio = x / (first + 1);
  if (!certainly_less(ratio, Real(1, 2_bits))) return exp(x);
  Real term = Real::zero(bound_bits);
  mag_rfac_ui(arb_radref(term.get()), first);
  return term * pow(x.at(bound_bits), static_cast<std::uint64_t>(first)) / (1 - ratio);
}

/// About the least N past the largest term with size^N / N! <= exp(-nats), by Newton's method on Stirling's.
double series_length(double log_size, double nats) {
  double terms = 3 * std::exp(log_size) + std::max(nats, 0.0) + 2;
  const double least = 1.2 * std::exp(log_size) + 2;
  for (int step = 0; step < 5; ++step) {
    const double slope = std::log(terms) - log_size;
    terms = std::max(least, terms - (terms * (slope - 1) - nats) / slope);
  }
  return terms + 1;
}

}  // namespace

LomaxSeries::LomaxSeries(const Rational& alpha, const Stop& stop)
    : alpha_(alpha),
      stop_(stop),
      integer_alpha_(alpha.get_den() == 1),
      gap_(gap_to_integers(alpha), bound_bits) {}

LomaxSeries::Effort LomaxSeries::effort(const Complex& s, slong bits) const {
  const double log_size = s.log2_estimate() * nats_per_bit;
  const Effort out_of_reach{0, 0, std::numeric_limits<double>::infinity()};
  if (!(log_size < std::log(most_series_terms))) return out_of_reach;
  const double size = std::exp(log_size);
  const double real = s.real().estimate();
  const double alpha = Real(alpha_, bound_bits).estimate();
  const double gap_nats = -gap_.log2_estimate() * nats_per_bit;
  const double spread = std::log(2 + alpha + size);
  const double nats = static_cast<double>(bits) * nats_per_bit + real + spread;
  double terms = series_length(log_size, nats);
  if (terms < alpha + 2) terms = std::min(series_length(log_size, nats + gap_nats), alpha + 2);

  Effort effort;
  effort.terms = whole_bits(terms);
  effort.precision = bits + whole_bits((size + real + gap_nats + spread) / nats_per_bit) +
                     whole_bits(std::log2(1 + (1 + alpha) * std::abs(log_size))) +
                     polynomial_guard_bits(effort.terms) + effort.terms / (2 * least_useful_block);
  if (terms * static_cast<double>(effort.precision) > largest_series_table ||
      effort.precision > most_gamma_bits)
    return out_of_reach;
  // Short coefficients make the terms cheap at a high precision.
  const double term_cost = std::min(1.0, 0.2 + 600 / static_cast<double>(effort.precision));
  effort.seconds = (terms * term_cost + 10 * std::sqrt(terms) + 120) * product_seconds(effort.precision);
  return effort;
}

// (-1)^k / (k! (k - alpha)), or 0 where k = alpha. A block of them is a real factor times exact integers.
void LomaxSeries::fill_coefficients(Tables& tables, slong precision) const {
  const slong terms = tables.effort.terms;
  const double bits_per_term = 2 * std::log2(static_cast<double>(terms)) +
                               rough_log2(Rational(abs(alpha_.get_num()) + alpha_.get_den()));
  const slong length = std::min(whole_bits(std::sqrt(static_cast<double>(terms))),
                                whole_bits(static_cast<double>(precision) / (3 * bits_per_term)));
  const slong block = length >= least_useful_block ? length : 1;
  tables.coefficients = RealVector(terms);
  tables.blocks = {block > 1 ? block : 0, RealVector(terms / block + 1)};

  const auto distance = [&](slong k) { return Integer(k * alpha_.get_den() - alpha_.get_num()); };
  Real reciprocal(Rational(alpha_.get_den()), precision);  // the denominator of alpha, over k!
  for (slong start = 0; start < terms; start += block) {
    stop_.check();
    const slong end = std::min(start + block, terms);
    Integer distances = 1;
    for (slong k = start; k < end; ++k) {
      if (k > 0) reciprocal = reciprocal / k;
      if (distance(k) != 0) distances *= distance(k);
    }
    const Real factor = reciprocal / Real(Rational(distances), precision);
    arb_set(tables.blocks.factors[start / block], factor.get());
    Integer falling = 1;
    for (slong k = end - 1; k >= start; falling *= k, --k) {
      if (distance(k) == 0) continue;
      const Integer whole = (k % 2 == 0 ? 1 : -1) * falling * (distances / distance(k));
      arf_set_mpz(arb_midref(tables.coefficients[k]), whole.get_mpz_t());
      if (block == 1) arb_mul(tables.coefficients[k], tables.coefficients[k], factor.get(), precision);
    }
  }
}

void LomaxSeries::prepare(const Effort& effort) {
  if (effort.terms <= tables_.effort.terms && effort.precision <= tables_.effort.precision) return;
  // The old tables stay until the new ones are whole, since a Stop may come in between.
  Tables tables{tables_.effort};
  // With room to spare, since the next point often needs a little more.
  tables.effort.terms = std::max(tables.effort.terms, effort.terms + effort.terms / 2 + 32);
  tables.effort.precision = std::max(tables.effort.precision, effort.precision + effort.precision / 4 + 64);
  const slong precision = tables.effort.precision + whole_bits(rough_log2(alpha_)) + 8;

  tables.alpha = Real(alpha_, precision);
  fill_coefficients(tables, precision);

  if (integer_alpha_) {
    tables.branch_factor = tables.digamma = Real::zero(precision);
    const Real next = tables.alpha + 1;
    arb_rgamma(tables.branch_factor.get(), next.get(), precision);
    if (mpz_odd_p(alpha_.get_num_mpz_t()) != 0) tables.branch_factor = -tables.branch_factor;
    arb_digamma(tables.digamma.get(), next.get(), precision);
  } else {
    tables.branch_factor = gamma_of(-alpha_, precision + whole_bits(-gap_.log2_estimate()));
  }
  tables_ = std::move(tables);
}

// docs/proofs/inversion.md, "The series".
Complex LomaxSeries::at(const Complex& s, const Effort& effort) {
  prepare(effort);
  const slong precision = effort.precision;
  const Complex point(s.get(), precision);
  Complex regular = real_polynomial_at(tables_.coefficients, effort.terms, point, tables_.blocks);

  // |rest| <= (sum of |s|^k / k! over k >= terms) / (least |k - alpha| there)
  const Real rest = exponential_tail(point.size_above(), effort.terms);
  regular.add_error(is_past_alpha(effort.terms) ? rest : rest / gap_);

  const Complex logarithm = log(point);
  Complex branch = exp(logarithm * tables_.alpha.at(precision)) * tables_.branch_factor.at(precision);
  if (integer_alpha_) branch *= Complex(tables_.digamma.at(precision)) - logarithm;
  return (branch - regular) * exp(point);
}

}  // namespace paretosum::detail::inversion
