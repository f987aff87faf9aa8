#pragma once

#include "batch/evaluator_cache.hpp"
#include "gate/match/ledger.hpp"

namespace paretosum::gate {

/// How the reference is computed.
struct Work {
  Method method = Method::automatic;
  int threads = 1;
  Stop stop{};
  /// Told after each row, from any thread but never from two at once. Repeated rows leave it short of
  /// `total`.
  std::function<void(std::uint64_t done, std::uint64_t total)> progress{};
};

/// Judges every entry on all threads, and hands over the findings in order.
/// `source` is what messages call the file of results. A reference that cannot be certified gives the status
/// `uncertified`. Throws Stopped, and InputError for a point that is not allowed or a table's row that
/// contradicts itself.
void judge_all(Ledger& ledger, batch::EvaluatorCache& evaluators, const Policy& policy, const Work& work,
               const std::string& source, const std::function<void(Finding&)>& take);

/// Fills in `truth`, if the row was measured and time allows.
void add_true_value(Finding& finding, batch::EvaluatorCache& evaluators, const Work& work);

}  // namespace paretosum::gate
