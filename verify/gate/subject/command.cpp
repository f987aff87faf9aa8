#include "gate/subject/subject.hpp"

#include <fmt/core.h>

#include "batch/golden_row.hpp"
#include "gate/match/sources.hpp"
#include "system/process.hpp"

namespace paretosum::gate {
namespace {

using Seconds = std::chrono::duration<double>;

/// A wide file may answer each case with every quantity.
constexpr std::uint64_t most_results_per_case = 12;
constexpr std::uint64_t spare_results = 1000;
constexpr double longest_wait_seconds = 1e9;

/// The command goes on printing, and we have stopped listening.
class TooMuchOutput : public InputError {
 public:
  using InputError::InputError;
};

/// A results file need not repeat what all the questions share.
io::ReadOptions with_what_all_share(io::ReadOptions options, Ledger& ledger) {
  const auto next = ledger.questions();
  const io::Case first = next().value();
  bool one_law = true;
  bool one_quantity = true;
  while (const auto other = next()) {
    one_law = one_law && *other->law_text == *first.law_text;
    one_quantity = one_quantity && other->quantity == first.quantity;
  }
  if (one_law) options.law = *first.law_text;
  if (one_quantity) options.quantity = name(first.quantity);
  return options;
}

/// Returns what is wrong with the number of results, or nothing.
std::string read_answers(io::Source& output, const io::ReadOptions& options, Ledger& ledger) {
  io::Reader reader(output, io::Contents::results, options);
  const auto next_question = ledger.questions();
  const std::uint64_t cases = ledger.counts().wanted;
  std::uint64_t count = 0;
  bool in_order = true;
  for (io::Row row; reader.next(row);) {
    if (++count > most_results_per_case * cases + spare_results)
      throw TooMuchOutput(fmt::format("printed more than {} values for {} cases", count - 1, cases));
    in_order = !reader.has(io::Column::x);
    if (const auto where = in_order ? next_question() : reader.make_case(row))
      ledger.add_result(*where, value_text(row), row.line);
  }
  if (!in_order || count == cases) return "";
  return fmt::format("printed too {} values: {} for {} cases", count < cases ? "few" : "many", count, cases);
}

/// A command that printed nonsense may be about to say why, so it gets to end unless it goes on and on.
io::Outcome let_finish(io::Process& process) {
  std::string dropped(std::size_t{1} << 16U, '\0');
  for (int reads = 0; reads < 1000; ++reads) {
    if (process.read(dropped) == 0) return process.wait();
  }
  return process.abandon();
}

class CommandSubject final : public Subject {
 public:
  CommandSubject(std::string command, double timeout_seconds)
      : command_(std::move(command)), timeout_(std::min(timeout_seconds, longest_wait_seconds)) {}

  [[nodiscard]] std::string name() const override { return "the command " + command_; }
  [[nodiscard]] std::string source() const override { return "the command's output"; }
  [[nodiscard]] bool is_asked() const override { return true; }
  RunOutcome answer(Ledger& ledger, const io::ReadOptions& given, const Stop& stop) const override;

 private:
  std::string command_;
  Seconds timeout_;
};

RunOutcome CommandSubject::answer(Ledger& ledger, const io::ReadOptions& given, const Stop& stop) const {
  const io::ReadOptions defaults = with_what_all_share(given, ledger);
  stop.check();
  const Seconds allowed = stop.deadline
                              ? std::min(timeout_, Seconds(*stop.deadline - std::chrono::steady_clock::now()))
                              : timeout_;
  const Stop interruption{std::nullopt, stop.interrupted};
  io::ProcessOptions options;
  options.input = [next = ledger.questions(), line = batch::case_header(1)](std::string& bytes) mutable {
    bytes.append(line).push_back('\n');
    const std::optional<io::Case> question = next();
    if (question) line = case_row(*question);
    return question.has_value();
  };
  options.timeout = allowed;
  // The timeout counts only our waiting, which a command that prints no end of comments never causes.
  options.stop = {std::chrono::steady_clock::now() +
                      std::chrono::duration_cast<std::chrono::steady_clock::duration>(allowed + Seconds(1)),
                  stop.interrupted};
  io::Process process(io::shell_command(command_), std::move(options));

  const std::string hung = fmt::format("timed out: it was still running after {:.3g} s", allowed.count());
  std::string problem;
  io::Outcome outcome;
  try {
    try {
      problem = read_answers(process, defaults, ledger);
      outcome = process.wait();
    } catch (const TooMuchOutput& error) {
      problem = error.what();
      outcome = process.abandon();
    } catch (const InputError& error) {
      problem = fmt::format("printed what cannot be read: {}", error.what());
      outcome = let_finish(process);
    }
  } catch (const Stopped&) {
    interruption.check();
    return {"the command " + hung, process.abandon().error_tail};
  }
  if (outcome.end == io::Outcome::End::timed_out) {
    problem = hung;
  } else if (!outcome.succeeded() && outcome.end != io::Outcome::End::abandoned) {
    problem = outcome.describe() + (problem.empty() ? "" : ", and " + problem);
  }
  return {problem.empty() ? "" : "the command " + problem, outcome.error_tail};
}

}  // namespace

std::shared_ptr<const Subject> command_subject(std::string command, double timeout_seconds) {
  if (!(timeout_seconds > 0)) {
    throw InputError(
        fmt::format("--run-timeout: '{}' is not allowed: give a number of seconds above 0", timeout_seconds));
  }
  return std::make_shared<CommandSubject>(std::move(command), timeout_seconds);
}

}  // namespace paretosum::gate
