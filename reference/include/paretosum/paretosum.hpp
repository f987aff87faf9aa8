#pragma once

// Sums of Pareto variables, in the manner of Boost.Math's distributions: see docs/reference/library.md.
//
// An argument is converted to the law's value_type and then taken exactly. Every result is correctly rounded
// to that type. A law keeps its set-up between calls, its copies share that set-up, and any number of
// threads may use it at once. Errors are InputError, a std::domain_error, and NotCertified.

#include <type_traits>
#include <utility>

#include "paretosum/detail/sum.hpp"
#include "paretosum/errors.hpp"
#include "paretosum/names.hpp"

namespace paretosum {

// Random counts, to stand for n. Their arguments are taken exactly, and checked when a law is made.

template <class Mean>
detail::TermCount poisson(const Mean& mean) {
  return {CountKind::poisson, detail::exact_text(mean), {}};
}

template <class Size, class Prob>
detail::TermCount binomial(const Size& size, const Prob& prob) {
  return {CountKind::binomial, detail::exact_text(size), detail::exact_text(prob)};
}

/// As R's dnbinom: the size is real, and the mean is size (1 - prob) / prob.
template <class Size, class Prob>
detail::TermCount negative_binomial(const Size& size, const Prob& prob) {
  return {CountKind::negative_binomial, detail::exact_text(size), detail::exact_text(prob)};
}

/// The sum of n terms X given X < tau, where X has the density alpha beta^alpha / (beta + x - mu)^(alpha + 1)
/// for x >= mu.
template <class Real = double>
class truncated_sum : public detail::Sum<Real> {
  using Parameter = const std::type_identity_t<Real>&;

 public:
  truncated_sum(const detail::TermCount& n, Parameter alpha, Parameter beta, Parameter mu, Parameter tau)
      : detail::Sum<Real>(Model::truncated, n, alpha, beta, mu, tau) {}

  /// Makes each term max(X - deductible, 0), after the bound.
  [[nodiscard]] truncated_sum with_deductible(Parameter deductible) const {
    return this->deducted(*this, deductible);
  }
};

/// The sum of n terms min(X, tau). It has an atom at n tau.
template <class Real = double>
class censored_sum : public detail::Sum<Real> {
  using Parameter = const std::type_identity_t<Real>&;

 public:
  censored_sum(const detail::TermCount& n, Parameter alpha, Parameter beta, Parameter mu, Parameter tau)
      : detail::Sum<Real>(Model::censored, n, alpha, beta, mu, tau) {}

  /// Makes each term max(X - deductible, 0), after the bound.
  [[nodiscard]] censored_sum with_deductible(Parameter deductible) const {
    return this->deducted(*this, deductible);
  }
};

/// The sum of n terms X.
template <class Real = double>
class unbounded_sum : public detail::Sum<Real> {
  using Parameter = const std::type_identity_t<Real>&;

 public:
  unbounded_sum(const detail::TermCount& n, Parameter alpha, Parameter beta, Parameter mu)
      : detail::Sum<Real>(Model::unbounded, n, alpha, beta, mu, detail::RealText<Real>::read("inf")) {}

