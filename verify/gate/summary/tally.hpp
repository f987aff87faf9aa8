#pragma once

#include <map>

#include "gate/summary/report.hpp"

namespace paretosum::gate {

/// The largest and the median of any number of sizes, in bounded memory.
class Histogram {
 public:
  void add(Magnitude size);
  [[nodiscard]] Magnitude largest() const;
  /// The upper median. From 1e-40 to 1e40 it is at most 1% too large.
  [[nodiscard]] Magnitude median() const;

 private:
  struct Bin {
    std::uint64_t count = 0;
    Magnitude largest{};
  };
  std::map<int, Bin> bins_;
  std::uint64_t count_ = 0;
};

/// Counts findings into a report, and keeps the worst.
class Tally {
 public:
  Tally(Report& report, std::size_t most_worst) : report_(report), most_worst_(most_worst) {}

  void add(const Finding& finding);
  void finish();

 private:
  struct Group {
    GroupSummary summary{};
    Histogram ulps{}, relative{}, absolute{};
  };

  Report& report_;
  std::size_t most_worst_;
  std::shared_ptr<const Law> last_law_;
  std::map<std::pair<Quantity, std::size_t>, Group> groups_;
};

}  // namespace paretosum::gate
