#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "crosscheck/enclosures.hpp"
#include "io/cases/law_writing.hpp"
#include "report/chart/window.hpp"
#include "report/crosscheck/crosscheck_report.hpp"
#include "report/value_text.hpp"

namespace paretosum::report {
namespace {

using crosscheck::Comparison;
using crosscheck::Crosscheck;

/// log10 of the most by which the methods may differ, relatively; of the enclosure's width where only
/// inversion ran; and infinite where it gave nothing.
double log_difference(const Comparison& row) {
  if (!row.inversion) return HUGE_VAL;
  return -crosscheck::digits_in_common(row.inversion->enclosure,
                                       row.convolution.value_or(*row.inversion).enclosure);
}

bool comparison_failed(const Comparison& row) {
  return row.outcome == Comparison::Outcome::disagree || row.outcome == Comparison::Outcome::not_certified;
}

/// Logarithmic, from the lower end, where a heavy tail would squeeze the body into one pixel.
Window window_around_points(const Crosscheck& result) {
  const std::vector<Comparison>& rows = result.comparisons;
  const Rational lower = result.law.lower_end();
  const auto inside =
      std::find_if(rows.begin(), rows.end(), [&](const Comparison& row) { return row.x > lower; });
  if (inside == rows.end()) return linear_window(lower - 1, lower + 1);
  const Rational first = inside->x - lower, last = rows.back().x - lower;
  const auto body =
      std::find_if(inside, rows.end(), [](const Comparison& row) { return row.quantity == Quantity::sf; });
  if (body != rows.end() && last > 100 * (body->x - lower)) {
    const Rational least(1e-300), greatest(1e300);
    return {lower + std::clamp<Rational>(first / 2, least, greatest / 4),
            lower + std::clamp<Rational>(last * 2, least * 4, greatest), lower, true};
  }
  const Rational margin = (last == first ? first : Rational(last - first)) / 30;
  return linear_window(lower + first - margin, lower + last + margin);
}

Chart chart_over(const Window& window, const Law& law) {
  return {.x = window.axis(), .rules = knot_coordinates(law, window), .rules_label = "knots"};
}

/// How far a change of x in its last digit would move the cdf or the sf. Each is followed by the pdf at its
/// x.
Series condition_envelope(const Crosscheck& result, const Window& window) {
  Series envelope{"tolerance \u00d7 condition number", Mark::dotted, Colour::black};
  for (std::size_t i = 0; i + 1 < result.comparisons.size(); i += 2) {
    const Comparison &side = result.comparisons[i], &density = result.comparisons[i + 1];
    if (!side.inversion || !density.inversion) continue;
    const double log_condition = crosscheck::log10_estimate(rounded(side.x, {.digits = 3}).enclosure) +
                                 crosscheck::log10_estimate(density.inversion->enclosure) -
                                 crosscheck::log10_estimate(side.inversion->enclosure);
    envelope.points.push_back(
        {window.clamped_coordinate(side.x), 1 - result.digits + std::max(0.0, log_condition)});
  }
  return envelope;
}

Chart difference_chart(const Crosscheck& result, const Window& window) {
  Chart chart = chart_over(window, result.law);
  chart.y.label = "log\u2081\u2080 of the relative difference";
  const double tolerance = 1 - result.digits;
  Series envelope = condition_envelope(result, window);
  double bottom = tolerance, top = tolerance;
  for (const Point& point : envelope.points) top = std::max(top, point.y);
  for (const Comparison& row : result.comparisons) {
    if (const double y = log_difference(row); std::isfinite(y)) {
      bottom = std::min(bottom, y);
      top = std::max(top, y);
    }
  }
  const double beyond = std::max(1.0, (top - bottom) / 10);
  Series sides{"cdf or sf", Mark::dots, Colour::blue}, densities{"pdf", Mark::triangles, Colour::green};
  Series exact{"exactly equal (at the bottom)", Mark::squares, Colour::grey};
  Series failed{"disagree, or no value (at the top)", Mark::crosses, Colour::vermilion};
  for (const Comparison& row : result.comparisons) {
    const double y = log_difference(row);
    Series& usual = row.quantity == Quantity::pdf ? densities : sides;
    Series& series = comparison_failed(row) ? failed : (std::isinf(y) ? exact : usual);
    series.points.push_back({window.clamped_coordinate(row.x), std::clamp(y, bottom - beyond, top + beyond)});
  }
  const Series line{
      "tolerance", Mark::dashed, Colour::orange, {{*chart.x.low, tolerance}, {*chart.x.high, tolerance}}};
  chart.series = {line, envelope, sides, densities, exact, failed};
  return chart;
}

Chart simulation_chart(const Crosscheck& result, const Window& window) {
  Chart chart = chart_over(window, result.law);
  chart.y.label = "empirical cdf \u2212 proved cdf";
  const double band = result.simulation.band, left = *chart.x.low, right = *chart.x.high;
  Series inside{"inside the band", Mark::dots, Colour::blue},
      outside{"outside", Mark::crosses, Colour::vermilion};
  for (const crosscheck::Frequency& frequency : result.simulation.frequencies) {
    (std::abs(frequency.gap) <= band ? inside : outside)
        .points.push_back({window.clamped_coordinate(frequency.x), frequency.gap});
  }
  chart.series = {{"allowed band",
                   Mark::polygon,
                   Colour::sky,
                   {{left, -band}, {right, -band}, {right, band}, {left, band}}},
                  inside,
                  outside};
  return chart;
}

std::string difference_text(double logarithm) {
  if (std::isinf(logarithm)) return logarithm < 0 ? "0" : "no value";
  const double exponent = std::floor(logarithm + 0.002);  // so that the first digit never rounds up to 10
  return fmt::format("{:.1f}e{}", std::pow(10, logarithm - exponent), static_cast<long>(exponent));
}

void add_region_table(Page& page, const Crosscheck& result) {
  using crosscheck::Stratum;
  std::vector<Row> rows;
  for (const Stratum region : {Stratum::left_tail, Stratum::body, Stratum::knot, Stratum::right_tail}) {
    int count = 0, failures = 0;
    double worst = -HUGE_VAL;
    for (const Comparison& row : result.comparisons) {
      if (row.region != region) continue;
      ++count;
      failures += comparison_failed(row) || (row.estimate && !row.estimate->within_band) ? 1 : 0;
      worst = std::max(worst, log_difference(row));
    }
    if (count == 0) continue;
    rows.push_back(
        {{std::string(name(region)), std::to_string(count), std::to_string(failures), difference_text(worst)},
         failures > 0});
  }
  constexpr Column::Kind number = Column::Kind::number;
  page.heading("By region");
  page.table({{"region"}, {"values", number}, {"failed", number}, {"worst difference", number}}, rows);
}

void add_worst_rows(Page& page, const Crosscheck& result) {
  constexpr std::size_t shown = 3;
  std::vector<Comparison> worst = result.comparisons;
  const auto badness = [](const Comparison& row) {
    return std::pair(comparison_failed(row), log_difference(row));
  };
  std::stable_sort(worst.begin(), worst.end(),
                   [&](const Comparison& a, const Comparison& b) { return badness(a) > badness(b); });
  worst.resize(std::min(worst.size(), shown));
  std::vector<Row> rows;
  rows.reserve(worst.size());
  for (const Comparison& row : worst) {
    const std::string command = io::eval_command(cells_of(result.law), row.quantity, to_string(row.x),
                                                 {.digits = result.digits, .method = Method::both});
    rows.push_back({{difference_text(log_difference(row)), command}, comparison_failed(row)});
  }
  page.heading("Worst rows");
  page.table({{"difference", Column::Kind::number}, {"to reproduce", Column::Kind::code}}, rows);
}

void add_all_rows(Page& page, const Crosscheck& result) {
  std::vector<Column> columns;
  for (const std::string& heading : comparison_headings()) columns.push_back({heading});
  std::vector<Row> rows;
  rows.reserve(result.comparisons.size());
  for (const Comparison& row : result.comparisons) {
    rows.push_back(
        {comparison_cells(row), comparison_failed(row) || (row.estimate && !row.estimate->within_band)});
  }
  page.heading("All rows");
  page.table(columns, rows);
  for (const std::string& problem : comparison_problems(result)) page.paragraph(problem);
}

Verdict page_verdict(crosscheck::Verdict verdict) {
  if (verdict == crosscheck::Verdict::incomplete) return Verdict::undecided;
  return verdict == crosscheck::Verdict::agree ? Verdict::passed : Verdict::failed;
}

}  // namespace

Page crosscheck_page(const Crosscheck& result) {
  Page page("paretosum crosscheck");
  page.verdict(page_verdict(result.verdict()), crosscheck_verdict_word(result.verdict()),
               verdict_sentence(result) + ".");
  page.facts({{"Law", io::law_sentence(cells_of(result.law))}, {"Digits", std::to_string(result.digits)}});
  for (const std::string& sentence : result.left_out) page.paragraph(sentence);

  const Window window = window_around_points(result);
  page.heading("Inversion against convolution");
  page.chart(difference_chart(result, window),
             "The most by which the two enclosures differ; where inversion ran alone, the width of its own. "
             "The tolerance is "
             "a unit in the last digit. The dotted line shows how far such a change in x would move the cdf "
             "or the sf.");
  if (result.simulation.outcome != crosscheck::MonteCarloCheck::Outcome::skipped) {
    page.heading("Monte Carlo");
    page.paragraph(summary(result.simulation));
    page.chart(simulation_chart(result, window),
               "The simulated cdf less the proved one, in the Dvoretzky-Kiefer-Wolfowitz band.");
  }
  add_region_table(page, result);
  add_worst_rows(page, result);
  add_all_rows(page, result);
  return page;
}

}  // namespace paretosum::report
