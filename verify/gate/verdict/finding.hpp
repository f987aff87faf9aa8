#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "gate/verdict/magnitude.hpp"
#include "gate/verdict/region.hpp"
#include "io/cases/case.hpp"

namespace paretosum::gate {

/// From best to worst. `known` is a failure that the baseline records.
enum class Status { pass, known, undecided, uncertified, fail };
inline constexpr std::size_t status_count = 5;

enum class Fault { none, tolerance, regression, zero, wrong_sign, wrong_infinity, nan, missing, conflict };
inline constexpr std::size_t fault_count = 9;

std::string_view name(Status status);
std::string_view name(Fault fault);

/// Each is the largest that the enclosure of the true value permits.
struct Errors {
  Magnitude ulps{}, relative{}, absolute{};
  /// The enclosure is too wide to give their first three digits.
  bool are_loose = false;

  static Errors all(Magnitude size) { return {size, size, size}; }
};

/// The cells under batch::case_header(format), spelled as the case's source has them. None needs quotes.
std::string case_row(const io::Case& where, int format);

/// The verdict on one case.
struct Finding {
  io::Case where{};
  /// Equal just for the cases of one law and quantity, however they are spelled.
  std::string series{};
  /// Where the result stands in its file; 0 if there is none.
  std::uint64_t line = 0;
  std::string value{};
  /// Correctly rounded. Unless a table gave it, it is filled in only for the rows that a report lists.
  std::string truth{};

  Status status = Status::pass;
  Fault fault = Fault::none;
  /// More about the status, as a phrase.
  std::string detail{};
  bool is_recorded = false;
  /// The baseline records a failure here, and the row passes.
  bool repaired = false;
  /// It is a false 0 or has the wrong sign, but is within the limits.
  bool is_noise = false;
  /// It is measured against the pdf's limit from the left.
  bool is_from_left = false;

  /// Set just for the rows that were measured, as is all that follows.
  std::optional<Region> region{};
  Errors errors{};
  /// The largest error that would pass, relative to the true value.
  Magnitude allowed{};
  /// The error over the largest that would pass.
  Magnitude excess{};
  /// Estimates, for plots and diagnoses.
  double x_estimate = 0, value_estimate = 0, truth_estimate = 0;
  /// As in Written.
  int digits = 0;
  std::int64_t last_place = 0;
  /// Of the true value: a few more than the result has, as far as they mattered.
  int digits_to_show = 0;

  [[nodiscard]] bool has_failed() const { return status == Status::fail || status == Status::known; }
  [[nodiscard]] bool is_zero_by_one_ulp() const {
    return fault == Fault::zero && errors.ulps.log10 < std::log10(1.5);
  }
};

/// By status, and then by excess.
bool is_worse(const Finding& a, const Finding& b);

}  // namespace paretosum::gate
