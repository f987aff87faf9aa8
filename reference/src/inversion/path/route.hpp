#pragma once

#include <functional>
#include <memory>

#include "inversion/path/walker.hpp"

// The shapes that a path can take. docs/proofs/inversion.md, "Paths", says why each gives the same integral.
namespace paretosum::detail::inversion {

/// What to invert, and where.
struct Problem {
  SumTransform* transform = nullptr;
  Rational t;
  int order = 0;
  slong bits = 0;
  const Stop* stop = nullptr;
};

struct Route {
  std::shared_ptr<Integrand> integrand;
  /// Which side of the pole at 0 it starts on.
  Side side = Side::lower_tail;
  /// About the log of the integral of the integrand's modulus, and of the most that the integral can be.
  Real log_mass, log_size;
  /// Returns false where the walker's budget runs out.
  std::function<bool(Walker&)> walk;
};

/// Up from the saddle, for a sum that is nearly normal once tilted. Nothing where that cannot end.
std::optional<Route> vertical_route(const Problem& problem, const Saddle& saddle);

/// Whether that route is likely to be short: the whole falls like a bell, and does not revive at once.
bool falls_like_a_bell(const Problem& problem, const Saddle& saddle);

/// Round the pole of the count with the whole, and then up. Nothing where that cannot end.
std::optional<Route> skirting_route(const Problem& problem, const Saddle& saddle);

/// Up from the saddle until the terms stop cancelling, and then two ways: one route for each likely split.
std::vector<Route> forked_routes(const Problem& problem, const Saddle& saddle);

/// Along the cut, for an upper tail that is far below its Chernoff bound: one route for each likely split,
/// the smallest first.
std::vector<Route> cut_routes(const Problem& problem, const Saddle& saddle);

/// The splits worth trying at s, the likeliest first.
std::vector<std::uint64_t> likely_splits(const Problem& problem, const Saddle& saddle, const Complex& s);

/// Each walks the terms on one side of the split away from s, if there are any.
bool walk_lower_terms(Walker& walker, const Integrand& integrand, const Complex& s);
bool walk_upper_terms(Walker& walker, const Integrand& integrand, const Complex& s);

}  // namespace paretosum::detail::inversion
