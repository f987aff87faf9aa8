#pragma once

#include <cstdint>

#include "ball/vector.hpp"
#include "inversion/path/generating_function.hpp"

namespace paretosum::detail::inversion {

/// The terms of a generating function on one side of a split, summed from the split outwards. It keeps
/// tables, so it serves one thread.
class TermSum {
 public:
  /// The terms j <= split, and the terms j > split. The split is below the count's largest value.
  static TermSum up_to(GeneratingFunction& count, std::uint64_t split) { return {count, split, false}; }
  static TermSum after(GeneratingFunction& count, std::uint64_t split) { return {count, split + 1, true}; }

  /// No sum takes more terms than this.
  static constexpr slong longest = 2'000'000;
  /// About how many terms give `bits`, where GeneratingFunction::ratio has the modulus 2^log2_ratio.
  [[nodiscard]] slong length(double log2_ratio, slong bits) const;

  /// The sum, cut off at `bits` of its first term. It is narrow only where the terms fall, or are few.
  Complex sum(const Complex& base, const Complex& edge, slong bits);
  /// Its imaginary part, however small, where Im Y = -Im X. Under a pole, the base needs Re H > 0.
  Real imaginary_sum(const Complex& base, const Complex& edge, slong bits);

  /// The log of a bound on the sum, where |G| <= exp(log_factor) and |Y| <= exp(log_edge).
  [[nodiscard]] Real log_bound(const Real& log_factor, const Real& log_edge) const;
  /// log(j coefficient(j)) for the first term j.
  Real log_edge_count(slong precision);

 private:
  struct Start {
    Complex sum;
    /// Whether terms are left out, the first of them, and a bound on its modulus.
    bool has_rest = false;
    std::uint64_t next = 0;
    Real next_size;
  };

  TermSum(GeneratingFunction& count, std::uint64_t first, bool is_upper);
  [[nodiscard]] std::uint64_t index(slong steps) const { return is_upper_ ? first_ + steps : first_ - steps; }
  /// The next coefficient outwards, over that of term j.
  [[nodiscard]] Real step(std::uint64_t j, slong precision) const;
  Start start_of_sum(const Complex& base, const Complex& edge, slong bits);
  void prepare(slong count, slong precision);

  GeneratingFunction* count_;
  std::uint64_t first_;
  bool is_upper_;
  /// How many terms there are: the largest number where they have no end.
  std::uint64_t terms_;
  /// For Chernoff's bound: the log of the ratio at which the first term is the largest, and the constant.
  Real log_mode_ratio_, entropy_;
  /// From the first term outwards.
  RealVector coefficients_;
  slong precision_ = 0;
};

}  // namespace paretosum::detail::inversion
