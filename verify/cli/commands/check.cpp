#include "gate/check.hpp"

#include <filesystem>

#include "cli/commands.hpp"
#include "cli/gate_options.hpp"
#include "cli/output.hpp"
#include "report/gate/gate_report.hpp"
#include "system/atomic_file.hpp"
#include "system/paths.hpp"

namespace paretosum::cli {
namespace {

/// Found from the executable, so that an install may be moved: in a build tree, or else in an install.
std::string shipped_tables_folder() {
  constexpr const char* tables = "share/paretosum/tables";
  std::error_code ignored;
  const std::filesystem::path home = std::filesystem::read_symlink("/proc/self/exe", ignored).parent_path();
  return (std::filesystem::exists(home / tables, ignored) ? home : home.parent_path()) / tables;
}

class CheckCommand final : public Command {
 public:
  [[nodiscard]] Help help() const override {
    return {"check", "Judge another implementation's results against the true values",
            "paretosum check results.csv --model truncated --n 10 --alpha 0.9 --tau 10 --rtol 1e-9\n"
            "paretosum check results.csv --against golden.csv --max-ulps 4\n"
            "paretosum check --run 'python3 mine.py' --against smoke --junit accuracy.xml",
            "A row passes if its error is at most max(U ulps, A + R |true|), over the limits given.\n"
            "The default is --rtol 1e-12, or 1e-5 for binary32. NaN, a wrong infinity, a wrong sign,\n"
            "a false 0, and a missing or conflicting row fail whatever the limits.\n"
            "--run is fed from --against, from a cases file, or from auto points for the law."};
  }

  void declare(Options& options) override {
    options.add("RESULTS", "", "File of x and values, or - for standard input; with --run, a cases file")
        .text(file_);
    options.add("--against", "TABLE", "Golden table: a file, or a shipped one such as smoke")
        .text(settings_.table);
    shared_.declare_subject(options);
    shared_.declare_tolerance(options);
    options.add("--baseline", "FILE", "Fail the rows that got worse than recorded there")
        .text(settings_.baseline);
    options.add("--baseline-factor", "F", "How many times worse a row may get")
        .parsed([this](const std::string& text) { factor_ = gate::parse_limit("the factor", text); })
        .shows_default("2");
    options.add("--write-baseline", "FILE", "Record these results").text(settings_.new_baseline);
    add_format(options, format_, {"text", "json"});
    options.add("--worst", "N", "Rows to list").count(settings_.worst, 0, 10'000).shows_default("up to 10");
    options.add("--junit", "FILE", "Also write JUnit XML").text(junit_);
    options.add("--html", "FILE", "Also write a page with plots").text(html_);
    shared_.declare_work(options);
  }

  Exit run() override {
    settings_.subject = shared_.command();
    if (settings_.subject) {
      settings_.cases = file_;
      if (file_.empty() && settings_.table.empty() && shared_.has_law()) shared_.require_whole_law();
    } else if (!file_.empty()) {
      settings_.subject = gate::file_subject(file_);
    }
    settings_.shipped_tables = shipped_tables_folder();
    std::vector<std::string> inputs = gate::input_files(settings_);
    inputs.push_back(shared_.tolerance_file());
    io::refuse_overwriting({settings_.new_baseline, junit_, html_}, inputs);
    io::refuse_overwriting({junit_, html_}, {settings_.baseline});
    settings_.options = shared_.defaults();
    settings_.wants_series = !html_.empty();
    settings_.work = shared_.start();
    settings_.policy = shared_.policy();
    settings_.policy.baseline_factor = factor_;
    std::optional<io::AtomicFile> junit;
    std::optional<io::AtomicFile> html;
    if (!junit_.empty()) junit.emplace(junit_);
    if (!html_.empty()) html.emplace(html_);

    const gate::Report found = gate::check(settings_);
    print(format_ == "json" ? report::gate_json(found) : report::gate_text(found));
    flush_output();
    if (junit) {
      junit->write(report::gate_junit(found));
      junit->commit();
    }
    if (html) {
      const report::Page page = report::gate_page(found);
      if (!page.plotter_problem().empty()) tell(page.plotter_problem());
      html->write(page.html());
      html->commit();
    }
    if (found.verdict() == gate::Status::pass) return Exit::done;
    return found.verdict() == gate::Status::uncertified ? Exit::not_certified : Exit::check_failed;
  }

 private:
  gate::CheckSettings settings_;
  GateOptions shared_;
  std::optional<Rational> factor_;
  std::string file_, format_, junit_, html_;
};

}  // namespace

std::unique_ptr<Command> check_command() { return std::make_unique<CheckCommand>(); }

}  // namespace paretosum::cli
