#pragma once

#include <utility>
#include <vector>

#include "ball/real.hpp"
#include "convolution/lattice/work.hpp"

namespace paretosum::detail::lattice {

/// Weights on consecutive nodes that stand for a positive measure: no wave of the band tells the two apart
/// by more than `error()`. See "Weights" in docs/proofs/lattice.md.
class Weights {
 public:
  /// A factor of 0 or more, and what it multiplies.
  using Multiple = std::pair<Real, const Weights*>;

  /// The measure 0.
  Weights() { fmpz_poly_init(integers_); }
  /// `error` is that of some weights within the balls.
  Weights(slong first, const std::vector<Real>& balls, const Real& error);
  Weights(const Weights& other);
  Weights(Weights&& other) noexcept : Weights() { swap(other); }
  Weights& operator=(Weights other) noexcept {
    swap(other);
    return *this;
  }
  ~Weights() { fmpz_poly_clear(integers_); }

  /// A mass of 1 at node 0.
  static Weights one();
  static Weights product(const Weights& a, const Weights& b, Work& work);
  static Weights sum(const std::vector<Multiple>& terms, Work& work);

  /// Takes in a further positive measure of at most this mass, or an error of this size.
  void add_error(const Real& error);
  /// Moves node j to -j.
  void reflect();

  [[nodiscard]] bool is_zero() const { return length() == 0 && arb_is_zero(error_.get()) != 0; }
  [[nodiscard]] slong first() const { return first_; }
  [[nodiscard]] slong length() const { return fmpz_poly_length(integers_); }
  /// The weight of node first() + index, exactly.
  [[nodiscard]] Real at(slong index) const;
  [[nodiscard]] double bytes() const { return static_cast<double>(length() * (384 + height())) / 8; }

  /// Upper bounds: of the error, of the measure's mass, and of the sum of the weights' sizes.
  [[nodiscard]] const Real& error() const { return error_; }
  [[nodiscard]] const Real& mass() const { return mass_; }
  [[nodiscard]] Real variation() const;

 private:
  void swap(Weights& other) noexcept;
  [[nodiscard]] slong height() const;
  /// Rounds and trims, as far as that adds little to the error.
  void settle();

  fmpz_poly_t integers_;
  slong first_ = 0;
  /// A weight is its integer times 2^unit.
  slong unit_ = 0;
  Real error_, mass_;
};

}  // namespace paretosum::detail::lattice
