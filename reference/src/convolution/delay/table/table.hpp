#pragma once

#include <optional>
#include <vector>

#include "convolution/delay/count/count_tail.hpp"
#include "convolution/delay/table/piecewise.hpp"

namespace paretosum::detail::delay {

/// One primitive of the sum, near some points: the sum of its parts, and of the rest of a random count.
/// Immutable.
class Table {
 public:
  /// What some counts add, whose sums all start at one place.
  struct Part {
    /// Their support. An unbounded term's has no top.
    Rational start;
    std::optional<Rational> top;
    /// Left of the start, from the start on, and from the top on.
    Line below;
    Piecewise within;
    Real above;
  };

  Table(std::vector<Part> parts, std::optional<CountTail> rest);

  /// Whether the table holds t, with errors so small that it may reach `bits` there.
  [[nodiscard]] bool may_reach(const Rational& t, slong bits) const;
  /// The value, if the table holds t. It may give nothing where it cannot reach `bits`.
  [[nodiscard]] std::optional<Real> read(const Rational& t, slong bits, const Stop& stop) const;
  /// For a point that the table was made for.
  [[nodiscard]] Real at(const Rational& t, const Stop& stop) const;
  [[nodiscard]] std::size_t bytes() const { return bytes_; }

 private:
  std::vector<Part> parts_;
  std::optional<CountTail> rest_;
  std::size_t bytes_ = 0;
};

}  // namespace paretosum::detail::delay
