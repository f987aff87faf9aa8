#include <fmt/core.h>

#include "gate/summary/evidence.hpp"

namespace paretosum::gate {
namespace {

constexpr int turns_summed = 4;
constexpr int halvings = 14;
constexpr int most_doublings = 40;
constexpr int fewest_wrapped_rows = 4;
/// Below this, an FFT's own rounding hides what it wraps.
constexpr double fft_noise = 1e-13;

bool can_wrap(const io::Case& where) {
  const bool is_plain =
      where.quantity == Quantity::pdf || where.quantity == Quantity::cdf || where.quantity == Quantity::sf;
  return is_plain && where.x.is_finite() && where.x.sign() > 0;
}

/// Wrapping adds to the pdf and the cdf, and takes from the sf.
int wrapping_sign(const io::Case& where) { return where.quantity == Quantity::sf ? -1 : 1; }

double surplus(const Finding& finding) {
  return wrapping_sign(finding.where) * (finding.value_estimate - finding.truth_estimate);
}

/// What the sum modulo `period` adds to the pdf or the cdf at an x below the period. The turns beyond the
/// first few are spread evenly.
Real wrapped_part(const Inquiry& inquiry, const io::Case& where, const Rational& period) {
  const Rational& x = where.x.rational();
  const auto at = [&](Quantity quantity, const Rational& point) {
    return inquiry.value(*where.law, quantity, point);
  };
  const bool is_pdf = where.quantity == Quantity::pdf;
  const Rational middle = is_pdf ? x : x / 2;
  Real part = at(Quantity::sf, period * turns_summed + period / 2 + middle) *
              Real(Rational((is_pdf ? Rational(1) : x) / period), 64_bits);
  for (int turn = 1; turn <= turns_summed; ++turn) {
    const Rational start = period * turn;
    part += is_pdf ? at(Quantity::pdf, start + x) : at(Quantity::sf, start) - at(Quantity::sf, start + x);
  }
  return part;
}

/// The period, beyond `low`, that accounts for the error of `row`.
double fitted_period(const Inquiry& inquiry, const Finding& row, double low) {
  const auto is_too_short = [&](double period) {
    return std::isfinite(period) && wrapped_part(inquiry, row.where, period).estimate() > surplus(row);
  };
  for (int i = 0; i < most_doublings && is_too_short(2 * low); ++i) low *= 2;
  for (int i = 1; i <= halvings; ++i) {
    if (const double longer = low + std::ldexp(low, -i); is_too_short(longer)) low = longer;
  }
  return low;
}

/// Fits a period beyond `low` to `row`, and tries it on the other rows.
std::optional<Suspicion> suspect_period(const Inquiry& inquiry, const Finding& row, double low) {
  try {
    const double period = fitted_period(inquiry, row, low);
    const Evidence evidence =
        inquiry.examine([&](const Inquiry& asking, const io::Case& where) -> std::optional<Real> {
          if (*where.law != *row.where.law || !can_wrap(where) || where.x >= Number::from_double(period))
            return std::nullopt;
          return asking.value(*where.law, where.quantity, where.x) +
                 wrapped_part(asking, where, period) * wrapping_sign(where);
        });
    if (!evidence.convinces() || evidence.fitting < fewest_wrapped_rows ||
        2 * evidence.fitting < evidence.rows())
      return std::nullopt;
    return Suspicion{
        {"fft-wrap-around",
         fmt::format("The results fit an FFT's wrap-around: the mass beyond about {:.3g} comes back from 0 "
                     "({} of {} rows examined). Pad the grid, or tilt the law.",
                     period, evidence.fitting, evidence.rows())},
        evidence};
  } catch (const NotCertified&) {
    return std::nullopt;
  }
}

}  // namespace

std::optional<Suspicion> suspect_wrapping(const Inquiry& inquiry) {
  // Beyond the period the cdf is 1 and the others are 0, so any other row lies within it.
  std::vector<Finding> rows;
  std::ranges::copy_if(inquiry.failed, std::back_inserter(rows), [](const Finding& row) {
    const double end = row.where.quantity == Quantity::cdf ? 1 : 0;
    return can_wrap(row.where) && std::isfinite(row.x_estimate) && std::isfinite(row.value_estimate) &&
           std::abs(row.value_estimate - end) > fft_noise && std::abs(surplus(row)) > fft_noise;
  });
  const auto raised = std::ranges::count_if(rows, [](const Finding& row) { return surplus(row) > 0; });
  if (raised < fewest_wrapped_rows || 3 * raised < 2 * std::ssize(rows)) return std::nullopt;
  const Finding clearest = std::ranges::max(rows, {}, surplus);
  std::erase_if(rows, [&](const Finding& row) { return *row.where.law != *clearest.where.law; });
  const Finding& furthest = *std::ranges::max_element(rows, {}, &Finding::x_estimate);
  // The largest error may be the grid's own, which is least in the tail.
  std::optional<Suspicion> found = suspect_period(inquiry, clearest, furthest.x_estimate);
  if (!found && furthest.x_estimate != clearest.x_estimate && surplus(furthest) > 0)
    found = suspect_period(inquiry, furthest, furthest.x_estimate);
  return found;
}

}  // namespace paretosum::gate
