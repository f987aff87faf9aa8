#include "crosscheck/binomial.hpp"

#include "ball/real.hpp"

namespace paretosum::crosscheck {
namespace {

using detail::Real;

constexpr slong binomial_precision = 128;

Real log_factorial(std::uint64_t k) {
  Real result(k + 1, binomial_precision);
  arb_lgamma(result.get(), result.get(), binomial_precision);
  return result;
}

/// The probability of at least k successes, each of probability p = 1 - q.
double tail_from(std::uint64_t k, std::uint64_t trials, const Real& p, const Real& q) {
  if (k > trials) return 0;
  if (k == 0 || !q.is_positive()) return 1;
  if (!p.is_positive()) return 0;
  // Sum on the side where the terms fall.
  if (certainly_less(Real(k, binomial_precision), p * trials))
    return 1 - tail_from(trials - k + 1, trials, q, p);
  const Real first = exp(log_factorial(trials) - log_factorial(k) - log_factorial(trials - k) + k * log(p) +
                         (trials - k) * log(q));
  const double odds = (p / q).estimate();
  double sum = 1, term = 1;
  for (std::uint64_t j = k; j < trials && term > sum * 0x1p-60; ++j) {
    term *= odds * static_cast<double>(trials - j) / static_cast<double>(j + 1);
    sum += term;
  }
  return first.estimate() * sum;
}

}  // namespace

double binomial_upper_tail(std::uint64_t k, std::uint64_t trials, double p) {
  const Real success(p, binomial_precision);
  return tail_from(k, trials, success, 1 - success);
}

double binomial_lower_tail(std::uint64_t k, std::uint64_t trials, double p) {
  const Real success(p, binomial_precision);
  return k >= trials ? 1 : tail_from(trials - k, trials, 1 - success, success);
}

}  // namespace paretosum::crosscheck
