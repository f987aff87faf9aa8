#include "law/rationals.hpp"

#include <algorithm>
#include <cmath>

#include "paretosum/errors.hpp"

namespace paretosum::detail {
namespace {

/// An owned fmpq_t.
class FlintRational {
 public:
  FlintRational() { fmpq_init(value_); }
  explicit FlintRational(const Rational& value) : FlintRational() { fmpq_set_mpq(value_, value.get_mpq_t()); }
  FlintRational(const FlintRational&) = delete;
  FlintRational& operator=(const FlintRational&) = delete;
  ~FlintRational() { fmpq_clear(value_); }

  fmpq* get() { return value_; }
  [[nodiscard]] Rational rational() const {
    Rational result;
    fmpq_get_mpq(result.get_mpq_t(), value_);
    return result;
  }

 private:
  fmpq_t value_;
};

}  // namespace

double rough_log2(const Rational& value) {
  long above = 0;
  long below = 0;
  const double ratio =
      mpz_get_d_2exp(&above, value.get_num_mpz_t()) / mpz_get_d_2exp(&below, value.get_den_mpz_t());
  return std::log2(std::abs(ratio)) + static_cast<double>(above - below);
}

std::size_t height_bits(const Rational& value) {
  return std::max(mpz_sizeinbase(value.get_num_mpz_t(), 2), mpz_sizeinbase(value.get_den_mpz_t(), 2));
}

std::uint64_t checked_index(const Rational& value) {
  if (height_bits(value) > 62) throw NotCertified("the point is past the limit: it takes over 2^62 terms");
  return value.get_num().get_ui();
}

Integer floor_of(const Rational& value) {
  Integer result;
  mpz_fdiv_q(result.get_mpz_t(), value.get_num_mpz_t(), value.get_den_mpz_t());
  return result;
}

Integer power_of_ten(long exponent) {
  Integer result;
  mpz_ui_pow_ui(result.get_mpz_t(), 10, exponent);
  return result;
}

Rational power_of_two(slong exponent) {
  Rational result = 1;
  (exponent < 0 ? result.get_den() : result.get_num()) <<= std::labs(exponent);
  return result;
}

Rational midpoint_rational(const Real& ball) {
  FlintRational result;
  arf_get_fmpq(result.get(), arb_midref(ball.get()));
  return result.rational();
}

std::optional<Rational> rational_power(const Rational& base, const Rational& exponent, std::size_t max_bits) {
  if (base == 1 || exponent == 0) return Rational(1);
  // An integer above 1 that is a k-th power has more than k bits.
  const std::size_t bits = height_bits(base);
  if (exponent.get_den() >= bits || abs(exponent) * (bits - 1) > max_bits) return std::nullopt;
  Rational result;
  const auto raise = [&](Integer& to, const Integer& from) {
    if (mpz_root(to.get_mpz_t(), from.get_mpz_t(), exponent.get_den().get_ui()) == 0) return false;
    mpz_pow_ui(to.get_mpz_t(), to.get_mpz_t(), exponent.get_num().get_ui());
    return true;
  };
  if (!raise(result.get_num(), base.get_num()) || !raise(result.get_den(), base.get_den()))
    return std::nullopt;
  if (exponent < 0) result.get_num().swap(result.get_den());
  return result;
}

Rational simplest_between(const Rational& lower, const Rational& upper) {
  FlintRational result;
  fmpq_simplest_between(result.get(), FlintRational(lower).get(), FlintRational(upper).get());
  return result.rational();
}

}  // namespace paretosum::detail
