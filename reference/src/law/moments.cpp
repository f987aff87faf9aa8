#include "law/moments.hpp"

#include <algorithm>
#include <vector>

#include "law/radical_sum.hpp"
#include "law/rationals.hpp"

namespace paretosum::detail {
namespace {

constexpr slong max_moment_precision = slong{1} << 22U;

template <typename T>
struct MomentQuotient {
  T numerator, denominator;
};

/// `raw[k]` is E (1 + X)^k, times the mass raw[0]. For the skewness, the denominator is squared.
template <typename T>
MomentQuotient<T> from_raw_moments(Moment moment, const std::vector<T>& raw) {
  const T& mass = raw[0];
  const T& first = raw[1];
  if (moment == Moment::mean) return {first - mass, mass};
  const T square = first * first;
  const T second = raw[2] * mass - square;
  if (moment == Moment::variance) return {second, mass * mass};
  if (moment == Moment::skewness) {
    return {(raw[3] * mass - raw[2] * first * 3) * mass + square * first * 2, second * second * second};
  }
  const T fourth =
      ((raw[4] * mass - raw[3] * first * 4) * mass + raw[2] * square * 6) * mass - square * square * 3;
  return {fourth - second * second * 3, second * second};
}

Real moment_at_precision(const StandardLaw& law, Moment moment, slong precision) {
  const Real alpha(law.term.alpha, precision);
  const Real log_top = log1p(Real(law.term.cell_width, precision));
  std::vector<Real> raw;
  for (int k = 0; k <= static_cast<int>(moment); ++k) {
    const Real gap(Rational(k - law.term.alpha), precision);
    if (!law.term.is_bounded()) {
      raw.push_back(-alpha / gap);
      continue;
    }
    const Real growth = expm1(gap * log_top);
    raw.push_back(alpha * (law.term.alpha == k ? log_top : growth / gap));
    if (law.term.model == Model::censored) raw.back() += growth + 1;
  }
  const auto [numerator, denominator] = from_raw_moments(moment, raw);
  return numerator / (moment == Moment::skewness ? sqrt(denominator) : denominator);
}

/// The bits that cancel where a term is nearly constant: a narrow support, or an extreme alpha.
slong expected_cancellation(const StandardLaw& law, Moment moment) {
  const double narrow = law.term.is_bounded() ? -rough_log2(law.term.cell_width) : 0;
  const double lost = std::max({0.0, narrow, rough_log2(law.term.alpha)});
  return static_cast<slong>(lost * (static_cast<int>(moment) + 1));
}

}  // namespace

bool moment_is_finite(const StandardLaw& law, Moment moment) {
  return law.term.is_bounded() || law.term.alpha > static_cast<int>(moment);
}

Real term_moment(const StandardLaw& law, Moment moment, slong bits, const Stop& stop) {
  bool may_vanish = moment >= Moment::skewness;
  for (slong precision = bits + 32 + expected_cancellation(law, moment); precision <= max_moment_precision;
       precision *= 2) {
    stop.check();
    const Real value = moment_at_precision(law, moment, precision);
    if (value.is_finite() && value.accurate_bits() >= bits) return value.at(bits + 16);
    if (may_vanish && certainly_less(abs(value), ldexp(Real(1, 2_bits), -bits))) {
      if (exact_term_moment(law, moment) == 0) return Real::zero(bits);
      may_vanish = false;
    }
  }
  throw NotCertified("a moment of this law needs more than " + std::to_string(max_moment_precision) +
                     " bits");
}

std::optional<Rational> exact_term_moment(const StandardLaw& law, Moment moment) {
  const Rational top = 1 + law.term.cell_width;
  RadicalSum at_top = law.term.is_bounded() ? RadicalSum::power(top, law.term.alpha) : RadicalSum();
  std::vector<RadicalSum> raw;
  for (int k = 0; k <= static_cast<int>(moment); ++k) {
    if (law.term.alpha == k) return std::nullopt;  // a logarithm
    raw.push_back((at_top - RadicalSum(1)) * Rational(law.term.alpha / (k - law.term.alpha)));
    if (law.term.model == Model::censored) raw.back() = raw.back() + at_top;
    at_top = at_top * top;
  }
  const auto [numerator, denominator] = from_raw_moments(moment, raw);
  return rational_quotient(moment == Moment::skewness ? numerator * numerator : numerator, denominator);
}

}  // namespace paretosum::detail
