#pragma once

#include "gate/summary/report.hpp"
#include "gate/verdict/judge.hpp"

namespace paretosum::gate {

/// Gathers the report's series from findings in the ledger's order, in bounded memory.
class SeriesCollector {
 public:
  explicit SeriesCollector(Report& report) : report_(report) {}

  void add(const Finding& finding);
  /// Also computes the envelopes, leaving out the points that cannot be certified in time.
  void finish(batch::EvaluatorCache& evaluators, const Work& work);

 private:
  /// Of consecutive rows, the worst that passed, that did not, and that has no finite error.
  using Stretch = std::array<std::optional<ErrorSeries::Dot>, 3>;

  void halve();
  void close_series();

  Report& report_;
  ErrorSeries current_;
  ErrorSeries::Dot first_, last_;
  std::vector<Stretch> stretches_;
  std::uint64_t rows_per_stretch_ = 1;
};

}  // namespace paretosum::gate
