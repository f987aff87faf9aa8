#pragma once

#include <bit>
#include <cstddef>
#include <vector>

#include "convolution/delay/panel/bound.hpp"

namespace paretosum::detail::delay {

/// Long loops over coefficients check their Stop this often.
constexpr std::size_t terms_between_checks = 64;

inline slong bit_length(const Integer& x) { return static_cast<slong>(mpz_sizeinbase(x.get_mpz_t(), 2)); }

inline slong bits_of_count(std::size_t count) { return static_cast<slong>(std::bit_width(count)); }

/// x * 2^exponent, exactly.
Real scaled_integer(const Integer& x, slong exponent, slong precision);
/// The midpoint of x in units of 2^exponent, rounded towards zero.
Integer in_units(const Real& x, slong exponent);

/// Encloses a function of s on [-1, 1]: on the i-th of `errors.size()` equal pieces, the function is within
/// errors[i] of 2^exponent * sum c_m s^m. The proofs are in docs/proofs/convolution.md, "Polynomials".
class PanelFunction {
 public:
  slong exponent = -largest_exponent;
  std::vector<Bound> errors;

  PanelFunction() = default;
  /// Encloses constant + slope * s.
  PanelFunction(const Real& constant, const Real& slope, std::size_t pieces);

  [[nodiscard]] std::size_t size() const { return size_; }
  Integer& operator[](std::size_t m) { return coefficients_[m]; }
  const Integer& operator[](std::size_t m) const { return coefficients_[m]; }
  /// Adds a last coefficient, of any value: storage is reused.
  Integer& append();
  void clear() { size_ = 0; }
  void drop_zero_terms();

  /// The bit length of the longest coefficient.
  [[nodiscard]] slong height() const;
  [[nodiscard]] Bound largest_error() const;

  void add_error(const Bound& error);
  /// Changes the unit to 2^new_exponent.
  void rescale(slong new_exponent);
  /// Subtracts `other`, or adds `weight` times it, in the coarser unit of the two.
  void subtract(const PanelFunction& other);
  void add_multiple(const Real& weight, const PanelFunction& other);

  /// The sums of the coefficients of even and of odd degree, which give the exact values at 1 and -1.
  void sum_by_parity(Integer& even, Integer& odd) const;

 private:
  /// Makes room for a summand of so many terms, in units of 2^its_exponent.
  void prepare_to_add(std::size_t terms, slong its_exponent);

  std::vector<Integer> coefficients_;
  std::size_t size_ = 0;
};

}  // namespace paretosum::detail::delay
