#include "gate/check.hpp"

#include <filesystem>
#include <fstream>

#include "batch/progress.hpp"
#include "cli/commands.hpp"
#include "cli/gate_options.hpp"
#include "cli/output.hpp"
#include "gate/match/sources.hpp"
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

/// Among bad options, the word after --junit or --html may be an input whose own option was mistyped or left
/// out. So only a new file or an older report is replaced, and none that another argument names.
bool may_hold_error(const std::string& path, std::string_view extension,
                    const std::vector<std::string>& others) {
  if (path.empty() || path.starts_with("--")) return false;
  try {
    io::refuse_overwriting({path}, others);
  } catch (const InputError&) {
    return false;
  }
  if (io::is_stream(path)) return true;
  if (io::behind_links(path).ends_with(extension)) return !gate::holds_rows(path, {});
  std::string start;
  std::ifstream(path) >> start;
  return start.empty() || start.starts_with('<');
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
    options.add("--junit-name", "NAME", "Name of its suite, to tell two gates apart").text(junit_name_);
    options.add("--html", "FILE", "Also write a page with plots").text(html_);
    shared_.declare_work(options);
  }

  Exit run() override {
    complete_settings();
    std::optional<io::AtomicFile> junit;
    std::optional<io::AtomicFile> html;
    if (!junit_.empty()) junit.emplace(junit_);
    if (!html_.empty()) html.emplace(html_);

    const gate::Report found = check_with_progress();
    // The files come first, since a reader of the text may close its pipe.
    if (html) {
      const report::Page page = report::gate_page(found);
      html->write(page.html());
      html->commit();
      is_html_written_ = true;
      if (!page.plotter_problem().empty()) tell(page.plotter_problem());
    }
    if (junit) {
      junit->write(report::gate_junit(found, {junit_name_, seconds_taken()}));
      junit->commit();
      is_junit_written_ = true;
    }
    try {
      print(format_ == "json" ? report::gate_json(found) : report::gate_text(found));
      flush_output();
    } catch (const std::system_error& error) {
      if (error.code() != std::errc::broken_pipe && !io::is_stream(junit_)) is_junit_written_ = false;
      if (error.code() != std::errc::broken_pipe && !io::is_stream(html_)) is_html_written_ = false;
      throw;
    }
    if (found.verdict() == gate::Status::pass) return Exit::done;
    return found.verdict() == gate::Status::uncertified ? Exit::not_certified : Exit::check_failed;
  }

  /// The last run's reports must not stand for this one.
  void on_error(const std::vector<std::string>& arguments, std::string_view message) override {
    std::vector<std::string> others;
    std::vector<std::string> suites;
    std::vector<std::string> pages;
    std::string name;
    for (std::size_t i = 1; i < arguments.size(); ++i) {
      const std::string& word = arguments[i];
      const std::size_t equals = word.starts_with("--") ? word.find('=') : std::string::npos;
      const std::string option = equals == std::string::npos ? arguments[i - 1] : word.substr(0, equals);
      const std::string value = equals == std::string::npos ? word : word.substr(equals + 1);
      if (option == "--junit-name") {
        name = value;
      } else if (option == "--html") {
        pages.push_back(value);
      } else {
        (option == "--junit" ? suites : others).push_back(value);
      }
    }
    others.insert(others.end(), inputs_.begin(), inputs_.end());
    for (const std::string& path : suites) {
      if (!is_junit_written_ && may_hold_error(path, ".xml", others))
        io::write_file(path, report::error_junit(message, {name, seconds_taken()}));
    }
    others.insert(others.end(), suites.begin(), suites.end());
    for (const std::string& path : pages) {
      // Only an older page can mislead.
      std::error_code ignored;
      const bool is_old = !io::is_stream(path) && std::filesystem::exists(path, ignored);
      if (!is_html_written_ && is_old && may_hold_error(path, ".html", others))
        io::write_file(path, report::error_page(message).html());
    }
  }

 private:
  void complete_settings() {
    settings_.subject = shared_.command();
    if (settings_.subject) {
      settings_.cases = file_;
      if (file_.empty() && settings_.table.empty() && shared_.has_law()) shared_.complete_law();
    } else if (!file_.empty()) {
      settings_.subject = gate::file_subject(file_);
    }
    if (!junit_name_.empty() && junit_.empty()) throw InputError("--junit-name needs --junit");
    settings_.shipped_tables = shipped_tables_folder();
    inputs_ = gate::input_files(settings_);
    inputs_.push_back(shared_.tolerance_file());
    io::refuse_overwriting({settings_.new_baseline, junit_, html_}, inputs_);
    io::refuse_overwriting({junit_, html_}, {settings_.baseline});
    settings_.options = shared_.defaults();
    gate::refuse_replacing_rows("--junit", junit_, settings_.options);
    gate::refuse_replacing_rows("--html", html_, settings_.options);
    settings_.wants_series = !html_.empty();
    settings_.work = shared_.start();
    settings_.policy = shared_.policy();
    settings_.policy.baseline_factor = factor_;
  }

  [[nodiscard]] gate::Report check_with_progress() const {
    batch::Progress bar(true, "row");
    gate::CheckSettings settings = settings_;
    settings.work.progress = [&bar](std::uint64_t /*done*/, std::uint64_t total) {
      bar.advance(1, 1 / static_cast<double>(total));
    };
    return gate::check(settings);
  }

  [[nodiscard]] double seconds_taken() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
  }

  gate::CheckSettings settings_;
  GateOptions shared_;
  std::optional<Rational> factor_;
  std::string file_, format_, junit_, junit_name_, html_;
  std::vector<std::string> inputs_;
  bool is_junit_written_ = false;
  bool is_html_written_ = false;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

}  // namespace

std::unique_ptr<Command> check_command() { return std::make_unique<CheckCommand>(); }

}  // namespace paretosum::cli
