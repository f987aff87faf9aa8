#pragma once

#include <array>
#include <vector>

#include "gate/subject/subject.hpp"
#include "gate/verdict/finding.hpp"

namespace paretosum::gate {

struct StatusCounts {
  std::array<std::uint64_t, status_count> by_status{};
  std::uint64_t rows = 0;

  void add(Status status) {
    ++by_status.at(static_cast<std::size_t>(status));
    ++rows;
  }
  std::uint64_t operator[](Status status) const { return by_status.at(static_cast<std::size_t>(status)); }
};

/// The rows of one quantity in one region.
struct GroupSummary {
  Quantity quantity = Quantity::cdf;
  /// None for the rows that were not measured: missing, in conflict or uncertified.
  std::optional<Region> region{};
  StatusCounts counts{};
  Errors worst{}, median{};
  /// The worst few that did not pass.
  std::vector<Finding> examples{};
};

/// What to draw of one law and quantity.
struct ErrorSeries {
  struct Dot {
    double x = 0;
    Magnitude relative{}, allowed{};
    Status status = Status::pass;
  };
  struct Level {
    double x = 0;
    Magnitude relative{};
  };

  Finding worst{};
  std::uint64_t rows = 0;
  /// Ascending in x. Of many rows, the worst of each kind in every stretch.
  std::vector<Dot> dots{};
  /// The relative change in the true value when x moves by half a machine epsilon.
  std::vector<Level> envelope{};
};

struct Diagnosis {
  /// Such as `censored-for-truncated`.
  std::string name{};
  std::string text{};
};

struct Report {
  static constexpr std::size_t most_laws = 100;

  /// In words: what was checked, against what, and how closely.
  std::string results{}, reference{}, tolerance{};
  FloatFormat format = double_format;

  /// A case of each of the first few laws, and their number.
  std::vector<io::Case> laws{};
  std::uint64_t law_count = 0;
  /// How the results were read, and then a cases file or a table.
  std::vector<io::Reading> readings{};

  StatusCounts counts{};
  /// Of the rows that failed.
  std::array<std::uint64_t, fault_count> faults{};
  /// Of the false zeros, those where the true value rounds to the least number of the format.
  std::uint64_t zeros_by_one_ulp = 0;
  RunOutcome run{};
  std::optional<Finding> largest_relative{};
  std::vector<GroupSummary> groups{};
  /// Worst first.
  std::vector<Finding> worst{};
  /// Those with a NaN or infinite error, up to a hundred, and their number.
  std::vector<Finding> known_failures{};
  std::uint64_t known_failure_count = 0;
  std::vector<Diagnosis> diagnoses{};
  std::vector<std::string> notes{};
  /// The worst few, and their number.
  std::vector<ErrorSeries> series{};
  std::uint64_t series_count = 0;

  /// Never `known`, and never `pass` without a row.
  [[nodiscard]] Status verdict() const {
    if (!run.failure.empty() || counts.rows == 0) return Status::fail;
    for (const Status status : {Status::fail, Status::uncertified, Status::undecided}) {
      if (counts[status] > 0) return status;
    }
    return Status::pass;
  }
};

}  // namespace paretosum::gate
