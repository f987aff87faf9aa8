#pragma once

#include <cstddef>
#include <vector>

#include "convolution/delay/panel/panel_function.hpp"
#include "paretosum/stop.hpp"

namespace paretosum::detail::delay {

/// A finished PanelFunction, in one block of words for quick reading. Immutable.
/// The proofs are in docs/proofs/convolution.md, "Polynomials".
class PackedFunction {
 public:
  /// Gives up the digits that lie far below the error.
  explicit PackedFunction(PanelFunction function);

  /// The function at s = numerator / denominator, for a positive denominator: unknown unless |s| <= 1.
  [[nodiscard]] Real at(const Integer& numerator, const Integer& denominator, const Stop& stop) const;

  /// Bounds on the size of the polynomial, and on the radius of a value.
  [[nodiscard]] const Bound& size() const { return size_; }
  [[nodiscard]] const Bound& error() const { return error_; }
  [[nodiscard]] std::size_t bytes() const;

 private:
  /// Adjacent coefficients, whose partial sums in Horner's rule fit so many words with their signs.
  struct Run {
    std::size_t words, terms;
  };

  /// From the highest degree down, in two's complement. The words of the runs never fall.
  std::vector<mp_limb_t> coefficients_;
  std::vector<Run> runs_;
  slong exponent_;
  Bound size_, error_;
};

}  // namespace paretosum::detail::delay
