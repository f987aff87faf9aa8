#include "gate/check.hpp"

#include <fmt/core.h>

#include "gate/match/baseline.hpp"
#include "gate/subject/points.hpp"
#include "gate/summary/diagnose.hpp"
#include "gate/summary/error_series.hpp"
#include "gate/summary/tally.hpp"
#include "io/text/writing.hpp"
#include "system/paths.hpp"

namespace paretosum::gate {
namespace {

constexpr std::size_t usual_failures_listed = 10;
constexpr std::size_t usual_passes_listed = 3;

/// For what only adorns a report: the verdict must not wait long for it.
Work briefly(Work work) {
  const auto soon = std::chrono::steady_clock::now() + std::chrono::seconds(20);
  work.stop.deadline = std::min(work.stop.deadline.value_or(soon), soon);
  return work;
}

std::string tolerance_in_words(const CheckSettings& settings) {
  const Policy& policy = settings.policy;
  std::string text = to_string(policy.completed(policy.tolerance));
  if (!policy.tolerance.has_limits()) text += " (the default)";
  if (!policy.rules.empty()) text = "by the rules of the tolerance file, and elsewhere " + text;
  if (!settings.baseline.empty()) {
    text += fmt::format("; at most {} times the error in {}", paretosum::to_string(Number(policy.factor())),
                        settings.baseline);
  }
  return text;
}

void refuse_bad_settings(const CheckSettings& settings) {
  if (!settings.subject) throw InputError("give a file of results, or --run COMMAND");
  if (!settings.cases.empty() && !settings.table.empty())
    throw InputError("with --run, give a cases file or --against, not both");
  if (settings.subject->is_asked() && settings.cases.empty() && settings.table.empty() &&
      settings.options.law == LawCells{})
    throw InputError("--run needs points: give --against TABLE, a cases file or a law");
  const std::vector<std::string> inputs = input_files(settings);
  if (std::ranges::count(inputs, "-") > 1) throw InputError("only one file can be standard input");
  if (settings.baseline == "-") throw InputError("--baseline must be a file, not standard input");
  if (settings.policy.baseline_factor && settings.baseline.empty())
    throw InputError("--baseline-factor needs --baseline");
  if (const Rational factor = settings.policy.factor(); factor < 1)
    throw InputError("--baseline-factor is " + paretosum::to_string(Number(factor)) +
                     "; it must be at least 1");
  io::refuse_overwriting({settings.new_baseline}, inputs);
}

class Check {
 public:
  explicit Check(const CheckSettings& settings)
      : settings_(settings), selection_(settings.options), ledger_(settings.policy) {
    report_.results = settings.subject->name();
    report_.reference =
        settings.table.empty() ? "computed and proved for each row" : "the table " + settings.table;
    report_.tolerance = tolerance_in_words(settings);
    report_.format = settings.policy.format;
    if (!settings.new_baseline.empty()) writer_.emplace(settings.new_baseline);
  }

  Report run() {
    if (!settings_.baseline.empty())
      read_baseline(settings_.baseline, selection_, ledger_, settings_.work.stop);
    gather_wanted();
    report_.run = settings_.subject->answer(ledger_, settings_.options, settings_.work.stop);
    if (report_.run.failure.empty()) judge_rows();
    finish_baseline();
    return std::move(report_);
  }

 private:
  void gather_wanted() {
    if (!settings_.table.empty())
      return want_rows_of(find_table(settings_.table, settings_.shipped_tables), io::Contents::table);
    if (!settings_.subject->is_asked()) return;
    if (!settings_.cases.empty()) return want_rows_of(settings_.cases, io::Contents::cases);
    const PointMaker points(settings_.options, settings_.policy.format);
    const std::string& asked = settings_.options.quantity;
    for (const Quantity quantity : asked.empty() ? std::vector{Quantity::pdf, Quantity::cdf, Quantity::sf}
                                                 : std::vector{parse_quantity(asked)}) {
      for (const double x : points.automatic(quantity, evaluators_, settings_.work))
        ledger_.add_wanted(points.at(quantity, x));
    }
  }

  void want_rows_of(const std::string& path, io::Contents contents) {
    io::Reader reader(path, contents, settings_.options, settings_.work.stop);
    std::uint64_t rows = 0;
    std::uint64_t selected = 0;
    for_each_case(reader, settings_.options.quantity, settings_.work.stop,
                  [&](const io::Case& wanted, const io::Row& row) {
                    ++rows;
                    if (!selection_.admits(wanted)) return;
                    ++selected;
                    if (contents == io::Contents::cases) return ledger_.add_wanted(wanted);
                    if (value_text(row) == "nan")
                      io::fail_at(row.place(io::Column::value), "a table's value must be a number");
                    const io::Cell& binary64 = row[io::Column::binary64];
                    ledger_.add_wanted(wanted, value_text(row),
                                       binary64.kind == io::Cell::Kind::number ? binary64.text : "");
                  });
    if (selected == 0) {
      throw InputError(io::quote(reader.name()) +
                       (rows == 0 ? " has no rows" : " has no row that agrees with the options"));
    }
    if (selected < rows) note("The options select {} of the {} rows of {}.", selected, rows, reader.name());
  }

