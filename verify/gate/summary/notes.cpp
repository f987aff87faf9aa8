#include "gate/summary/notes.hpp"

#include <fmt/core.h>

namespace paretosum::gate {
namespace {

/// Whether x is no end of the support, but may be what other code computes for one.
bool is_rounded_end(const io::Case& where) {
  if (info(where.quantity).argument != QuantityInfo::Argument::point || !where.x.is_finite()) return false;
  const auto is_beside = [&](const Number& end) {
    constexpr int same_bits = 50;
    return end.is_finite() && end != where.x &&
           abs(where.x.rational() - end.rational()) <= abs(end.rational()) >> same_bits;
  };
  return is_beside(Number(where.law->lower_end())) || is_beside(where.law->upper_end());
}

}  // namespace

void Notes::add(const Finding& finding) {
  constexpr Magnitude rounding_noise{-9};
  repaired_ += finding.repaired ? 1 : 0;
  unrecorded_ += has_baseline_ && !finding.is_recorded ? 1 : 0;
  if (finding.status == Status::fail &&
      (finding.fault == Fault::zero || finding.fault == Fault::wrong_sign)) {
    if (finding.is_noise) {
      ++noise_;
    } else if (finding.errors.absolute < rounding_noise) {
      ++small_noise_;
    }
  }
  const io::Case& where = finding.where;
  at_rounded_end_ += finding.status == Status::fail && finding.region && is_rounded_end(where) ? 1 : 0;
  const double zero = info(where.quantity).is_logarithm() ? -HUGE_VAL : 0;
  if (info(where.quantity).base != Quantity::pdf || !finding.region || finding.value_estimate != zero) return;
  if (finding.is_from_left && where.x == Number(where.law->lower_end())) zero_at_start_ = finding.series;
  if (finding.series == zero_at_start_ && where.law->is_bounded() && where.x == where.law->upper_end())
    ++zero_at_both_ends_;
}

void Notes::finish(const Ledger::Counts& matched, Report& report) const {
  const auto note = [&report](std::uint64_t count, std::string_view text) {
    if (count > 0) report.notes.push_back(fmt::format(fmt::runtime(text), count));
  };
  const auto failures = [&report](Fault fault) { return report.faults.at(static_cast<std::size_t>(fault)); };
  note(matched.repeated, "Results that repeat another, and count once: {}.");
  note(matched.unwanted, "Results that match no row asked for, and were not checked: {}.");
  note(has_table_ ? failures(Fault::missing) : 0,
       "To check only part of a table, select its rows with --quantity and the law's options.");
  note(
      matched.borrowed,
      "Results for other inputs than their row's, one exact and the other its double: {}. Each was judged by "
      "a reference computed for its own inputs. If your code takes its inputs exactly, give --inputs exact.");
  note(failures(Fault::tolerance) > 0 ? matched.beyond_doubles : 0,
       "Rows with an exact input that no double holds: {}. For code that takes doubles, their errors include "
       "the rounding of its inputs. A table made with --inputs binary64 avoids that, unless a parameter is "
       "converted, as a cover is to tau.");
  note(noise_,
       "Rows within the limits that fail as a false 0 or a wrong sign: {}. With --allow-noise they pass.");
  note(small_noise_,
       "False zeros and wrong signs with an error below 1e-9: {}. If your method has only absolute accuracy, "
       "as an FFT has, give an --atol that covers them, and --allow-noise.");
  note(zero_at_both_ends_,
       "The pdf is 0 at both ends of the support. Each 0 passes as the limit from outside, but SciPy and R "
       "give the density at both ends, so a sample at an end has no likelihood in your code.");
  note(at_rounded_end_,
       "Rows that fail within a few ulps of an end of the support: {}. If your code rounds that end, it sees "
       "such a point elsewhere than we do.");
  note(repaired_, "Known failures that now pass: {}. Write the baseline again to keep them so.");
  note(unrecorded_, "Rows that the baseline lacks, and the tolerance alone judges: {}.");
  note(matched.unasked, "Rows of the baseline that this run did not ask for, and did not check: {}.");
}

}  // namespace paretosum::gate
