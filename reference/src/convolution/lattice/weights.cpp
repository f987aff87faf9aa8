#include "convolution/lattice/weights.hpp"

#include <algorithm>
#include <cstdlib>
#include <limits>

namespace paretosum::detail::lattice {
namespace {

/// Each rounding or trimming may add 2^-6 of the error that is there already.
constexpr slong slack_bits = 6;
constexpr slong longest = 4'000'000;
constexpr slong farthest = slong{1} << 61U;

Real bound_of(const Real& x) { return x.at(48).upper(); }

Real scaled(const fmpz* integer, slong unit) {
  Real result = Real::zero(48);
  arb_set_fmpz(result.get(), integer);
  return ldexp(std::move(result), unit);
}

/// A unit such that `count` of them are a small part of `error`.
slong unit_for(const Real& error, slong count) {
  const double size = error.log2_estimate();
  if (!(std::abs(size) < 1e17)) Work::refuse();
  return static_cast<slong>(std::floor(size - std::log2(static_cast<double>(count)))) - slack_bits;
}

/// An integer near x / 2^unit, and a bound on how far x is from it.
Real rounded_into(fmpz* integer, const Real& x, slong unit) {
  if (!x.is_finite()) Work::refuse();
  arf_get_fmpz_fixed_si(integer, arb_midref(x.get()), unit);
  return x.radius().at(48) + ldexp(Real(1, 48_bits), unit);
}

struct FlintInteger {
  FlintInteger() { fmpz_init(value); }
  FlintInteger(const FlintInteger&) = delete;
  FlintInteger& operator=(const FlintInteger&) = delete;
  ~FlintInteger() { fmpz_clear(value); }
  fmpz_t value;
};

/// How many integers, from one end on, have sizes that add up to at most `allowance`.
slong negligible_run(const fmpz* from, slong direction, slong length, ulong allowance) {
  slong count = 0;
  for (; count < length; ++count) {
    const fmpz* integer = from + direction * count;
    if (fmpz_bits(integer) > 40) break;
    const auto size = static_cast<ulong>(std::labs(fmpz_get_si(integer)));
    if (size > allowance) break;
    allowance -= size;
  }
  return count;
}

}  // namespace

Weights::Weights(slong first, const std::vector<Real>& balls, const Real& error) : Weights() {
  const auto count = static_cast<slong>(balls.size());
  first_ = first;
  error_ = bound_of(error);
  if (count > 0) unit_ = unit_for(error_, count);
  FlintInteger integer;
  for (slong index = count - 1; index >= 0; --index) {
    error_ += rounded_into(integer.value, balls[index], unit_);
    fmpz_poly_set_coeff_fmpz(integers_, index, integer.value);
  }
  settle();
}

Weights::Weights(const Weights& other)
    : first_(other.first_), unit_(other.unit_), error_(other.error_), mass_(other.mass_) {
  fmpz_poly_init(integers_);
  fmpz_poly_set(integers_, other.integers_);
}

void Weights::swap(Weights& other) noexcept {
  fmpz_poly_swap(integers_, other.integers_);
  std::swap(first_, other.first_);
  std::swap(unit_, other.unit_);
  std::swap(error_, other.error_);
  std::swap(mass_, other.mass_);
}

Weights Weights::one() {
  Weights result;
  fmpz_poly_one(result.integers_);
  result.mass_ = Real(1, 48_bits);
  return result;
}

Weights Weights::product(const Weights& a, const Weights& b, Work& work) {
  Weights result;
  if (a.is_zero() || b.is_zero()) return result;
  const slong length = a.length() + b.length();
  if (length > longest || std::labs(a.first_) > farthest || std::labs(b.first_) > farthest) Work::refuse();
  work.spend(product_seconds(static_cast<double>(length), static_cast<double>(a.height() + b.height()) / 2));
  fmpz_poly_mul(result.integers_, a.integers_, b.integers_);
  result.first_ = a.first_ + b.first_;
  result.unit_ = a.unit_ + b.unit_;
  result.error_ = a.error_ * b.mass_ + b.error_ * (a.mass_ + a.error_);  // (W1)
  result.settle();
  return result;
}

Weights Weights::sum(const std::vector<Multiple>& terms, Work& work) {
  Weights result;
  for (const auto& [factor, term] : terms) result.error_ += bound_of(factor) * term->error_;
  if (result.is_zero()) {
    for (const auto& [factor, term] : terms)
      result.error_ += ldexp(bound_of(factor) * term->mass_, -factor.precision());
  }
  if (result.is_zero()) return result;

  const slong share = unit_for(result.error_, static_cast<slong>(terms.size()));
  std::vector<const Multiple*> kept;
  slong end = -farthest;
  result.first_ = result.unit_ = farthest;
  for (const Multiple& multiple : terms) {
    const Weights& term = *multiple.second;
    const Real mass = bound_of(multiple.first) * term.mass_;
    if (term.length() == 0) continue;
    if (mass.log2_estimate() < static_cast<double>(share)) {
      result.error_ += mass;  // (W2)
      continue;
    }
    kept.push_back(&multiple);
    result.first_ = std::min(result.first_, term.first_);
    end = std::max(end, term.first_ + term.length());
    result.unit_ = std::min(result.unit_, term.unit_ + share - unit_for(term.mass_, 1) - slack_bits - 2);
  }
  if (kept.empty()) result.first_ = result.unit_ = end = 0;
  if (end - result.first_ > longest) Work::refuse();

  fmpz_poly_fit_length(result.integers_, end - result.first_);
  _fmpz_poly_set_length(result.integers_, end - result.first_);
  FlintInteger factor;
  for (const Multiple* multiple : kept) {
    const Weights& term = *multiple->second;
    work.spend(1.5e-7 * static_cast<double>(term.length()));
    const Real missed = rounded_into(factor.value, multiple->first, result.unit_ - term.unit_);
    result.error_ += missed * (term.mass_ + term.error_);  // (W2)
    _fmpz_vec_scalar_addmul_fmpz(result.integers_->coeffs + (term.first_ - result.first_),
                                 term.integers_->coeffs, term.length(), factor.value);
  }
  _fmpz_poly_normalise(result.integers_);
  result.settle();
  return result;
}

void Weights::add_error(const Real& error) {
  error_ = bound_of(error_ + error);
  mass_ = bound_of(mass_ + error);
}

void Weights::reflect() {
  first_ = -(first_ + length() - 1);
  fmpz_poly_reverse(integers_, integers_, length());
}

Real Weights::at(slong index) const { return scaled(integers_->coeffs + index, unit_); }

Real Weights::variation() const {
  Real total;
  for (slong index = 0; index < length(); ++index) total += abs(at(index));
  return bound_of(total);
}

slong Weights::height() const { return std::labs(fmpz_poly_max_bits(integers_)); }

void Weights::settle() {
  if (const slong count = length(); count > 0 && arb_is_zero(error_.get()) == 0) {
    const slong unit = unit_for(error_, count);
    if (unit > unit_) fmpz_poly_scalar_tdiv_2exp(integers_, integers_, unit - unit_);
    unit_ = std::max(unit, unit_);
    const ulong allowance = unit == unit_ ? count : 0;
    const slong left = negligible_run(integers_->coeffs, 1, length(), allowance);
    fmpz_poly_shift_right(integers_, integers_, left);
    first_ += left;
    if (length() > 0) {
      const fmpz* last = integers_->coeffs + length() - 1;
      fmpz_poly_truncate(integers_, length() - negligible_run(last, -1, length(), allowance));
    }
    // (W3): a unit for each weight, and as much again at each end.
    error_ += ldexp(Real(3 * count, 48_bits), unit);
  }
  error_ = bound_of(error_);
  FlintInteger total;
  _fmpz_vec_sum(total.value, integers_->coeffs, length());
  mass_ = bound_of(scaled(total.value, unit_) + error_);  // (W4)
}

}  // namespace paretosum::detail::lattice
