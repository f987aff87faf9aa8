#pragma once

#include "inversion/path/generating_function.hpp"
#include "inversion/term_transform.hpp"

namespace paretosum::detail::inversion {

/// The transform of the sum: the count's generating function, at the weighted argument weight(s) M(s).
/// It keeps tables, so it serves one thread.
class SumTransform {
 public:
  explicit SumTransform(const StandardLaw& law, const Stop& stop = {}) : SumTransform(law, law.term, stop) {}
  /// The same without the edge E, whose inverse is the same up to the first knot.
  static SumTransform without_edge(const StandardLaw& law, const Stop& stop);

  /// Without the edge, its term is unbounded.
  [[nodiscard]] const StandardLaw& law() const { return law_; }
  [[nodiscard]] bool has_edge() const { return law_.term.is_bounded(); }
  [[nodiscard]] bool has_offset() const { return sgn(law_.offset) > 0; }
  TermTransform& term() { return term_; }
  GeneratingFunction& count() { return count_; }

  /// rate exp(-s offset) / M(0), to `bits`. The product of s and the offset needs as many after the point.
  Complex weight(const Complex& s, slong bits);

 private:
  SumTransform(const StandardLaw& law, Term weighed, const Stop& stop);

  StandardLaw law_;
  /// The term whose mass divides M.
  Term weighed_;
  TermTransform term_;
  GeneratingFunction count_;
  /// rate / M(0), by precision.
  std::map<slong, Real> scales_;
};

}  // namespace paretosum::detail::inversion
