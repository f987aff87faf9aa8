#pragma once

#include "inversion/path/saddle.hpp"
#include "inversion/path/term_sum.hpp"

namespace paretosum::detail::inversion {

/// The sum's transform has one term for each power of the edge E. A path carries one of these parts.
enum class Part {
  whole,      ///< the transform, bounded as a whole
  all_terms,  ///< the transform, bounded term by term
  lower,      ///< the terms up to the split
  upper,      ///< the terms after it
  jump,       ///< on the cut, the imaginary part of `lower`, which is minus that of `upper`
};

/// The knots near t of those pieces of the integrand that fall too slowly to be sent straight up.
struct SlowKnots {
  bool has_one_at_t = false;
  /// 1 over the least distance from t to any other, or 0 if there is none.
  Real reciprocal_gap{};
};

/// exp(st) / s^order times the sum's transform, and its parts, for Im s >= 0. It keeps tables, so it serves
/// one thread.
class Integrand {
 public:
  /// `split` is less than the count's largest value.
  Integrand(SumTransform& transform, Rational t, int order, std::uint64_t split, const Saddle& saddle);

  [[nodiscard]] SumTransform& transform() const { return *transform_; }
  [[nodiscard]] GeneratingFunction& count() const { return transform_->count(); }
  [[nodiscard]] const StandardLaw& law() const { return transform_->law(); }
  [[nodiscard]] const Rational& t() const { return t_; }
  [[nodiscard]] int order() const { return order_; }
  [[nodiscard]] std::uint64_t split() const { return split_; }
  [[nodiscard]] const Saddle& saddle() const { return saddle_; }
  [[nodiscard]] const SlowKnots& slow_knots() const { return slow_knots_; }
  TermSum& lower_terms() { return lower_; }
  TermSum& upper_terms() { return upper_; }
  [[nodiscard]] bool needs_edge(Part part) const;

  /// The precision of a bound.
  [[nodiscard]] slong planning_bits() const;
  /// The precision of A and E that gives `bits` of a part's bound, where its sum runs to `length` terms.
  [[nodiscard]] slong factor_bits(Part part, slong bits, slong length) const;
  /// The precision that s then needs.
  [[nodiscard]] slong point_bits(double log2_size, slong factor_bits) const;

  /// The part at s, to `bits` of its bound. For `jump`, s is on the cut and the real part is 0.
  Complex at(Part part, const Complex& s, slong bits, slong factor_bits);

  /// About how many terms a part's sum takes, where GeneratingFunction::ratio has the modulus 2^log2_ratio.
  [[nodiscard]] slong sum_length(Part part, double log2_ratio, slong bits) const;

 private:
  /// Only one side of the split is summed. The other is what remains of the whole.
  [[nodiscard]] bool sums_upper(Part part, double log2_ratio, slong bits) const;
  Complex transform_part(Part part, const Complex& s, slong bits, slong factor_bits);

  SumTransform* transform_;
  Rational t_;
  /// Of t, or of the offset if that is larger.
  double log2_delay_;
  int order_;
  std::uint64_t split_;
  Saddle saddle_;
  double log2_terms_;
  SlowKnots slow_knots_;
  TermSum lower_, upper_;
};

}  // namespace paretosum::detail::inversion
