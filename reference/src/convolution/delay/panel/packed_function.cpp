#include "convolution/delay/panel/packed_function.hpp"

#include <algorithm>
#include <array>

namespace paretosum::detail::delay {
namespace {

static_assert(GMP_NUMB_BITS == 64);
__extension__ using DoubleWord = unsigned __int128;

/// All ones for a negative number in two's complement, and otherwise 0.
mp_limb_t sign_mask(mp_limb_t top_word) { return 0 - (top_word >> 63U); }

/// Steps of Horner's rule: sum <- coefficient + floor(sum * s). All three have the same number of words.
struct Steps {
  /// s - floor(s), as the words after the point, and the sign_mask of s.
  const mp_limb_t* fraction;
  mp_limb_t s_is_negative;
  const mp_limb_t* coefficient;
  std::size_t count;
};

/// Where the compiler knows the length, this is several times as quick as GMP's calls.
template <std::size_t Words>
void short_steps(mp_limb_t* partial, Steps steps) {
  std::array<mp_limb_t, Words> sum{};
  std::copy_n(partial, Words, sum.begin());
  for (; steps.count > 0; --steps.count, steps.coefficient += Words) {
    std::array<mp_limb_t, 2 * Words> product{};
    for (std::size_t i = 0; i < Words; ++i) {
      DoubleWord carry = 0;
      for (std::size_t j = 0; j < Words; ++j) {
        carry += DoubleWord{sum[i]} * steps.fraction[j] + product[i + j];
        product[i + j] = static_cast<mp_limb_t>(carry);
        carry >>= 64U;
      }
      product[i + Words] = static_cast<mp_limb_t>(carry);
    }
    // Read without its sign, a negative sum makes the product too large by the fraction, and a negative s
    // makes it too large by the sum. To subtract x is to add ~x + 1.
    const mp_limb_t sum_is_negative = sign_mask(sum[Words - 1]);
    DoubleWord carry = 2;
    for (std::size_t i = 0; i < Words; ++i) {
      carry += DoubleWord{steps.coefficient[i]} + product[Words + i] +
               ~(steps.fraction[i] & sum_is_negative) + ~(sum[i] & steps.s_is_negative);
      sum[i] = static_cast<mp_limb_t>(carry);
      carry >>= 64U;
    }
  }
  std::copy_n(sum.begin(), Words, partial);
}

/// The same for any length. `product` has room for 2 * words.
void long_steps(mp_limb_t* sum, Steps steps, mp_size_t words, mp_limb_t* product) {
  mp_limb_t* const whole_part = product + words;
  for (; steps.count > 0; --steps.count, steps.coefficient += words) {
    mpn_mul_n(product, sum, steps.fraction, words);
    if (sign_mask(sum[words - 1]) != 0) mpn_sub_n(whole_part, whole_part, steps.fraction, words);
    if (steps.s_is_negative != 0) mpn_sub_n(whole_part, whole_part, sum, words);
    mpn_add_n(sum, whole_part, steps.coefficient, words);
  }
}

/// The lowest words of x, in two's complement.
void write_words(mp_limb_t* out, std::size_t words, const Integer& x) {
  for (std::size_t i = 0; i < words; ++i) out[i] = mpz_getlimbn(x.get_mpz_t(), static_cast<mp_size_t>(i));
  if (sgn(x) < 0) mpn_neg(out, out, static_cast<mp_size_t>(words));
}

/// The first words after the point of s - floor(s), for s = numerator / denominator. 1 is written as 0.111...
void write_fraction(mp_limb_t* out, std::size_t words, const Integer& numerator, const Integer& denominator) {
  thread_local Integer scaled;
  thread_local Integer fraction;
  scaled = numerator << words * GMP_NUMB_BITS;
  mpz_fdiv_q(fraction.get_mpz_t(), scaled.get_mpz_t(), denominator.get_mpz_t());
  if (numerator == denominator) --fraction;
  write_words(out, words, fraction);
}

}  // namespace

PackedFunction::PackedFunction(PanelFunction function) {
  const slong harmless = function.largest_error().exponent() - bits_of_count(function.size()) - 2;
  function.rescale(std::max(function.exponent, harmless));
  if (function.size() == 0) function.append() = 0;
  exponent_ = function.exponent;
  // (P2): at each step, a unit for the words of s left out, and one for the product's fraction.
  error_ = function.largest_error() + Bound(2 * function.size(), exponent_);

  Integer largest_sum;
  for (std::size_t m = function.size(); m-- > 0;) {
    largest_sum += abs(function[m]);
    const std::size_t words = static_cast<std::size_t>(bit_length(largest_sum)) / GMP_NUMB_BITS + 1;
    if (runs_.empty() || runs_.back().words < words) runs_.push_back({words, 0});
    ++runs_.back().terms;
    coefficients_.resize(coefficients_.size() + words);
    write_words(&coefficients_[coefficients_.size() - words], words, function[m]);
  }
  coefficients_.shrink_to_fit();
  size_ = Bound(largest_sum) * Bound(1, exponent_);
}

std::size_t PackedFunction::bytes() const {
  return sizeof(*this) + coefficients_.size() * sizeof(mp_limb_t) + runs_.size() * sizeof(Run);
}

Real PackedFunction::at(const Integer& numerator, const Integer& denominator, const Stop& stop) const {
  if (mpz_cmpabs(numerator.get_mpz_t(), denominator.get_mpz_t()) > 0) return Real::unknown(2);
  const std::size_t words = runs_.back().words;
  thread_local std::vector<mp_limb_t> storage;
  storage.assign(4 * words, 0);
  mp_limb_t* const s_end = storage.data() + words;
  mp_limb_t* const sum = s_end;
  write_fraction(storage.data(), words, numerator, denominator);
  const mp_limb_t s_is_negative = sgn(numerator) < 0 ? ~mp_limb_t{0} : 0;

  // Each partial sum is multiplied by only as many words of s as it has itself.
  const mp_limb_t* coefficient = coefficients_.data();
  std::size_t used = 1;
  for (const Run& run : runs_) {
    std::fill(sum + used, sum + run.words, sign_mask(sum[used - 1]));
    used = run.words;
    const Steps steps{s_end - used, s_is_negative, coefficient, run.terms};
    switch (used) {
      case 1:
        short_steps<1>(sum, steps);
        break;
      case 2:
        short_steps<2>(sum, steps);
        break;
      case 3:
        short_steps<3>(sum, steps);
        break;
      case 4:
        short_steps<4>(sum, steps);
        break;
      default:
        stop.check();
        long_steps(sum, steps, static_cast<mp_size_t>(used), sum + words);
    }
    coefficient += used * run.terms;
  }

  const auto length = static_cast<mp_size_t>(words);
  const bool is_negative = sign_mask(sum[words - 1]) != 0;
  if (is_negative) mpn_neg(sum, sum, length);
  mpz_t units;
  Real value = Real::zero((length + 1) * GMP_NUMB_BITS);
  arf_set_mpz(arb_midref(value.get()), mpz_roinit_n(units, sum, is_negative ? -length : length));
  arf_mul_2exp_si(arb_midref(value.get()), arb_midref(value.get()), exponent_);
  mag_set(arb_radref(value.get()), error_.get());
  return value;
}

}  // namespace paretosum::detail::delay
