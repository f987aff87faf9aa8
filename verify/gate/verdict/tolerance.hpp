#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "gate/verdict/float_format.hpp"
#include "gate/verdict/region.hpp"

namespace paretosum::gate {

/// An error passes if it is at most max(max_ulps ulps, atol + rtol |true|), over the limits given.
struct Tolerance {
  std::optional<Rational> max_ulps{}, rtol{}, atol{};
  /// Also allows the change in the true value when x moves by this many machine epsilons.
  std::optional<Rational> condition{};
  /// Leaves a 0 and a wrong sign to the limits, where otherwise they always fail.
  std::optional<bool> allow_noise{};

  [[nodiscard]] bool has_limits() const { return max_ulps || rtol || atol; }
};

/// An empty list matches everything.
struct ToleranceRule {
  std::vector<Quantity> quantities{};
  std::vector<Region> regions{};
  Tolerance tolerance{};
};

/// How results are read and judged.
struct Policy {
  FloatFormat format = double_format;
  /// Never takes a result for the machine number that it spells.
  bool as_written = false;
  Tolerance tolerance{};
  std::vector<ToleranceRule> rules{};
  std::optional<Rational> baseline_factor{};
  /// NaN passes for a moment that is infinite, which SciPy calls undefined.
  bool nan_may_diverge = false;

  /// How many times its recorded error a row may have.
  [[nodiscard]] Rational factor() const { return baseline_factor.value_or(2); }
  /// What the user asked for there, which may be no limit at all.
  [[nodiscard]] Tolerance stated(Quantity quantity, Region region) const;
  /// `asked`, with the default limit if it has none.
  [[nodiscard]] Tolerance completed(Tolerance asked) const;
};

/// A finite number that is not negative. Throws an InputError that names `what`.
Rational parse_limit(std::string_view what, std::string_view text);

/// Reads a tolerance file (docs/reference/gate.md). Throws an InputError that names the line and the column.
std::vector<ToleranceRule> parse_tolerance_rules(const std::string& toml, const std::string& file_name);

/// `4 ulps or rtol 1e-12`
std::string to_string(const Tolerance& tolerance);

}  // namespace paretosum::gate
