#include "gate/check.hpp"

#include <fmt/core.h>

#include "gate/match/baseline.hpp"
#include "gate/match/shipped_tables.hpp"
#include "gate/subject/points.hpp"
#include "gate/summary/diagnose.hpp"
#include "gate/summary/error_series.hpp"
#include "gate/summary/tally.hpp"
#include "io/text/writing.hpp"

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
    text += fmt::format("; at most {} times the error in {}",
                        paretosum::to_string(Number(policy.baseline_factor)), settings.baseline);
  }
  return text;
}

class Check {
 public:
  explicit Check(const CheckSettings& settings)
      : settings_(settings), selection_(settings.options), ledger_(settings.policy) {
    report_.results = runs() ? "the command " + settings.subject.command : settings.file;
    if (report_.results == "-") report_.results = "standard input";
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
    gather_results();
    if (report_.run.failure.empty()) judge_rows();
    finish_baseline();
    return std::move(report_);
  }

 private:
  [[nodiscard]] bool runs() const { return !settings_.subject.command.empty(); }

  void want(const CaseText& where, std::string_view value = {}, std::string_view binary64 = {}) {
    ledger_.add_wanted(where, value, binary64);
    if (runs()) questions_.add(where);
  }

  void gather_wanted() {
    if (!settings_.table.empty()) return want_rows_of(find_table(settings_.table), io::Contents::results);
    if (!runs()) return;
    if (!settings_.file.empty()) return want_rows_of(settings_.file, io::Contents::cases);
    const PointMaker points(settings_.options, settings_.policy.format);
    const std::string& asked = settings_.options.quantity;
    for (const Quantity quantity : asked.empty() ? std::vector{Quantity::pdf, Quantity::cdf, Quantity::sf}
                                                 : std::vector{parse_quantity(asked)}) {
      for (const double x : points.automatic(quantity, evaluators_, settings_.work))
        want(points.at(quantity, x));
    }
  }

  void want_rows_of(const std::string& path, io::Contents contents) {
    io::Reader reader(path, contents, settings_.work.stop);
    std::uint64_t rows = 0;
    std::uint64_t selected = 0;
    for_each_case(reader, settings_.options, settings_.work.stop,
                  [&](const io::Case& wanted, const io::Row& row) {
                    ++rows;
                    if (!selection_.admits(wanted)) return;
                    ++selected;
                    if (contents == io::Contents::cases) return want(spelled(wanted));
                    if (value_text(row) == "nan")
                      io::fail_at(row.place(io::Column::value), "a table's value must be a number");
                    const io::Cell& binary64 = row[io::Column::binary64];
                    want(spelled(wanted), value_text(row),
                         binary64.kind == io::Cell::Kind::number ? binary64.text : "");
                  });
    if (selected == 0) {
      throw InputError(io::quote(reader.name()) +
                       (rows == 0 ? " has no rows" : " has no row that agrees with the options"));
    }
    if (selected < rows) note("The options select {} of the {} rows of {}.", selected, rows, reader.name());
  }

  void gather_results() {
    const Stop& stop = settings_.work.stop;
    if (runs()) {
      report_.run = questions_.ask(settings_.subject, settings_.options, ledger_, stop);
      return;
    }
    io::Reader reader(settings_.file, io::Contents::results, stop);
    for_each_case(reader, settings_.options, stop, [this](const io::Case& result, const io::Row& row) {
      ledger_.add_result(spelled(result), value_text(row), row.line);
    });
  }

  void judge_rows() {
    Tally tally(report_, settings_.worst.value_or(usual_failures_listed));
    Diagnostician diagnostician(report_.format);
    SeriesCollector series(report_);
    std::uint64_t repaired = 0;
    std::uint64_t unrecorded = 0;
    const std::string source = runs() ? "the command's output" : io::printable(report_.results);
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
  Questions questions_;
  table::EvaluatorCache evaluators_;
  std::optional<BaselineWriter> writer_;
  Report report_;
};

}  // namespace

Report check(const CheckSettings& settings) { return Check(settings).run(); }

}  // namespace paretosum::gate
