#pragma once

#include "batch/evaluator_cache.hpp"
#include "gate/match/ledger.hpp"

namespace paretosum::gate {

/// How the reference is computed.
struct Work {
  Method method = Method::automatic;
  int threads = 1;
  Stop stop{};
};

/// A reference that cannot be certified gives the status `uncertified`. Throws Stopped, and InputError for
/// a point that is not allowed or a table's row that contradicts itself.
Finding judge(const Entry& entry, const Evaluator& evaluator, const Policy& policy, const Work& work = {});

/// Judges every entry on all threads, and hands over the findings in order.
/// `source` is what messages call the file of results.
void judge_all(Ledger& ledger, table::EvaluatorCache& evaluators, const Policy& policy, const Work& work,
               const std::string& source, const std::function<void(Finding&)>& take);

/// Fills in `truth`, if the row was measured and time allows.
void add_true_value(Finding& finding, table::EvaluatorCache& evaluators, const Work& work);

}  // namespace paretosum::gate
