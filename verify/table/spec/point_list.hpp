#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "paretosum/names.hpp"
#include "paretosum/number.hpp"

namespace paretosum::table {

/// A sequence of points, as a table writes them. A range takes no memory for its points.
class PointList {
 public:
  explicit PointList(std::vector<std::string> listed);
  /// `count` points, at least 2, that include both ends. These are finite and differ; for a logarithmic
  /// range they are positive.
  PointList(const Rational& from, const Rational& to, std::uint64_t count, bool logarithmic, Inputs inputs);

  [[nodiscard]] std::uint64_t size() const { return count_; }
  [[nodiscard]] std::string text(std::uint64_t index) const;

 private:
  std::vector<std::string> listed_;
  std::uint64_t count_;
  /// Logarithms, for a logarithmic range.
  Rational first_, step_;
  bool logarithmic_ = false;
  long digits_ = 0;
  Inputs inputs_ = Inputs::exact;
};

inline bool is_probability(const Number& x) { return x.is_finite() && x.sign() >= 0 && x.rational() <= 1; }

/// The text of a point that must not move: itself, or the double nearest to it.
std::string point_text(const Number& x, Inputs inputs);

/// The text of a point that may move to the next double, so that pandas and R read it right.
std::string loose_point_text(const Number& x, Inputs inputs);

}  // namespace paretosum::table
