#include "table/audit/audit.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <random>

#include "batch/row_map.hpp"
#include "batch/wording.hpp"
#include "paretosum/limits.hpp"
#include "system/quoting.hpp"
#include "table/audit/audit_rows.hpp"
#include "table/format/manifest.hpp"
#include "table/make/case_rows.hpp"
#include "table/spec/spec_rows.hpp"

namespace paretosum::table {
namespace {

using namespace batch;

struct RowOutcome {
  std::string complaint{};
  bool is_certified = true;
};

class Audit {
 public:
  Audit(const std::string& path, const AuditOptions& options)
      : path_(path), name_(path == "-" ? "standard input" : io::printable(path)), options_(options) {}

  AuditVerdict run() {
    if (!io::is_stream(path_)) digest_ = digest_table(path_, options_.stop);
    if (!io::is_stream(path_) && file_exists(manifest_path(path_))) check_manifest();
    try {
      recompute_rows();
      if (rows_ == 0 && !(manifest_ && manifest_->shard)) fault(name_ + " has no rows");
      if (manifest_) check_counts();
      if (manifest_ && manifest_->spec) check_spec();
    } catch (const InputError& error) {
      if (!manifest_ && faults_ == 0) throw;
      fault(error.what());
    }
    return conclude();
  }

 private:
  void say(const std::string& line) {
    progress_.wipe();
    options_.report(line);
  }

  void fault(const std::string& line) {
    ++faults_;
    say(line);
  }

  void check_manifest() {
    const std::string path = manifest_path(path_);
    try {
      manifest_ = read_manifest(path);
    } catch (const InputError& error) {
      fault(error.what());
      return;
    }
    if (!manifest_->is_unedited) {
      fault(io::printable(path) + " has been edited: its contents do not match its own checksum");
    }
    if (manifest_->sha256 == digest_.as_saved) return;
    if (manifest_->sha256 == digest_.restored) {
      say(name_ +
          ": only the line ends were converted, to CRLF; with LF the checksum is right. To keep git from "
          "converting them, put `*.csv -text` in .gitattributes");
    } else {
      fault(fmt::format("{} fails its checksum: the SHA-256 is {}, and the manifest has {}", name_,
                        digest_.as_saved, io::printable(manifest_->sha256)));
    }
  }

  /// An edited manifest would otherwise put the blame on every row.
  [[nodiscard]] int digits_for(const StatedRow& stated) const {
    if (manifest_ && manifest_->is_unedited) return manifest_->digits;
    return stated.value.digits > 0 ? std::min(stated.value.digits, limits::digits) : Request{}.digits;
  }

  /// Unreadable text ends the rows, and is reported after those before it.
  std::optional<StatedRow> next_row(StatedRows& rows) {
    std::optional<StatedRow> stated;
    try {
      stated = rows.next();
    } catch (const InputError&) {
      unreadable_ = std::current_exception();
    }
    if (!stated) return std::nullopt;
    if (rows_++ % 1024 == 0) options_.stop.check();
    if (stated->value.digits > 0) {
      fewest_digits_ = std::min(fewest_digits_, stated->value.digits);
      most_digits_ = std::max(most_digits_, stated->value.digits);
    }
    if (manifest_) laws_.add_row(case_text(stated->row, manifest_->format), manifest_->format, {});
    account_.add(stated->row);
    return stated;
  }

  /// Reservoir sampling, by a generator whose every output the C++ standard fixes.
  std::vector<StatedRow> draw_sample(StatedRows& rows, std::uint64_t size) {
    std::mt19937_64 random(options_.seed);
    std::vector<StatedRow> sample;
    while (std::optional<StatedRow> stated = next_row(rows)) {
      if (sample.size() < size) {
        sample.push_back(std::move(*stated));
      } else if (const std::uint64_t slot = random() % rows_; slot < size) {
        sample[slot] = std::move(*stated);
      }
    }
    std::ranges::stable_sort(sample, {}, [](const StatedRow& stated) { return stated.row.place.line; });
    return sample;
  }

  RowOutcome recompute(const StatedRow& stated, const Evaluator& evaluator) {
    options_.stop.check();
    RowOutcome outcome;
    try {
      const Request request{.digits = digits_for(stated), .method = options_.method, .stop = options_.stop};
      outcome.complaint = difference(stated, evaluator.evaluate(stated.row.quantity, stated.row.x, request));
    } catch (const Stopped&) {
      throw;
    } catch (const NotCertified& error) {
      outcome = {fmt::format("{} could not be recomputed: {}", to_string(stated.line()), error.what()),
                 false};
    } catch (const InputError& error) {
      outcome.complaint = fmt::format("{}: {}", to_string(stated.row.place), error.what());
    }
    const std::uint64_t total = std::min(options_.sample.value_or(digest_.lines), digest_.lines);
    progress_.advance(1, total > 0 ? 1 / static_cast<double>(total) : 0);
    return outcome;
  }

  void tally(const RowOutcome& outcome) {
    if (!outcome.is_certified) {
      ++uncertified_;
      say(outcome.complaint);
      return;
    }
    ++recomputed_;
    if (outcome.complaint.empty()) return;
    ++differing_;
    fault(outcome.complaint);
  }

