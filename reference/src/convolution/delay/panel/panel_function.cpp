#include "convolution/delay/panel/panel_function.hpp"

#include <bit>

namespace paretosum::detail::delay {
namespace {

slong bits_of_count(std::size_t count) { return static_cast<slong>(std::bit_width(count)); }

/// The first `words` words after the point of |numerator / denominator| <= 1, with 1 written as 0.111...
void write_fraction(mp_limb_t* out, std::size_t words, const Integer& numerator, const Integer& denominator) {
  Integer fraction = abs((numerator << words * GMP_NUMB_BITS) / denominator);
  if (mpz_size(fraction.get_mpz_t()) > words) --fraction;
  for (std::size_t i = 0; i < words; ++i)
    out[i] = mpz_getlimbn(fraction.get_mpz_t(), static_cast<mp_size_t>(i));
}

}  // namespace

Real scaled_integer(const Integer& x, slong exponent, slong precision) {
  Real result = Real::zero(precision);
  arf_set_mpz(arb_midref(result.get()), x.get_mpz_t());
  return ldexp(std::move(result), exponent);
}

Integer in_units(const Real& x, slong exponent) {
  if (!x.is_finite()) throw NotCertified("convolution lost all accuracy at these parameters");
  fmpz_t units;
  fmpz_init(units);
  arf_get_fmpz_fixed_si(units, arb_midref(x.get()), exponent);
  Integer result;
  fmpz_get_mpz(result.get_mpz_t(), units);
  fmpz_clear(units);
  return result;
}

PanelFunction::PanelFunction(const Real& constant, const Real& slope, std::size_t pieces)
    : exponent((Bound(constant) + Bound(slope)).exponent() - constant.precision()) {
  Bound error;
  for (const Real* term : {&constant, &slope}) {
    const Integer& rounded = append() = in_units(*term, exponent);
    error += Bound(*term - scaled_integer(rounded, exponent, 2));
  }
  errors.assign(pieces, error);
  drop_zero_terms();
}

Integer& PanelFunction::append() {
  if (size_ == coefficients_.size()) coefficients_.emplace_back();
  return coefficients_[size_++];
}

void PanelFunction::drop_zero_terms() {
  while (size_ > 0 && sgn(coefficients_[size_ - 1]) == 0) --size_;
}

slong PanelFunction::height() const {
  const Integer* longest = nullptr;
  for (std::size_t m = 0; m < size_; ++m) {
    const Integer& c = coefficients_[m];
    if (longest == nullptr || (mpz_size(c.get_mpz_t()) >= mpz_size(longest->get_mpz_t()) &&
                               mpz_cmpabs(c.get_mpz_t(), longest->get_mpz_t()) > 0)) {
      longest = &c;
    }
  }
  return longest != nullptr ? bit_length(*longest) : 0;
}

Bound PanelFunction::largest_error() const { return *std::max_element(errors.begin(), errors.end()); }

std::size_t PanelFunction::bytes() const {
  constexpr std::size_t allocation_overhead = 16;
  std::size_t total = sizeof(*this) + errors.size() * sizeof(Bound);
  for (const Integer& c : coefficients_) {
    total += sizeof(c) + allocation_overhead + mpz_size(c.get_mpz_t()) * sizeof(mp_limb_t);
  }
  return total;
}

void PanelFunction::add_error(const Bound& error) {
  for (Bound& piece : errors) piece += error;
}

void PanelFunction::rescale(slong new_exponent) {
  const slong shift = new_exponent - exponent;
  exponent = new_exponent;
  if (shift < 0) {
    for (std::size_t m = 0; m < size_; ++m) coefficients_[m] <<= -shift;
  } else if (shift > 0) {
    for (std::size_t m = 0; m < size_; ++m) {
      mpz_tdiv_q_2exp(coefficients_[m].get_mpz_t(), coefficients_[m].get_mpz_t(), shift);
    }
    add_error(Bound(size_, exponent));  // (P1): under one unit from each coefficient
    drop_zero_terms();
  }
}

void PanelFunction::add_multiple(const Integer& weight, const PanelFunction& other) {
  const Bound size_of_weight(weight);
  errors.resize(other.errors.size());
  for (std::size_t i = 0; i < errors.size(); ++i) errors[i] += size_of_weight * other.errors[i];
  if (other.size_ == 0) return;

  const slong weighted_exponent = other.exponent + bit_length(weight) - 1;
  rescale(size_ == 0 ? weighted_exponent : std::max(exponent, weighted_exponent));
  while (size_ < other.size_) append() = 0;
  const slong shift = exponent - other.exponent;
  const bool subtracts = weight == -1;
  Integer term;
  for (std::size_t m = 0; m < other.size_; ++m) {
    if (subtracts) {
      mpz_tdiv_q_2exp(term.get_mpz_t(), other[m].get_mpz_t(), shift);
      coefficients_[m] -= term;
    } else {
      term = weight * other[m];
      mpz_tdiv_q_2exp(term.get_mpz_t(), term.get_mpz_t(), shift);
      coefficients_[m] += term;
    }
  }
  if (shift > 0) add_error(Bound(other.size_, exponent));  // (P1)
  drop_zero_terms();
}

void PanelFunction::compact() {
  errors.assign(1, largest_error());
  rescale(std::max(exponent, errors[0].exponent() - bits_of_count(size_) - 2));
  coefficients_ = std::vector<Integer>(coefficients_.begin(), coefficients_.begin() + std::ptrdiff_t(size_));
}

void PanelFunction::sum_by_parity(Integer& even, Integer& odd) const {
  even = 0;
  odd = 0;
  for (std::size_t m = 0; m < size_; ++m) (m % 2 == 0 ? even : odd) += coefficients_[m];
}

Real PanelFunction::at(const Integer& numerator, const Integer& denominator, const Stop& stop) const {
  if (mpz_cmpabs(numerator.get_mpz_t(), denominator.get_mpz_t()) > 0) return Real::unknown(2);
  std::size_t words = 1;  // enough for every partial sum
  for (std::size_t m = 0; m < size_; ++m) words = std::max(words, mpz_size(coefficients_[m].get_mpz_t()) + 1);
  std::vector<mp_limb_t> storage(3 * words);
  mp_limb_t* const product = storage.data() + words;
  write_fraction(storage.data(), words, numerator, denominator);
  const int sign_of_s = sgn(numerator) * sgn(denominator);

  // Horner's rule, with each partial sum multiplied by only as many words of |s| as it has itself.
  Integer sum;
  mpz_realloc2(sum.get_mpz_t(), (words + 1) * GMP_NUMB_BITS);
  for (std::size_t m = size_; m-- > 0;) {
    if (m % terms_between_checks == 0) stop.check();
    const auto length = static_cast<mp_size_t>(mpz_size(sum.get_mpz_t()));
    if (length > 0) mpn_mul_n(product, mpz_limbs_read(sum.get_mpz_t()), product - length, length);
    mpz_t whole_part;
    mpz_roinit_n(whole_part, product + length, sgn(sum) * sign_of_s * length);
    mpz_add(sum.get_mpz_t(), whole_part, coefficients_[m].get_mpz_t());
  }
  Real value = scaled_integer(sum, exponent, static_cast<slong>(words + 1) * GMP_NUMB_BITS);
  // (P2): at each step, a unit for the words of s left out, and one for the product's fraction.
  arb_add_error_mag(value.get(), (largest_error() + Bound(2 * size_, exponent)).get());
  return value;
}

}  // namespace paretosum::detail::delay
