#pragma once

#include "gate/match/ledger.hpp"
#include "io/cases/case.hpp"
#include "paretosum/stop.hpp"

namespace paretosum::gate {

/// The code under test, as a shell command.
struct Subject {
  std::string command{};
  /// For one run.
  double timeout_seconds = 300;
};

struct RunOutcome {
  /// Why the run does not count, as a phrase that starts with "the command"; or empty.
  std::string failure{};
  /// The end of its standard error.
  std::string errors{};
};

/// The cases to put to a command.
class Questions {
 public:
  void add(const CaseText& where);
  [[nodiscard]] std::uint64_t size() const { return rows_.lines(); }

  /// Runs the command on them, and adds its results to `ledger`. `defaults` fills in a results file.
  /// A command that is still running at the deadline of `stop` has failed.
  RunOutcome ask(const Subject& subject, const io::CaseDefaults& defaults, Ledger& ledger,
                 const Stop& stop) const;

 private:
  [[nodiscard]] io::CaseDefaults with_what_all_share(io::CaseDefaults defaults) const;

  Spool rows_;
  CaseText first_;
  bool one_law_ = true, one_quantity_ = true;
};

}  // namespace paretosum::gate
