#include "table/make/make_table.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "batch/wording.hpp"
#include "system/quoting.hpp"
#include "table/format/layouts.hpp"
#include "table/format/manifest.hpp"
#include "table/format/sha256.hpp"
#include "table/make/case_rows.hpp"
#include "table/make/simulation.hpp"
#include "table/spec/spec_rows.hpp"

namespace paretosum::table {
namespace {

using namespace batch;

/// A run goes on past rows that cannot be certified, so that a night's work is not lost to one, up to here.
constexpr std::size_t most_failures = 10;

/// The quote is never closed, so that pandas and our own reader refuse the whole file.
constexpr std::string_view cut_short_line = "\"INCOMPLETE TABLE: paretosum stopped here with an error\n";

class TableRun {
 public:
  explicit TableRun(const TableOptions& options)
      : options_(options),
        is_stream_(io::is_stream(options.output)),
        progress_(options.output != "-" || ::isatty(STDOUT_FILENO) == 0, "row") {
    check_output();
    file_.emplace(options.output);
    if (is_spec(options.source)) {
      spec_ = parse_spec(io::read_text_file(options.source), options.source, options.inputs);
      manifest_.spec = spec_->text;
      manifest_.inputs = options.inputs;
    } else {
      io::ReadOptions reading = options.reading;
      reading.inputs = options.inputs.value_or(Inputs::exact);
      reading.inputs_were_given = options.inputs.has_value();
      cases_.emplace(options.source, reading, options.shard, progress_.is_shown(), options.stop);
      if (options.shard) manifest_.cases_sha256 = cases_->digest();
    }
    manifest_.format = spec_ ? spec_->format : cases_->format();
    layout_ = layout_for(options.output, manifest_.format);
    manifest_.digits = options.digits.value_or(spec_ ? spec_->digits : Request{}.digits);
    manifest_.method = name(options.method);
    manifest_.shard = options.shard;
    manifest_.versions = versions();
  }

  void write_stream() {
    try {
      compute_rows();
    } catch (const io::WriteError&) {
      throw;
    } catch (...) {
      if (manifest_.rows > 0) file_->write(cut_short_line);
      file_->commit();
      throw;
    }
    file_->commit();
    if (options_.shard) options_.tell("merge needs each shard's manifest, which only -o NAME.csv writes");
  }

  void write_file() {
    journal_.emplace(journal_path(), manifest_.format, options_.stop);
    try {
      compute_rows();
      if (options_.monte_carlo.value_or(spec_.has_value())) {
        simulate_laws(manifest_, options_.method, options_.threads, *journal_, options_.stop);
      }
      manifest_.sha256 = hash_.hex();
      commit_with_manifest(*file_, options_.output, manifest_);
    } catch (...) {
      progress_.wipe();
      file_.reset();  // on a full disk, this makes room for the journal's last rows
      if (!journal_->is_empty()) {
        options_.tell(
            fmt::format("{} was not written. The finished rows are kept in {}, and the next run resumes",
                        io::printable(options_.output), io::printable(journal_->path())));
      }
      throw;
    }
    journal_->discard();
  }

 private:
  [[nodiscard]] std::string journal_path() const { return options_.output + ".partial"; }

  void check_output() const {
    layout_for(options_.output, 1);  // refuses a bad name before any reading
    if (is_stream_ && options_.monte_carlo.value_or(false)) {
      throw InputError("--monte-carlo needs -o NAME.csv, since its result goes in the manifest");
    }
    if (!is_stream_ && options_.shard && extension_of(options_.output) != ".csv") {
      throw InputError("a shard must be written as CSV, for merge to read, not to " +
                       io::quote(options_.output));
    }
    if (!is_stream_ && io::is_same_file(options_.source, options_.output)) {
      throw InputError("the table would replace its own source, " + io::quote(options_.source));
    }
    io::refuse_overwriting({options_.output}, {options_.source, manifest_path(options_.source)});
    if (is_stream_) return;
    io::refuse_overwriting({options_.output, new_manifest_path(options_.output), journal_path()},
                           {options_.source});
  }

