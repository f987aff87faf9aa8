#include "inversion/path/term_sum.hpp"

#include <limits>

#include "inversion/power_sums.hpp"
#include "inversion/sizes.hpp"
#include "law/rationals.hpp"

// docs/proofs/inversion.md, "Sums of terms".
namespace paretosum::detail::inversion {
namespace {

Real times_own_log(const Real& x) { return arb_is_zero(x.get()) != 0 ? x : x * log(x); }

}  // namespace

TermSum::TermSum(GeneratingFunction& count, std::uint64_t first, bool is_upper)
    : count_(&count), first_(first), is_upper_(is_upper), terms_(first + 1) {
  const auto most = count.count().most();
  if (is_upper) terms_ = most ? *most - first + 1 : std::numeric_limits<std::uint64_t>::max();

  const slong precision = exponent_guard + bound_bits + whole_bits(rough_log2(count.count().size()));
  const Real j(first, precision);
  const Real power = count.power(first, precision);
  log_mode_ratio_ = log(j / power);
  entropy_ = count.is_exponential()
                 ? j
                 : (times_own_log(power) - times_own_log(count.power(0, precision))) * count.dispersion();
  entropy_ -= times_own_log(j);
}

Real TermSum::step(std::uint64_t j, slong precision) const {
  return is_upper_ ? count_->power(j, precision) / (j + 1) : j / count_->power(j - 1, precision);
}

slong TermSum::length(double log2_ratio, slong bits) const {
  const double all = std::min(static_cast<double>(terms_), static_cast<double>(longest));
  const auto first = static_cast<double>(first_);
  const double wanted =
      static_cast<double>(bits) + std::log2(first + 2) + std::abs(std::log2(count_->rough_power(0)));
  // The log of the ratio of terms is taken at the middle of the run.
  const auto log2_fall = [&](double count) {
    const double j = is_upper_ ? first + count / 2 : first + 1 - count / 2;
    return count * (log2_ratio + std::log2(count_->rough_power(j - 1) / j)) * (is_upper_ ? -1 : 1);
  };
  double count = 1;
  while (count < all && !(log2_fall(count) >= wanted)) count = std::ceil(count * 1.125);
  return whole_bits(std::min(count * 1.125, all));
}

void TermSum::prepare(slong count, slong precision) {
  if (count <= coefficients_.size() && precision <= precision_) return;
  const slong finer = std::max(precision_, round_up(precision + 32, 64));
  RealVector table(std::max(coefficients_.size(), count + count / 4));
  arb_set(table[0], count_->coefficient(first_, finer + 64).get());
  for (slong k = 1; k < table.size() && static_cast<std::uint64_t>(k) < terms_; ++k) {
    arb_mul(table[k], table[k - 1], step(index(k - 1), finer).get(), finer);
  }
  coefficients_ = std::move(table);
  precision_ = finer;
}

TermSum::Start TermSum::start_of_sum(const Complex& base, const Complex& edge, slong bits) {
  const Complex ratio = count_->ratio(base, edge);
  const Complex outwards = is_upper_ ? ratio : inverse(ratio);
  const slong count = length(ratio.log2_estimate(), bits);
  prepare(count + 1, edge.precision());
  const Complex lead = pow(edge, first_) * count_->factor_power(base, first_);
  const Real next_size = Real(coefficients_[count], bound_bits) * lead.size_above() *
                         pow(outwards.size_above().at(bound_bits), static_cast<std::uint64_t>(count));
  return {lead * real_polynomial_at(coefficients_, count, outwards),
          static_cast<std::uint64_t>(count) < terms_, index(count), next_size};
}

Complex TermSum::sum(const Complex& base, const Complex& edge, slong bits) {
  Start start = start_of_sum(base, edge, bits);
  if (!start.has_rest) return start.sum;
  const Complex ratio = count_->ratio(base, edge);
  Real fall = is_upper_ ? ratio.size_above().at(bound_bits) : 1 / ratio.size_below().at(bound_bits);
  if (count_->has_pole() && count_->count().size() < 1) {
    // The coefficients fall with j, from 1.
    if (!is_upper_)
      start.next_size /= Real(coefficients_[static_cast<slong>(first_ - start.next)], bound_bits);
  } else {
    // The ratio of terms only falls.
    fall *= start.next == 0 ? Real() : step(start.next, 2 * bound_bits);
  }
  start.sum.add_error(certainly_less(fall, Real(1, 2_bits)) ? start.next_size / (1 - fall)
                                                            : Real::unknown(bound_bits));
  return start.sum;
}

Real TermSum::imaginary_sum(const Complex& base, const Complex& edge, slong bits) {
  const Start start = start_of_sum(base, edge, bits);
  Real sum = start.sum.imag();
  if (!start.has_rest) return sum;
  // The rest borders on the split just below this term.
  const std::uint64_t j = is_upper_ ? start.next : start.next + 1;
  const Real term_size =
      is_upper_ ? start.next_size
                : start.next_size * count_->ratio(base, edge).size_above() / step(j, 2 * bound_bits);
  Real rest = term_size * j * edge.imag().at(bound_bits) / edge.size_below();
  if (count_->has_pole()) rest *= exp(log(abs(base) / base.real()) * count_->power(j, base.precision()));
  sum.add_error(rest);
  return sum;
}

Real TermSum::log_bound(const Real& log_factor, const Real& log_edge) const {
  if (first_ == count_->count().most()) return log_edge * first_;
  const Real log_ratio = log_edge + log_factor * count_->dispersion();
  const bool is_past_mode = first_ == 0 || (is_upper_ ? certainly_less(log_ratio, log_mode_ratio_)
                                                      : certainly_less(log_mode_ratio_, log_ratio));
  if (!is_past_mode) return count_->log_all_terms(log_factor, log_edge);
  return log_factor * count_->power(first_, log_factor.precision()) + log_edge * first_ + entropy_;
}

Real TermSum::log_edge_count(slong precision) {
  prepare(1, bound_bits);
  return log(Real(coefficients_[0], precision) * first_);
}

}  // namespace paretosum::detail::inversion