  void judge_rows() {
    Tally tally(report_, settings_.worst.value_or(usual_failures_listed));
    Diagnostician diagnostician(report_.format);
    SeriesCollector series(report_);
    std::uint64_t repaired = 0;
    std::uint64_t unrecorded = 0;
    const std::string source = io::printable(settings_.subject->source());
    judge_all(ledger_, evaluators_, settings_.policy, settings_.work, source, [&](const Finding& finding) {
      tally.add(finding);
      diagnostician.add(finding);
      if (settings_.wants_series) series.add(finding);
      if (writer_) writer_->add(finding);
      repaired += finding.repaired ? 1 : 0;
      unrecorded += finding.is_recorded ? 0 : 1;
    });
    tally.finish();
    complete_listed_rows();
    report_.diagnoses = diagnostician.diagnoses(evaluators_, briefly(settings_.work));
    series.finish(evaluators_, briefly(settings_.work));
    add_matching_notes();
    if (repaired > 0)
      note("Known failures that now pass: {}. Write the baseline again to keep them so.", repaired);
    if (!settings_.baseline.empty() && unrecorded > 0) {
      note("Rows that the baseline lacks, and the tolerance alone judges: {}.", unrecorded);
    }
  }

  void complete_listed_rows() {
    std::vector<Finding>& worst = report_.worst;
    while (!settings_.worst && !worst.empty() && worst.back().status == Status::pass &&
           (worst.size() > usual_passes_listed || worst.front().status != Status::pass)) {
      worst.pop_back();
    }
    const Work work = briefly(settings_.work);
    for (Finding& finding : worst) add_true_value(finding, evaluators_, work);
    for (Finding& finding : report_.known_failures) add_true_value(finding, evaluators_, work);
  }

  void add_matching_notes() {
    const Ledger::Counts& counts = ledger_.counts();
    const auto failures = [this](Fault fault) { return report_.faults.at(static_cast<std::size_t>(fault)); };
    if (counts.repeated > 0) note("Results that repeat another, and count once: {}.", counts.repeated);
    if (counts.unwanted > 0)
      note("Results that match no row asked for, and were not checked: {}.", counts.unwanted);
    if (failures(Fault::missing) > 0 && !settings_.table.empty()) {
      note("To check only part of a table, select its rows with --quantity and the law's options.");
    }
    if (counts.beyond_doubles > 0 && failures(Fault::tolerance) > 0) {
      note(
          "Rows with an exact input that no double holds: {}. For code that takes doubles, their errors "
          "include "
          "the rounding of its inputs; a table made with --inputs binary64 avoids that.",
          counts.beyond_doubles);
    }
    if (failures(Fault::zero) + failures(Fault::wrong_sign) > 0 && settings_.policy.tolerance.atol) {
      note("A false 0 or a wrong sign fails even within --atol, unless --allow-noise is given.");
    }
  }

  void finish_baseline() {
    if (!writer_) return;
    if (writer_->rows() == 0 || (!settings_.baseline.empty() && report_.verdict() != Status::pass)) {
      return note("No baseline was written, because the check did not pass.");
    }
    writer_->commit();
    note("Rows recorded in the baseline {}: {}.", settings_.new_baseline, writer_->rows());
  }

  template <class... Arguments>
  void note(fmt::format_string<Arguments...> format, Arguments&&... arguments) {
    report_.notes.push_back(fmt::format(format, std::forward<Arguments>(arguments)...));
  }

  const CheckSettings& settings_;
  Selection selection_;
  Ledger ledger_;
  batch::EvaluatorCache evaluators_;
  std::optional<BaselineWriter> writer_;
  Report report_;
};

}  // namespace

std::vector<std::string> input_files(const CheckSettings& settings) {
  std::vector<std::string> files = settings.subject ? settings.subject->files() : std::vector<std::string>{};
  files.push_back(settings.cases);
  if (!settings.table.empty()) files.push_back(find_table(settings.table, settings.shipped_tables));
  return files;
}

Report check(const CheckSettings& settings) {
  refuse_bad_settings(settings);
  return Check(settings).run();
}

}  // namespace paretosum::gate
