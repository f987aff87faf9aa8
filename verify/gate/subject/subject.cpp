#include "gate/subject/subject.hpp"

#include <fmt/core.h>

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

/// Returns what is wrong with the number of results, or nothing.
std::string read_answers(io::Process& process, const Spool& cases, const io::CaseDefaults& defaults,
                         Ledger& ledger) {
  io::Reader reader(process, io::Contents::results);
  io::CaseMaker maker(defaults);
  Spool::Cursor questions(cases);
  std::string question;
  std::uint64_t count = 0;
  bool in_order = true;
  for (io::Row row; reader.next(row);) {
    if (++count > most_results_per_case * cases.lines() + spare_results) {
      throw TooMuchOutput(fmt::format("printed more than {} values for {} cases", count - 1, cases.lines()));
    }
    in_order = !reader.has(io::Column::x);
    if (!in_order) {
      ledger.add_result(spelled(maker.make(row)), value_text(row), row.line);
    } else if (questions.next(question)) {
      ledger.add_result(CaseText::from_row(question), value_text(row), row.line);
    }
  }
  if (!in_order || count == cases.lines()) return "";
  return fmt::format("printed too {} values: {} for {} cases", count < cases.lines() ? "few" : "many", count,
                     cases.lines());
}

/// A command that printed nonsense may be about to say why, so it gets to end unless it goes on and on.
io::Outcome let_finish(io::Process& process) {
  std::string dropped(std::size_t{1} << 16U, '\0');
  for (int reads = 0; reads < 1000; ++reads) {
    if (process.read(dropped) == 0) return process.wait();
  }
  return process.abandon();
}

Seconds time_allowed(const Subject& subject, const Stop& stop) {
  const Seconds own(std::min(subject.timeout_seconds, longest_wait_seconds));
  return stop.deadline ? std::min(own, Seconds(*stop.deadline - std::chrono::steady_clock::now())) : own;
}

}  // namespace

void Questions::add(const CaseText& where) {
  if (size() == 0) first_ = where;
  one_law_ = one_law_ && where.law == first_.law;
  one_quantity_ = one_quantity_ && where.quantity == first_.quantity;
  rows_.add(where.row());
}

io::CaseDefaults Questions::with_what_all_share(io::CaseDefaults defaults) const {
  if (one_quantity_) defaults.quantity = paretosum::name(first_.quantity);
  if (one_law_) {
    const LawText law = first_.law_cells();
    defaults.law = {std::string(law.model), std::string(law.n),  std::string(law.alpha),
                    std::string(law.beta),  std::string(law.mu), std::string(law.tau)};
  }
  return defaults;
}

RunOutcome Questions::ask(const Subject& subject, const io::CaseDefaults& defaults, Ledger& ledger,
                          const Stop& stop) const {
  stop.check();
  const Seconds allowed = time_allowed(subject, stop);
  const Stop interruption{std::nullopt, stop.interrupted};
  Spool::Cursor unsent(rows_);
  io::ProcessOptions options;
  options.input = [&unsent, line = std::string(CaseText::header)](std::string& bytes) mutable {
    bytes.append(line).push_back('\n');
    return unsent.next(line);
  };
  options.timeout = allowed;
  // The timeout counts only our waiting, which a command that prints no end of comments never causes.
  options.stop = {std::chrono::steady_clock::now() +
                      std::chrono::duration_cast<std::chrono::steady_clock::duration>(allowed + Seconds(1)),
                  stop.interrupted};
  io::Process process(io::shell_command(subject.command), std::move(options));

  const std::string hung = fmt::format("timed out: it was still running after {:.3g} s", allowed.count());
  std::string problem;
  io::Outcome outcome;
  try {
    try {
      problem = read_answers(process, rows_, with_what_all_share(defaults), ledger);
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

}  // namespace paretosum::gate
