#pragma once

#include <optional>

#include "inversion/path/binomial_tail.hpp"
#include "inversion/path/saddle.hpp"

namespace paretosum::detail::inversion {

/// M^n = (A + E)^n has n + 1 binomial terms, one for each knot. A path carries one of these.
enum class Part {
  whole,      ///< M^n, bounded as a whole
  all_terms,  ///< M^n, bounded term by term
  lower,      ///< the terms up to the split
  upper,      ///< the terms after it
  jump,       ///< on the cut, the imaginary part of `lower`, which is minus that of `upper`
};

/// exp(st) M(s)^n / s^order and its parts, for Im s >= 0. It keeps tables, so it serves one thread.
class Integrand {
 public:
  /// `split` is less than n.
  Integrand(TermTransform& transform, Rational t, int order, std::uint64_t split, const Saddle& saddle);

  [[nodiscard]] TermTransform& transform() const { return *transform_; }
  [[nodiscard]] const StandardLaw& law() const { return transform_->law(); }
  [[nodiscard]] const Rational& t() const { return t_; }
  [[nodiscard]] int order() const { return order_; }
  [[nodiscard]] std::uint64_t split() const { return split_; }
  [[nodiscard]] const Saddle& saddle() const { return saddle_; }
  BinomialTail& lower_terms() { return lower_; }
  BinomialTail& upper_terms() { return upper_; }
  [[nodiscard]] bool needs_edge(Part part) const;

  /// The precision of A and E that gives `bits` of a part's bound, where its sum runs to `length` terms.
  [[nodiscard]] slong factor_bits(Part part, slong bits, slong length) const;
  /// The precision that s then needs.
  [[nodiscard]] slong point_bits(double log2_size, slong factor_bits) const;

  /// The part at s, to `bits` of its bound. For `jump`, s is on the cut and the real part is 0.
  Complex at(Part part, const Complex& s, slong bits, slong factor_bits);

  /// About how many terms a part's sum takes, where |E / A| = 2^log2_ratio.
  [[nodiscard]] slong sum_length(Part part, double log2_ratio, slong bits) const;

 private:
  [[nodiscard]] bool upper_terms_fall(double log2_ratio) const;
  Complex binomial_part(Part part, const Complex& s, slong bits, slong factor_bits);

  TermTransform* transform_;
  Rational t_;
  double log2_t_;
  int order_;
  std::uint64_t split_;
  Saddle saddle_;
  /// `lower_` counts powers of A, and `upper_` powers of E.
  BinomialTail lower_, upper_;
};

}  // namespace paretosum::detail::inversion
