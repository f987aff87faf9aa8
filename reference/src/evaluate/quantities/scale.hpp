#pragma once

#include "evaluate/certify/estimate.hpp"
#include "law/standard_law.hpp"

namespace paretosum::detail {

/// Between a sum and its standard law: S = origin + unit * T.
class Scale {
 public:
  explicit Scale(const Law& law)
      : origin_(law.lower_end()), unit_(standard_scale(law)), upper_end_(law.upper_end()) {}

  [[nodiscard]] const Rational& origin() const { return origin_; }
  [[nodiscard]] const Rational& unit() const { return unit_; }
  [[nodiscard]] const Number& upper_end() const { return upper_end_; }

  [[nodiscard]] Rational standardised(Rational x) const {
    if (origin_ != 0) x -= origin_;
    if (unit_ != 1) x /= unit_;
    return x;
  }
  [[nodiscard]] Rational unstandardised(const Rational& t) const { return origin_ + unit_ * t; }
  [[nodiscard]] Real unstandardised(const Real& t) const {
    return offset_from(origin_, t * Real(unit_, t.precision()));
  }

  [[nodiscard]] Scale stretched(const Rational& factor) const {
    Scale result = *this;
    result.unit_ *= factor;
    return result;
  }

 private:
  Rational origin_, unit_;
  Number upper_end_;
};

}  // namespace paretosum::detail
