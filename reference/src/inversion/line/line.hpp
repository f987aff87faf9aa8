#pragma once

#include <memory>
#include <tuple>

#include "ball/vector.hpp"
#include "inversion/line/line_plan.hpp"

namespace paretosum::detail::inversion {

/// The transform at the nodes of a vertical line. A point then costs one complex product for each node.
class Line {
 public:
  Line(const StandardLaw& law, LinePlan plan, const Stop& stop);

  /// The inverse transform of P(M) / s^order at t, from the line's side of 0.
  [[nodiscard]] Real at(const Rational& t) const;

 private:
  LinePlan plan_;
  /// Exact. Their errors are in `error_`, with that of the cutoff.
  ComplexVector weights_;
  Real error_;
};

/// The vertical lines of one law. Safe to share between threads.
class Lines {
 public:
  /// The law must outlive this.
  explicit Lines(const StandardLaw& law) : law_(&law), ladder_(law) {}

  struct Request {
    Side side = Side::lower_tail;
    int order = 0;
    /// The error aimed at is 2^-level of Chernoff's bound.
    slong level = 0;
    slong most_nodes = 0;
    // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 mistakes the comparison's 0 for a pointer
    friend auto operator<=>(const Request&, const Request&) = default;
  };

  /// The line for one point, planned but not yet paid for.
  struct Choice {
    std::tuple<Request, Rational> key;
    std::shared_ptr<const std::optional<LinePlan>> plan;
    Effort effort;
  };

  /// Its effort is out of reach where no line suits.
  [[nodiscard]] Choice choose(const Request& request, const Rational& t, const Stop& stop) const;
  /// For a choice within reach.
  [[nodiscard]] Real at(const Choice& choice, const Rational& t, const Stop& stop) const;

 private:
  const StandardLaw* law_;
  Ladder ladder_;
  mutable Memo<std::tuple<Request, Rational>, std::optional<LinePlan>> plans_{cache_bytes};
  mutable Memo<std::tuple<Request, Rational>, Line> lines_{2 * cache_bytes};
};

}  // namespace paretosum::detail::inversion
