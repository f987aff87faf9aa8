#pragma once

#include "gate/subject/subject.hpp"
#include "gate/verdict/judge.hpp"

namespace paretosum::gate {

struct HuntSettings {
  std::shared_ptr<const Subject> subject{};
  /// A whole law, and a quantity.
  io::ReadOptions options{.inputs = Inputs::binary64};
  Policy policy{};
  /// The most points to try.
  std::uint64_t budget = 2000;
  std::uint64_t seed = 1;
  /// How many points to return.
  std::size_t worst = 20;
  Work work{};
};

struct Catch {
  /// Worst first, by the error over its tolerance.
  std::vector<Finding> worst{};
  std::uint64_t tried = 0, failed = 0, uncertified = 0, runs = 0;
  /// Of the last run. A failure ends the hunt.
  RunOutcome run{};
};

/// Searches for the points where a command is worst (docs/reference/gate.md, "Hunting").
/// Throws InputError and NotCertified.
Catch hunt(const HuntSettings& settings);

}  // namespace paretosum::gate
