#include "gate/check.hpp"

#include <fmt/core.h>

#include <filesystem>
#include <set>

#include "batch/auto_points.hpp"
#include "gate/match/baseline.hpp"
#include "gate/subject/points.hpp"
#include "gate/summary/diagnose.hpp"
#include "gate/summary/error_series.hpp"
#include "gate/summary/notes.hpp"
#include "gate/summary/tally.hpp"
#include "io/cases/synonyms.hpp"
#include "system/paths.hpp"
#include "system/quoting.hpp"
#include "table/format/manifest.hpp"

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
  io::validate(settings.options);
  if (!settings.subject) throw InputError("give a file of results, or --run COMMAND");
  if (!settings.cases.empty() && !settings.table.empty())
    throw InputError("with --run, give a cases file or --against, not both");
  if (settings.subject->is_asked() && settings.cases.empty() && settings.table.empty() &&
      settings.options.law == LawCells{})
    throw InputError("--run needs points: give --against TABLE, a cases file or a law");
  if (!settings.points.empty() && !(settings.cases.empty() && settings.table.empty()))
    throw InputError("give points, a cases file or a table, but only one of them");
  if (!settings.subject->is_asked() && !(settings.cases.empty() && settings.points.empty()))
    throw InputError("results bring their own points, so give no others");
  const std::vector<std::string> inputs = input_files(settings);
  if (std::ranges::count(inputs, "-") > 1) throw InputError("only one file can be standard input");
  if (settings.baseline == "-") throw InputError("--baseline must be a file, not standard input");
  if (settings.policy.baseline_factor && settings.baseline.empty())
    throw InputError("--baseline-factor needs --baseline");
  if (const Rational factor = settings.policy.factor(); factor < 1)
    throw InputError("--baseline-factor is " + paretosum::to_string(Number(factor)) +
                     "; it must be at least 1");
  io::refuse_overwriting({settings.new_baseline}, inputs);
  if (holds_rows(settings.new_baseline, settings.options) &&
      !is_baseline(settings.new_baseline, settings.work.stop))
    refuse_replacing_rows("--write-baseline", settings.new_baseline, settings.options);
}

/// The file to which the shell has tied `-` or a descriptor, since its manifest is beside it; or else `path`.
std::string behind_redirection(const std::string& path) {
  if (!io::is_stream(path)) return path;
  std::error_code ignored;
  const std::filesystem::path file = std::filesystem::canonical(path == "-" ? "/dev/stdin" : path, ignored);
  return std::filesystem::is_regular_file(file, ignored) ? file.string() : path;
}

/// The choice of columns is for the results. In a table it could make them their own reference.
io::ReadOptions for_a_table(const io::ReadOptions& given) {
  io::ReadOptions options{given.law, given.quantity, given.inputs};
  options.tau_is_limit = given.tau_is_limit;
  std::ranges::copy_if(given.ignored_columns, std::back_inserter(options.ignored_columns),
                       [](const std::string& heading) { return io::plain_name(heading) != "value"; });
  return options;
}

class Check {
 public:
  explicit Check(const CheckSettings& settings)
      : settings_(settings),
        options_(settings.options),
        selection_(settings.options),
        ledger_(settings.policy) {
    options_.selects_rows = !settings.table.empty();
    options_.one_of_several = !settings.cases.empty();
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
    report_.run = settings_.subject->answer(ledger_, options_, settings_.work.stop);
    if (report_.run.reading) report_.readings.insert(report_.readings.begin(), *report_.run.reading);
    if (report_.run.failure.empty()) {
      io::require_chosen_columns(options_, report_.readings);
      judge_rows();
    } else {
      list_laws_asked();
    }
    finish_baseline();
    for (const io::Reading& reading : report_.readings)
      report_.notes.insert(report_.notes.end(), reading.notes.begin(), reading.notes.end());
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
      for (const std::string& x : settings_.points) ledger_.add_wanted(points.at(quantity, x));
      if (!settings_.points.empty()) continue;
      for (const double x : points.automatic(quantity, evaluators_, settings_.work))
        ledger_.add_wanted(points.at(quantity, x));
    }
  }

  void want_rows_of(const std::string& path, io::Contents contents) {
    if (table::verified_manifest(behind_redirection(path), settings_.work.stop) &&
        contents == io::Contents::table)
      report_.reference += ", which agrees with its manifest";
    io::Reader reader(path, contents, contents == io::Contents::table ? for_a_table(options_) : options_,
                      settings_.work.stop);
    std::uint64_t rows = 0;
    std::uint64_t selected = 0;
    for_each_case(reader, settings_.options.quantity, settings_.work.stop,
                  [&](const io::Case& wanted, const io::Row& row) {
                    ++rows;
                    if (!selection_.admits(wanted)) return;
                    ++selected;
                    if (contents == io::Contents::cases) return ledger_.add_wanted(wanted);
                    if (value_text(row) == "nan" && !is_moment(wanted.quantity))
                      io::fail_at(row.place(io::Column::value), "a table's value must be a number");
                    const io::Cell& binary64 = row[io::Column::binary64];
                    ledger_.add_wanted(
                        settings_.subject->is_asked() ? selection_.in_given_form(wanted) : wanted,
                        value_text(row), binary64.kind == io::Cell::Kind::number ? binary64.text : "");
                  });
    options_.family_headings = report_.readings.emplace_back(reader.reading()).family_headings;
    if (!settings_.subject->is_asked() &&
        std::ranges::any_of(settings_.subject->files(),
                            [&](const std::string& file) { return io::is_same_file(file, path); }))
      note("The results and the table are the same file. To check a table itself, use `paretosum audit`.");
    if (selected == 0) {
      throw InputError(io::quote(reader.name()) +
                       (rows == 0 ? " has no rows" : " has no row that agrees with the options"));
    }
    if (selected < rows) note("The options select {} of the {} rows of {}.", selected, rows, reader.name());
  }

  void list_laws_asked() {
    std::set<std::string> seen;
    const auto next = ledger_.questions();
    while (const std::optional<io::Case> where = next()) {
      if (seen.size() < Report::most_laws && seen.insert(law_options(*where->law_text)).second)
        report_.laws.push_back(*where);
    }
    report_.law_count = seen.size();
  }

  void judge_rows() {
    Tally tally(report_, settings_.worst.value_or(usual_failures_listed));
    Diagnostician diagnostician(report_.format);
    SeriesCollector series(report_);
    Notes notes(!settings_.table.empty(), !settings_.baseline.empty());
    if (writer_) writer_->start(ledger_.format());
    const std::string source = io::printable(settings_.subject->source());
    judge_all(ledger_, evaluators_, settings_.policy, settings_.work, source, [&](const Finding& finding) {
      tally.add(finding);
      diagnostician.add(finding);
      if (settings_.wants_series) series.add(finding);
      if (writer_) writer_->add(finding);
      notes.add(finding);
      if (settings_.on_row) settings_.on_row(finding);
    });
    tally.finish();
    complete_listed_rows();
    report_.diagnoses = diagnostician.diagnoses(evaluators_, briefly(settings_.work));
    series.finish(evaluators_, briefly(settings_.work));
    notes.finish(ledger_.counts(), report_);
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
  io::ReadOptions options_;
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
  for (const std::string& rows : {behind_redirection(settings.cases), behind_redirection(files.back())}) {
    if (!rows.empty() && !io::is_stream(rows)) files.push_back(table::manifest_path(rows));
  }
  return files;
}

Report check(const CheckSettings& settings) {
  refuse_bad_settings(settings);
  return Check(settings).run();
}

}  // namespace paretosum::gate
