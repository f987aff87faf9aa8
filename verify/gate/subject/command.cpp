#include "gate/subject/subject.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "batch/auto_points.hpp"
#include "gate/match/case_columns.hpp"
#include "gate/match/sources.hpp"
#include "system/process.hpp"

namespace paretosum::gate {
namespace {

using Seconds = std::chrono::duration<double>;

/// A wide file may answer each case with every quantity, and JSON may take a line for each cell.
constexpr std::uint64_t most_lines_per_case = 100, spare_lines = 30'000;
constexpr std::uint64_t most_bytes_per_case = 60'000, spare_bytes = 4'000'000;
constexpr std::uint64_t spare_results = 1000;
constexpr double longest_wait_seconds = 1e9;

/// The command goes on printing, and we have stopped listening.
class TooMuchOutput : public InputError {
 public:
  using InputError::InputError;
};

/// Ends an output that goes on without giving results, such as a comment or a header repeated for ever.
class BoundedOutput final : public io::Source {
 public:
  BoundedOutput(io::Source& output, std::uint64_t cases) : output_(output), cases_(cases) {}

  std::size_t read(std::span<char> buffer) override {
    const std::size_t count = output_.read(buffer);
    bytes_ += count;
    lines_ += std::count_if(buffer.data(), buffer.data() + count,
                            [](char byte) { return byte == '\n' || byte == '\r'; });
    if (lines_ > most_lines_per_case * cases_ + spare_lines ||
        bytes_ > most_bytes_per_case * cases_ + spare_bytes)
      throw TooMuchOutput(
          fmt::format("printed too much: over {} bytes for {} cases, and no end", bytes_ - count, cases_));
    return count;
  }
  [[nodiscard]] std::string name() const override { return output_.name(); }

 private:
  io::Source& output_;
  std::uint64_t cases_, lines_ = 0, bytes_ = 0;
};

/// Adds the questions to `columns`. A results file need not repeat what they all share.
io::ReadOptions survey_questions(Ledger& ledger, io::ReadOptions options, CaseColumns& columns) {
  const auto next = ledger.questions();
  const io::Case first = next().value();
  bool one_law = true;
  bool one_quantity = true;
  bool one_inputs = true;
  for (std::optional<io::Case> other = first; other; other = next()) {
    columns.add(*other);
    one_law = one_law && *other->law_text == *first.law_text;
    one_quantity = one_quantity && other->quantity == first.quantity;
    one_inputs = one_inputs && other->inputs == first.inputs;
  }
  if (one_law) {
    options.law = *columns.as_asked(first).law_text;
    options.law_was_read = true;
    // A family's cells differ from ours even where the law is the same.
    options.selects_rows = !options.family_headings.empty();
  }
  if (one_quantity) options.quantity = paretosum::name(first.quantity);
  if (one_inputs) options.inputs = columns.as_asked(first).inputs;
  options.inputs_were_given = false;
  return options;
}

/// The failure is what is wrong with the number of results.
RunOutcome read_answers(io::Source& process, const io::ReadOptions& options, Ledger& ledger) {
  const std::uint64_t cases = ledger.counts().wanted;
  BoundedOutput output(process, cases);
  io::Reader reader(output, io::Contents::results, options);
  const auto next_question = ledger.questions();
  std::uint64_t count = 0;
  bool in_order = true;
  for (io::Row row; reader.next(row);) {
    if (++count > quantities().size() * cases + spare_results)
      throw TooMuchOutput(fmt::format("printed more than {} values for {} cases", count - 1, cases));
    in_order = !reader.has(io::Column::x) &&
               !(reader.is_wide() && is_moment(parse_quantity(row[io::Column::quantity].text)));
    if (const auto where = in_order ? next_question() : reader.make_case(row))
      ledger.add_result(*where, value_text(row), row.line);
  }
  RunOutcome answers{.reading = reader.reading()};
  if (in_order && count != cases)
    answers.failure =
        fmt::format("printed too {} values: {} for {} cases", count < cases ? "few" : "many", count, cases);
  return answers;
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
  [[nodiscard]] std::vector<std::string> files() const override;
  RunOutcome answer(Ledger& ledger, const io::ReadOptions& given, const Stop& stop) const override;

 private:
  std::string command_;
  Seconds timeout_;
};

/// Those that a word of the command names, such as its script.
std::vector<std::string> CommandSubject::files() const {
  std::vector<std::string> found;
  for (std::size_t start = 0, end = 0; start < command_.size(); start = end + 1) {
    end = std::min(command_.find_first_of(" \t\n'\"<|;&()=", start), command_.size());
    std::error_code ignored;
    const std::string word = command_.substr(start, end - start);
    if (word != "-" && std::filesystem::is_regular_file(word, ignored)) found.push_back(word);
  }
  return found;
}

RunOutcome CommandSubject::answer(Ledger& ledger, const io::ReadOptions& given, const Stop& stop) const {
  CaseColumns columns(given);
  const io::ReadOptions defaults = survey_questions(ledger, given, columns);
  stop.check();
  const Seconds allowed = stop.deadline
                              ? std::min(timeout_, Seconds(*stop.deadline - std::chrono::steady_clock::now()))
                              : timeout_;
  const Stop interruption{std::nullopt, stop.interrupted};
  io::ProcessOptions options;
  options.input = [next = ledger.questions(), &columns, line = columns.header()](std::string& bytes) mutable {
    bytes += line;
    const std::optional<io::Case> question = next();
    if (question) line = columns.row(*question);
    return question.has_value();
  };
  options.timeout = allowed;
  // The timeout counts only our waiting, which a command that prints no end of comments never causes.
  options.stop = {std::chrono::steady_clock::now() +
                      std::chrono::duration_cast<std::chrono::steady_clock::duration>(allowed + Seconds(1)),
                  stop.interrupted};
  io::Process process(io::shell_command(command_), std::move(options));

  const std::string hung = fmt::format("timed out: it was still running after {:.3g} s", allowed.count());
  RunOutcome answers;
  std::string& problem = answers.failure;
  io::Outcome outcome;
  try {
    try {
      answers = read_answers(process, defaults, ledger);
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
  return {problem.empty() ? "" : "the command " + problem, outcome.error_tail, answers.reading};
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
