#pragma once

#include "gate/match/ledger.hpp"
#include "io/cases/reader.hpp"

namespace paretosum::gate {

struct RunOutcome {
  /// Why the run does not count, as a phrase such as "the command timed out"; or empty.
  std::string failure{};
  /// The end of a command's standard error.
  std::string errors{};
  /// How a file, or a command's output, was read.
  std::optional<io::Reading> reading{};
};

/// The code under test.
class Subject {
 public:
  Subject() = default;
  Subject(const Subject&) = delete;
  Subject& operator=(const Subject&) = delete;
  virtual ~Subject() = default;

  /// For the report, such as `results.csv` or `the command ./mine`.
  [[nodiscard]] virtual std::string name() const = 0;
  /// For a message about one of its results.
  [[nodiscard]] virtual std::string source() const { return name(); }
  /// Whether it must be given cases. If not, it brings its own.
  [[nodiscard]] virtual bool is_asked() const = 0;
  /// The files that it reads, as far as we can tell.
  [[nodiscard]] virtual std::vector<std::string> files() const { return {}; }

  /// Adds its results to `ledger`, which holds the questions. `options` fill in what a result leaves out.
  virtual RunOutcome answer(Ledger& ledger, const io::ReadOptions& options, const Stop& stop) const = 0;
};

/// A file of results. `-` is standard input.
std::shared_ptr<const Subject> file_subject(std::string path);

/// A shell command. A run has failed if it outlasts `timeout_seconds`, or the deadline of the work.
std::shared_ptr<const Subject> command_subject(std::string command, double timeout_seconds = 300);

/// Gets cases of one law and quantity, and returns a result for each: `nan`, or in the syntax of
/// parse_number.
using Function = std::function<std::vector<std::string>(const std::vector<io::Case>&)>;

/// `function` is called on the caller's thread, once for each law and quantity. The run has failed if it
/// returns too few or too many results, or throws a std::exception other than Stopped.
std::shared_ptr<const Subject> function_subject(std::string name, Function function);

/// Points and their results, written like a Function's, for the law and the quantity that the options give.
std::shared_ptr<const Subject> rows_subject(std::string name,
                                            std::vector<std::pair<std::string, std::string>> rows);

}  // namespace paretosum::gate