  void compute_rows() {
    Calculator calculator({manifest_.digits, options_.method, layout_->needs_remainder(), options_.stop},
                          manifest_.format, options_.threads, journal_ ? &*journal_ : nullptr, progress_);
    const auto compute = [&](const JobSource& jobs) {
      calculator.compute_rows(jobs, !is_stream_, [this](const Answer& answer) { take(answer); });
    };
    if (spec_) {
      expand_spec(*spec_, options_.shard.value_or(Shard{}), calculator, compute);
    } else {
      compute([&] { return cases_->next(); });
    }
    if (!failures_.empty()) fail();
    put((manifest_.rows == 0 ? layout_->opening() : "") + layout_->closing());
    progress_.wipe();
    remark(calculator.recalled());
  }

  void take(const Answer& answer) {
    if (!answer.failure.empty()) failures_.push_back(answer.failure);
    if (failures_.size() == most_failures) fail();
    if (!failures_.empty()) return;
    text_.clear();
    if (manifest_.rows++ == 0) text_ = layout_->opening();
    layout_->append_row(text_, answer);
    put(text_);
    step_checked_ += answer.certificate.step_check ? 1 : 0;
    total_checked_ += answer.certificate.total_check && !answer.certificate.step_check ? 1 : 0;
    made_exact_ += answer.is_made_exact ? 1 : 0;
    if (is_stream_) {
      flush_now_and_then();
    } else {
      manifest_.laws.add_row(answer.line, manifest_.format, answer.certificate);
    }
  }

  /// So that slow rows show as they come.
  void flush_now_and_then() {
    const auto now = std::chrono::steady_clock::now();
    if (now < last_flush_ + std::chrono::milliseconds(200)) return;
    file_->sync();
    last_flush_ = now;
  }

  void put(std::string_view text) {
    file_->write(text);
    if (!is_stream_) hash_.add(text);
  }

  [[noreturn]] void fail() const {
    std::string message = (failures_.size() == most_failures ? "at least " : "") +
                          counted(failures_.size(), "row") + " could not be certified:";
    for (const std::string& failure : failures_) message += "\n  " + failure;
    throw NotCertified(message);
  }

  void remark(std::uint64_t recalled) const {
    if (cases_) std::ranges::for_each(cases_->account(), options_.tell);
    const auto tell_of = [this](std::uint64_t rows, const char* before, const char* after) {
      if (rows > 0) options_.tell(before + counted(rows, "row") + after);
    };
    tell_of(recalled, "resumed with ", " from an earlier run");
    tell_of(step_checked_, "convolution is too costly for ", ", so the step check took its place");
    tell_of(total_checked_, "convolution is out of reach for ",
            ": inversion alone computed them, and its cdf and sf were checked to add up to 1");
    tell_of(
        made_exact_, "in ",
        " a converted parameter is no double, so the binary64 inputs are written out in full, as exact ones");
    if (const std::string warning = layout_->warning(); !warning.empty()) options_.tell(warning);
  }

  const TableOptions& options_;
  std::unique_ptr<Layout> layout_;
  bool is_stream_;
  Progress progress_;
  std::optional<Spec> spec_;
  std::optional<CaseRows> cases_;
  std::optional<io::AtomicFile> file_;
  std::optional<Journal> journal_;
  Manifest manifest_;
  Sha256 hash_;
  std::string text_;
  std::vector<std::string> failures_;
  std::uint64_t step_checked_ = 0, total_checked_ = 0, made_exact_ = 0;
  std::chrono::steady_clock::time_point last_flush_ = std::chrono::steady_clock::now();
};

}  // namespace

bool is_spec(const std::string& source) { return extension_of(source) == ".toml"; }

void make_table(const TableOptions& options) {
  TableRun run(options);
  if (io::is_stream(options.output)) {
    run.write_stream();
  } else {
    run.write_file();
  }
}

}  // namespace paretosum::table