  /// Makes each term max(X - deductible, 0), after the bound.
  [[nodiscard]] unbounded_sum with_deductible(Parameter deductible) const {
    return this->deducted(*this, deductible);
  }
};

// Boost.Math has catch-all templates of several of these names. Ours have the same form and a constraint,
// which makes them the better match wherever both are visible.

/// The density of the continuous part; at a jump, the limit from the right.
template <detail::AnySum D, class X>
typename D::value_type pdf(const D& law, const X& x) {
  return value_of(law, Quantity::pdf, static_cast<typename D::value_type>(x));
}

template <detail::AnySum D, class X>
typename D::value_type logpdf(const D& law, const X& x) {
  return value_of(law, Quantity::logpdf, static_cast<typename D::value_type>(x));
}

/// P(S <= x).
template <detail::AnySum D, class X>
typename D::value_type cdf(const D& law, const X& x) {
  return value_of(law, Quantity::cdf, static_cast<typename D::value_type>(x));
}

template <detail::AnySum D, class X>
typename D::value_type logcdf(const D& law, const X& x) {
  return value_of(law, Quantity::logcdf, static_cast<typename D::value_type>(x));
}

/// The least s with P(S <= s) >= p; the ends of the support at 0 and 1.
template <detail::AnySum D, class X>
typename D::value_type quantile(const D& law, const X& p) {
  return value_of(law, Quantity::quantile, static_cast<typename D::value_type>(p));
}

/// E[max(S - x, 0)].
template <detail::AnySum D, class X>
typename D::value_type stoploss(const D& law, const X& x) {
  return value_of(law, Quantity::stoploss, static_cast<typename D::value_type>(x));
}

/// The limited expected value E[min(S, x)].
template <detail::AnySum D, class X>
typename D::value_type lev(const D& law, const X& x) {
  return value_of(law, Quantity::lev, static_cast<typename D::value_type>(x));
}

/// The mean of the quantile function from p to 1.
template <detail::AnySum D, class X>
typename D::value_type tvar(const D& law, const X& p) {
  return value_of(law, Quantity::tvar, static_cast<typename D::value_type>(p));
}

/// Turns cdf, logcdf and quantile to the upper tail.
template <detail::AnySum D, class X>
detail::Complemented<D> complement(const D& law, const X& x) {
  return {law, static_cast<typename D::value_type>(x)};
}

/// P(S > x).
template <class D>
typename D::value_type cdf(const detail::Complemented<D>& c) {
  return value_of(c.dist, Quantity::sf, c.param);
}

template <class D>
typename D::value_type logcdf(const detail::Complemented<D>& c) {
  return value_of(c.dist, Quantity::logsf, c.param);
}

/// The quantile at 1 - p, with no rounding of that difference.
template <class D>
typename D::value_type quantile(const detail::Complemented<D>& c) {
  return value_of(c.dist, Quantity::isf, c.param);
}

template <detail::AnySum D>
typename D::value_type median(const D& law) {
  return quantile(law, 0.5);
}

// A moment that diverges is infinite. One that is undefined, such as the variance of a law with no mean,
// throws InputError.

template <detail::AnySum D>
typename D::value_type mean(const D& law) {
  return summary_of(law, detail::Summary::mean);
}

template <detail::AnySum D>
typename D::value_type variance(const D& law) {
  return summary_of(law, detail::Summary::variance);
}

template <detail::AnySum D>
typename D::value_type standard_deviation(const D& law) {
  return summary_of(law, detail::Summary::standard_deviation);
}

template <detail::AnySum D>
typename D::value_type skewness(const D& law) {
  return summary_of(law, detail::Summary::skewness);
}

/// 3 for a normal law.
template <detail::AnySum D>
typename D::value_type kurtosis(const D& law) {
  return summary_of(law, detail::Summary::kurtosis);
}

template <detail::AnySum D>
typename D::value_type kurtosis_excess(const D& law) {
  return summary_of(law, detail::Summary::excess_kurtosis);
}

/// The mass at the upper end: P(S = n tau), which is 0 unless the sum is censored.
template <detail::AnySum D>
typename D::value_type atom(const D& law) {
  return summary_of(law, detail::Summary::atom);
}

/// The ends, such as n mu and n tau, each rounded to nearest.
template <detail::AnySum D>
std::pair<typename D::value_type, typename D::value_type> support(const D& law) {
  return {summary_of(law, detail::Summary::lower_end), summary_of(law, detail::Summary::upper_end)};
}

/// The points that pdf and cdf accept: the whole line.
template <detail::AnySum D>
std::pair<typename D::value_type, typename D::value_type> range(const D& /*law*/) {
  using Text = detail::RealText<typename D::value_type>;
  return {Text::read("-inf"), Text::read("inf")};
}

}  // namespace paretosum
