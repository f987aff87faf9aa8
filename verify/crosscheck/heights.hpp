#pragma once

#include "paretosum/evaluator.hpp"

namespace paretosum::crosscheck {

/// Rough quantiles for choosing points, as distances from the law's lower end, so that a large mu costs no
/// digits. They are those of the sums above that end: an atom there could hold nearly all the mass.
class Heights {
 public:
  Heights(const Law& law, Method method, const Stop& stop);

  /// `inverse` is the quantile or the isf. Throws NotCertified.
  [[nodiscard]] Enclosure at(Quantity inverse, const char* probability, long bits) const;
  /// The mass above the lower end, or 0 if it is too small to write down.
  [[nodiscard]] const Rational& mass() const { return mass_; }

 private:
  Evaluator evaluator_;
  Method method_;
  Stop stop_;
  Rational mass_ = 1;
};

}  // namespace paretosum::crosscheck
