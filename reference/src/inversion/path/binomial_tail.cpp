#include "inversion/path/binomial_tail.hpp"

#include "inversion/polynomial.hpp"
#include "inversion/sizes.hpp"

// docs/proofs/inversion.md, "Binomial tails".
namespace paretosum::detail::inversion {
namespace {

constexpr double longest_tail = 2e6;

}  // namespace

Real log_sum_exp(const Real& a, const Real& b) {
  const Real top = max(a, b).upper();
  return top + log(exp(a - top) + exp(b - top));
}

slong BinomialTail::length(double log2_ratio, slong bits) const {
  const auto all = static_cast<double>(n_ - first_ + 1);
  const auto first = static_cast<double>(first_);
  const double wanted = static_cast<double>(bits) + log2_of(n_);
  double count = 1;
  // The log of the ratio of terms is taken at the middle of the run.
  while (count < std::min(all, longest_tail) &&
         count * (log2_ratio + std::log2((all - count / 2) / (first + count / 2))) > -wanted) {
    count = std::ceil(count * 1.125);
  }
  return whole_bits(std::min(count * 1.125, all));
}

void BinomialTail::prepare(slong count, slong precision) {
  if (count <= binomials_.size() && precision <= precision_) return;
  precision_ = std::max(precision_, round_up(precision + 32, 64));
  binomials_ = RealVector(std::max(binomials_.size(), count + count / 4));
  arb_set(binomials_[0], binomial(n_, first_, precision_ + 64).get());
  for (slong j = 1; j < binomials_.size() && first_ + j <= n_; ++j) {
    arb_mul_ui(binomials_[j], binomials_[j - 1], n_ - first_ - j + 1, precision_);
    arb_div_ui(binomials_[j], binomials_[j], first_ + j, precision_);
  }
}

BinomialTail::Start BinomialTail::start_of_sum(const Complex& x, const Complex& y, slong bits) {
  const Complex ratio = x / y;
  const slong count = length(ratio.log2_estimate(), bits);
  const slong precision = x.precision();
  prepare(count + 1, precision);
  const Complex lead = pow(x, first_) * pow(y, n_ - first_);
  const Complex sum = real_polynomial_at(binomials_, count, ratio);
  const Real next_size = Real(binomials_[count], bound_bits) * lead.size_above() *
                         pow(ratio.size_above().at(bound_bits), static_cast<std::uint64_t>(count));
  return {lead * sum, first_ + count, next_size};
}

Complex BinomialTail::sum(const Complex& x, const Complex& y, slong bits) {
  Start start = start_of_sum(x, y, bits);
  if (start.next > n_) return start.sum;
  // The ratio of terms only falls, so the rest is below a geometric series.
  const Real ratio = (x / y).size_above() * (n_ - start.next) / (start.next + 1);
  const bool falls = certainly_less(ratio, Real(1, 2_bits));
  start.sum.add_error(falls ? start.next_size / (1 - ratio) : Real::unknown(bound_bits));
  return start.sum;
}

Real BinomialTail::imaginary_sum(const Complex& x, const Complex& y, slong bits) {
  const Start start = start_of_sum(x, y, bits);
  Real sum = start.sum.imag();
  // |Im of the tail from i| <= i |term i| |Im x| / |x|
  if (start.next <= n_)
    sum.add_error(start.next_size * start.next * x.imag().at(bound_bits) / x.size_below());
  return sum;
}

Real BinomialTail::log_bound(const Real& log_x, const Real& log_y) const {
  if (first_ == n_) return log_x * n_;
  const slong precision = std::max(log_x.precision(), log_y.precision());
  const slong rough = bound_bits + whole_bits(log2_of(n_));
  const Real share = Real(first_, rough) / n_;
  const Real log_share = log(share);
  const Real log_rest = log(Real(n_ - first_, rough) / n_);
  const bool is_past_mode = certainly_less(log_x - log_y, (log_share - log_rest).at(precision));
  if (!is_past_mode) return log_sum_exp(log_x, log_y) * n_;
  return (log_x - log_share) * first_ + (log_y - log_rest) * (n_ - first_);
}

Real BinomialTail::log_edge_count(slong precision) {
  prepare(1, bound_bits);
  return log(Real(binomials_[0], precision) * first_);
}

}  // namespace paretosum::detail::inversion