  void recompute_rows() {
    StatedRows rows(path_, options_.reading, options_.stop);
    std::vector<StatedRow> sample =
        options_.sample ? draw_sample(rows, *options_.sample) : std::vector<StatedRow>{};
    std::size_t taken = 0;
    const auto read = [&]() -> std::optional<StatedRow> {
      if (!options_.sample) return next_row(rows);
      return taken < sample.size() ? std::optional(std::move(sample[taken++])) : std::nullopt;
    };
    const int digits = manifest_ ? manifest_->digits : Request{}.digits;
    EvaluatorCache cache(digits);
    map_rows<StatedRow, RowOutcome>(
        {.read = read,
         .law = [](const StatedRow& stated) -> const Law& { return *stated.row.law; },
         .work = [&](const StatedRow& stated,
                     const Evaluator& evaluator) { return recompute(stated, evaluator); },
         .write = [&](StatedRow& /*stated*/, RowOutcome& outcome) { tally(outcome); }},
        cache, {.threads = options_.threads, .window = window_for_digits(digits) / 2});
    if (unreadable_) std::rethrow_exception(unreadable_);
    progress_.wipe();
    std::ranges::for_each(account_.sentences(rows.reader()), options_.tell);
  }

  void check_counts() {
    const auto is_same = [](const LawRecord& a, const LawRecord& b) {
      return a.law == b.law && a.rows == b.rows;
    };
    if (rows_ != manifest_->rows) {
      fault(
          fmt::format("{} has {}, and the manifest says {}", name_, counted(rows_, "row"), manifest_->rows));
    } else if (!std::ranges::equal(laws_.all(), manifest_->laws.all(), is_same)) {
      fault(name_ + " does not hold the laws that the manifest lists, with as many rows for each");
    }
    if (most_digits_ > 0 && (fewest_digits_ != manifest_->digits || most_digits_ != manifest_->digits)) {
      fault(fmt::format("{} shows {}, and the manifest says {}", name_, digits_shown(), manifest_->digits));
    }
  }

  void check_spec() {
    const Spec spec = parse_spec(*manifest_->spec, "the manifest's spec", manifest_->inputs);
    // Choosing the points can cost more than all the rows, and matching checksums already vouch for them.
    if (options_.sample && faults_ == 0 && needs_probes(spec)) return;
    progress_.wipe();
    Progress unseen(false, "row");
    Calculator calculator({.method = options_.method, .stop = options_.stop}, spec.format, options_.threads,
                          nullptr, unseen);
    Alignment alignment(path_, options_.reading, options_.stop,
                        [this](const std::string& line) { fault(line); });
    expand_spec(spec, manifest_->shard.value_or(Shard{}), calculator, [&](const JobSource& jobs) {
      while (const std::optional<Job> job = jobs()) {
        options_.stop.check();
        alignment.expect(job->whole());
      }
    });
    alignment.finish();
    is_spec_checked_ = true;
  }

  [[nodiscard]] std::string digits_shown() const {
    const std::string most = counted(most_digits_, "digit");
    return fewest_digits_ >= most_digits_ ? most : fmt::format("{} to {}", fewest_digits_, most);
  }

  AuditVerdict conclude() {
    std::string scope = recomputed_ == rows_ ? "" : std::to_string(recomputed_) + " of ";
    scope += counted(rows_, "row") + " recomputed";
    if (most_digits_ > 0) scope += " at " + digits_shown();
    if (options_.sample) scope += fmt::format(" (seed {})", options_.seed);
    if (faults_ > 0) {
      say(fmt::format("FAILED {}: {}; {}, with {} differing", name_, counted(faults_, "fault"), scope,
                      differing_ > 0 ? std::to_string(differing_) : "none"));
      return AuditVerdict::failed;
    }
    if (uncertified_ > 0) {
      say(fmt::format("UNDECIDED {}: {} could not be certified; {}", name_, counted(uncertified_, "row"),
                      scope));
      return AuditVerdict::uncertified;
    }
    const char* checked =
        is_spec_checked_ ? "checksum, manifest and spec agree" : "checksum and manifest agree";
    say(fmt::format("ok {}: {}; {}", name_, scope,
                    manifest_ ? checked : "no manifest, so a lost row would not show"));
    return AuditVerdict::passed;
  }

  const std::string& path_;
  std::string name_;
  const AuditOptions& options_;
  Progress progress_{true, "row"};
  Account account_;
  TableDigest digest_;
  std::optional<Manifest> manifest_;
  LawRecords laws_;
  std::exception_ptr unreadable_;
  std::uint64_t rows_ = 0, recomputed_ = 0, differing_ = 0, uncertified_ = 0, faults_ = 0;
  int fewest_digits_ = limits::digits, most_digits_ = 0;
  bool is_spec_checked_ = false;
};

}  // namespace

AuditVerdict audit_table(const std::string& path, const AuditOptions& options) {
  const std::string extension = extension_of(path);
  if (extension == ".h" || extension == ".hpp" || extension == ".toml" || path.ends_with(".manifest.json")) {
    throw InputError("audit reads a table in CSV or JSON, which " + io::quote(path) + " is not");
  }
  return Audit(path, options).run();
}

}  // namespace paretosum::table
