#pragma once

#include <atomic>
#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "batch/evaluator_cache.hpp"
#include "batch/progress.hpp"
#include "io/cases/case.hpp"
#include "table/make/journal.hpp"
#include "table/spec/point_list.hpp"

namespace paretosum::table {

/// A row to compute.
struct Job {
  /// Without its x where `points` is set: making a point is work too, and is left to the threads.
  io::Case row{};
  std::shared_ptr<const PointList> points{};
  std::uint64_t index = 0;
  /// Its part of the whole run, for the progress bar.
  double share = 0;

  /// The row with its point.
  [[nodiscard]] io::Case whole() const;
};

/// The cells of a table's line that decide the value.
std::string case_text(const io::Case& row, int format);

using JobSource = std::function<std::optional<Job>()>;

struct Answer {
  /// A line of a golden table, without its end.
  std::string line{};
  double remainder = 0;
  Certificate certificate{};
  /// Whether the line holds binary64 inputs as exact numbers, since converting them gave one that is no
  /// double.
  bool is_made_exact = false;
  /// If not empty, the row could not be certified: this names it and says why.
  std::string failure{};
};

/// Computes rows on all threads, through the journal if there is one.
class Calculator {
 public:
  Calculator(const Request& request, int format, int threads, Journal* journal, batch::Progress& progress)
      : request_(request),
        format_(format),
        threads_(threads),
        journal_(journal),
        progress_(progress),
        cache_(request.digits) {}

  /// Gives each job's answer to `take`, in order. With `carry_on`, a row that cannot be certified has a
  /// `failure`; without, it throws NotCertified.
  void compute_rows(const JobSource& jobs, bool carry_on, const std::function<void(const Answer&)>& take);
  /// The values of the jobs, correctly rounded to `probe_digits`.
  std::vector<Number> compute_probes(const JobSource& jobs);

  [[nodiscard]] int threads() const { return threads_; }
  /// How many rows came from the journal.
  [[nodiscard]] std::uint64_t recalled() const { return recalled_; }

 private:
  enum class Purpose { probe, row, row_or_failure };

  void compute(const JobSource& jobs, const Request& request, Purpose purpose,
               const std::function<void(const Answer&)>& take);
  Answer answer(const io::Case& row, double share, const Evaluator& evaluator, const Request& request,
                Purpose purpose);

  Request request_;
  int format_, threads_;
  Journal* journal_;
  batch::Progress& progress_;
  batch::EvaluatorCache cache_;
  std::atomic<std::uint64_t> recalled_ = 0;
};

/// For work that only guides or guards the rows. A named method is still the only one that runs.
inline Method cheapest_allowed(Method method) { return method == Method::both ? Method::automatic : method; }

}  // namespace paretosum::table
