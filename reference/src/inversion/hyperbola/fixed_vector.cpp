#include "inversion/hyperbola/fixed_vector.hpp"

#include <stdexcept>

#include "inversion/sizes.hpp"

// docs/proofs/shared-contours.md, "Dot products in fixed point".
namespace paretosum::detail::inversion {
namespace {

/// Leaves room in 127 bits for the sum of most_entries products.
constexpr slong digit_bits = 56;
static_assert(FLINT_BITS == 64);

__extension__ using WideSum = __int128;

slong digits_for(slong bits) { return std::max(slong{1}, (bits + digit_bits - 1) / digit_bits); }

/// FLINT's integer, with a destructor.
struct ScratchInteger {
  ScratchInteger() = default;
  ScratchInteger(const ScratchInteger&) = delete;
  ScratchInteger& operator=(const ScratchInteger&) = delete;
  ~ScratchInteger() { fmpz_clear(&value); }
  fmpz value = 0;
};

std::int64_t digit_at(const std::vector<ulong>& limbs, slong lowest_bit) {
  const slong limb = lowest_bit / FLINT_BITS;
  const slong shift = lowest_bit % FLINT_BITS;
  const ulong bits = (limbs[limb] >> shift) | (shift == 0 ? 0 : limbs[limb + 1] << (FLINT_BITS - shift));
  return static_cast<std::int64_t>(bits & ((ulong{1} << digit_bits) - 1));
}

}  // namespace

FixedVector::FixedVector(arb_srcptr values, slong size, slong bits)
    : size_(size),
      digits_(digits_for(bits)),
      unit_(1, 2_bits),
      radius_(Real::zero(bound_bits)),
      planes_(digits_ * size) {
  if (size > most_entries) throw std::length_error("too many entries for a fixed-point vector");
  Real largest = Real::zero(bound_bits);
  _arb_vec_get_mag(arb_radref(largest.get()), values, size);
  if (!largest.is_finite()) {
    radius_ = largest;
    return;
  }
  // A magnitude is strictly below 2 to its exponent.
  const fmpz* exponent = MAG_EXPREF(arb_radref(largest.get()));
  arb_mul_2exp_fmpz(unit_.get(), unit_.get(), exponent);

  ScratchInteger last_place;
  ScratchInteger mantissa;
  fmpz_sub_ui(&last_place.value, exponent, digits_ * digit_bits);
  std::vector<ulong> limbs(digits_ + 1);
  for (slong k = 0; k < size; ++k) {
    mag_max(arb_radref(radius_.get()), arb_radref(radius_.get()), arb_radref(values + k));
    arf_get_fmpz_fixed_fmpz(&mantissa.value, arb_midref(values + k), &last_place.value);
    const int sign = fmpz_sgn(&mantissa.value);
    fmpz_abs(&mantissa.value, &mantissa.value);
    fmpz_get_ui_array(limbs.data(), digits_ + 1, &mantissa.value);
    for (slong i = 0; i < digits_; ++i)
      planes_[i * size + k] = sign * digit_at(limbs, (digits_ - 1 - i) * digit_bits);
  }
  radius_ = radius_.radius() / unit_;
}

Real FixedVector::dot(const FixedVector& other, slong bits) const {
  if (size_ != other.size_) throw std::length_error("a dot product of vectors of different sizes");
  const slong digits = std::min({digits_, other.digits_, digits_for(bits)});
  ScratchInteger total;
  ScratchInteger part;
  for (slong place = 0; place < digits; ++place) {
    fmpz_mul_2exp(&total.value, &total.value, digit_bits);
    for (slong i = 0; i <= place; ++i) {
      const std::int64_t* left = &planes_[i * size_];
      const std::int64_t* right = &other.planes_[(place - i) * size_];
      WideSum sum = 0;
      for (slong k = 0; k < size_; ++k) sum += static_cast<WideSum>(left[k]) * right[k];
      fmpz_set_signed_uiui(&part.value, static_cast<ulong>(sum >> FLINT_BITS), static_cast<ulong>(sum));
      fmpz_add(&total.value, &total.value, &part.value);
    }
  }
  Real value = Real::zero(digits * digit_bits + 16);
  arb_set_fmpz(value.get(), &total.value);
  value = ldexp(std::move(value), -(digits + 1) * digit_bits);
  // Each product loses less than digits + 1 units of the last place kept.
  value.add_error((ldexp(Real(digits + 1, bound_bits), -digits * digit_bits) + radius_ + other.radius_) *
                  size_);
  return std::move(value) * unit_ * other.unit_;
}

}  // namespace paretosum::detail::inversion
