#include "law/moments.hpp"

#include <algorithm>
#include <vector>

#include "law/radical_sum.hpp"
#include "law/rationals.hpp"

namespace paretosum::detail {
namespace {

constexpr slong max_moment_precision = slong{1} << 22U;

/// From raw[k] = mass * E (1 + Z)^k, the cumulant of Z of this order times mass^order.
template <typename T>
T scaled_cumulant(int order, const std::vector<T>& raw) {
  const T& mass = raw[0];
  const T& first = raw[1];
  if (order == 1) return first - mass;
  const T square = first * first;
  T second = raw[2] * mass - square;
  if (order == 2) return second;
  if (order == 3) return (raw[3] * mass - raw[2] * first * 3) * mass + square * first * 2;
  return ((raw[4] * mass - raw[3] * first * 4) * mass + raw[2] * square * 6) * mass - square * square * 3 -
         second * second * 3;
}

/// The sum's cumulant over the count's mean. c[j] is the term's of order j + 1, and s the count's spread.
template <typename T>
T compound_cumulant(int order, const std::vector<T>& c, const T& s) {
  if (order == 1) return c[0];
  const T square = c[0] * c[0];
  if (order == 2) return c[1] + s * square;
  if (order == 3) return c[2] + s * c[0] * (c[1] * 3 + (s * 2 - 1) * square);
  return c[3] + s * (c[0] * c[2] * 4 + c[1] * c[1] * 3 +
                     square * (c[1] * (s * 2 - 1) * 6 + square * (s * (s - 1) * 6 + 1)));
}

/// For the skewness, the denominator is squared.
template <typename T>
std::pair<T, T> moment_quotient(Moment moment, const std::vector<T>& c, const T& count_mean,
                                const T& spread) {
  const T cumulant = compound_cumulant(static_cast<int>(moment), c, spread);
  if (moment <= Moment::variance) return {cumulant * count_mean, spread * 0 + 1};
  const T variance = compound_cumulant(2, c, spread);
  const T square = variance * variance * count_mean;
  return {cumulant, moment == Moment::skewness ? T(square * variance) : square};
}

Real moment_at_precision(const StandardLaw& law, Moment moment, slong precision) {
  const Term& term = law.term;
  const Real log_top = log1p(Real(term.cell_width, precision));
  std::vector<Real> raw;  // over alpha, which may be 0
  std::vector<Real> cumulants;
  for (int k = 0; k <= static_cast<int>(moment); ++k) {
    const Real gap(Rational(k - term.alpha), precision);
    const Real growth = term.is_bounded() ? expm1(gap * log_top) : Real(-1, precision);
    raw.push_back(term.alpha == k ? log_top : growth / gap);
    if (term.model == Model::censored) raw.back() += (growth + 1) / Real(term.alpha, precision);
    if (k > 0) cumulants.push_back(scaled_cumulant(k, raw) / pow(raw[0], k));
  }
  cumulants[0] += Real(law.offset, precision);
  const auto [numerator, denominator] =
      moment_quotient(moment, cumulants, law.count.mean(precision), law.count.spread(precision));
  return numerator / (moment == Moment::skewness ? sqrt(denominator) : denominator);
}

/// The bits that cancel where a term is nearly constant: a narrow support, or an extreme alpha.
slong expected_cancellation(const Term& term, Moment moment) {
  const double narrow = term.is_bounded() ? -rough_log2(term.cell_width) : 0;
  const double lost = std::max({0.0, narrow, rough_log2(term.alpha)});
  return static_cast<slong>(lost * (static_cast<int>(moment) + 1));
}

/// Empty where one holds a logarithm.
std::vector<RadicalSum> algebraic_raw_moments(const Term& term, int most) {
  const Rational top = 1 + term.cell_width;
  RadicalSum at_top = term.is_bounded() ? RadicalSum::power(top, term.alpha) : RadicalSum();
  std::vector<RadicalSum> raw;
  for (int k = 0; k <= most; ++k) {
    if (term.alpha == k) return {};
    raw.push_back((at_top - RadicalSum(1)) * Rational(term.alpha / (k - term.alpha)));
    if (term.model == Model::censored) raw.back() = raw.back() + at_top;
    at_top = at_top * top;
  }
  return raw;
}

}  // namespace

bool moment_is_finite(const StandardLaw& law, Moment moment) {
  return law.term.is_bounded() || law.term.alpha > static_cast<int>(moment);
}

Real moment_of(const StandardLaw& law, Moment moment, slong bits, const Stop& stop) {
  bool may_vanish = moment >= Moment::skewness;
  for (slong precision = bits + 32 + expected_cancellation(law.term, moment);
       precision <= max_moment_precision; precision *= 2) {
    stop.check();
    const Real value = moment_at_precision(law, moment, precision);
    if (value.is_finite() && value.accurate_bits() >= bits) return value.at(bits + 16);
    if (may_vanish && certainly_less(abs(value), ldexp(Real(1, 2_bits), -bits))) {
      if (exact_moment(law, moment) == 0) return Real::zero(bits);
      may_vanish = false;
    }
  }
  throw NotCertified("a moment of this law needs more than " + std::to_string(max_moment_precision) +
                     " bits");
}

std::optional<Rational> exact_moment(const StandardLaw& law, Moment moment) {
  const int order = static_cast<int>(moment);
  const std::vector<RadicalSum> raw = algebraic_raw_moments(law.term, order);
  const auto rate = law.count.exact_rate();
  if (raw.empty() || !rate) return std::nullopt;
  if (law.count.is_fixed() && moment >= Moment::skewness) {
    // A quotient of cumulants may be rational though they are not.
    const RadicalSum cumulant = scaled_cumulant(order, raw);
    const RadicalSum second = scaled_cumulant(2, raw);
    const RadicalSum square = second * second * law.count.size();
    return order == 3 ? rational_quotient(cumulant * cumulant, square * second)
                      : rational_quotient(cumulant, square);
  }
  std::vector<Rational> cumulants;
  RadicalSum mass(1);
  for (int k = 1; k <= order; ++k) {
    mass = mass * raw[0];
    const auto cumulant = rational_quotient(scaled_cumulant(k, raw), mass);
    // A fixed count's variance does not depend on the mean.
    if (!cumulant && (k == order || !law.count.is_fixed())) return std::nullopt;
    cumulants.push_back(cumulant.value_or(0));
  }
  cumulants[0] += law.offset;
  const auto [numerator, denominator] = moment_quotient<Rational>(moment, cumulants, law.count.size() * *rate,
                                                                  1 + law.count.dispersion() * *rate);
  return Rational((moment == Moment::skewness ? Rational(numerator * numerator) : numerator) / denominator);
}

}  // namespace paretosum::detail
