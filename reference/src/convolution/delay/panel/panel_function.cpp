#include "convolution/delay/panel/panel_function.hpp"

#include "paretosum/errors.hpp"

namespace paretosum::detail::delay {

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

void PanelFunction::prepare_to_add(std::size_t terms, slong its_exponent) {
  rescale(size_ == 0 ? its_exponent : std::max(exponent, its_exponent));
  while (size_ < terms) append() = 0;
}

void PanelFunction::subtract(const PanelFunction& other) {
  for (std::size_t i = 0; i < errors.size(); ++i) errors[i] += other.errors[i];
  if (other.size_ == 0) return;
  prepare_to_add(other.size_, other.exponent);
  const slong shift = exponent - other.exponent;
  Integer term;
  for (std::size_t m = 0; m < other.size_; ++m) {
    mpz_tdiv_q_2exp(term.get_mpz_t(), other[m].get_mpz_t(), shift);
    coefficients_[m] -= term;
  }
  if (shift > 0) add_error(Bound(other.size_, exponent));  // (P1)
  drop_zero_terms();
}

void PanelFunction::add_multiple(const Real& weight, const PanelFunction& other) {
  const Bound size_of_weight(weight);
  errors.resize(other.errors.size());
  for (std::size_t i = 0; i < errors.size(); ++i) errors[i] += size_of_weight * other.errors[i];
  if (other.size_ == 0) return;
  const slong log2_weight = size_of_weight.exponent();
  prepare_to_add(other.size_, other.exponent + log2_weight - 1);

  // (P3): the weight is cut to the bits that matter in this unit, and what is cut is measured.
  const slong log2_other = other.exponent + other.height();
  const slong weight_unit =
      std::max(exponent - log2_other - bits_of_count(other.size_), log2_weight - 2 - arb_bits(weight.get()));
  const Integer rounded = in_units(weight, weight_unit);
  add_error(Bound(weight - scaled_integer(rounded, weight_unit, 2)) * Bound(other.size_, log2_other));

  const slong shift = exponent - other.exponent - weight_unit;
  const slong negligible_bits = shift - bit_length(rounded);
  Integer term;
  for (std::size_t m = 0; m < other.size_; ++m) {
    if (static_cast<slong>(mpz_size(other[m].get_mpz_t())) * GMP_NUMB_BITS <= negligible_bits) continue;
    term = rounded * other[m];
    mpz_tdiv_q_2exp(term.get_mpz_t(), term.get_mpz_t(), shift);
    coefficients_[m] += term;
  }
  add_error(Bound(other.size_, exponent));  // (P1)
  drop_zero_terms();
}

void PanelFunction::sum_by_parity(Integer& even, Integer& odd) const {
  even = 0;
  odd = 0;
  for (std::size_t m = 0; m < size_; ++m) (m % 2 == 0 ? even : odd) += coefficients_[m];
}

}  // namespace paretosum::detail::delay
