#pragma once

#include "gate/summary/report.hpp"

namespace paretosum::gate {

/// Gathers what a reader should know beside the verdict, from findings in the ledger's order.
class Notes {
 public:
  Notes(bool has_table, bool has_baseline) : has_table_(has_table), has_baseline_(has_baseline) {}

  void add(const Finding& finding);
  void finish(const Ledger::Counts& matched, Report& report) const;

 private:
  bool has_table_, has_baseline_;
  std::uint64_t repaired_ = 0, unrecorded_ = 0, noise_ = 0, small_noise_ = 0, zero_at_both_ends_ = 0,
                at_rounded_end_ = 0;
  /// The last series whose pdf is 0 at a lower end where it jumps.
  std::string zero_at_start_;
};

}  // namespace paretosum::gate
