#pragma once

#include <optional>
#include <string>
#include <vector>

#include "crosscheck/monte_carlo.hpp"
#include "paretosum/law.hpp"
#include "report/chart/chart.hpp"

namespace paretosum::report {

struct PlotRequest {
  /// At least one, and at most `most_plotted_laws`.
  std::vector<Law> laws{};
  /// The pdf, the cdf, the sf, the quantile or the isf.
  Quantity quantity = Quantity::pdf;
  bool log_x = false, log_y = false;
  std::optional<Rational> from{}, to{}, bottom{}, top{};
  /// In place of the laws' parameters.
  std::string title{};
  bool histogram = false, unbounded = false, components = false;
  /// For the histogram. Its method, threads and Stop serve all the work.
  crosscheck::MonteCarloSettings simulation{};
  /// The axes are to be exchanged, so a message must name the other pair of options.
  bool is_turned = false;

  [[nodiscard]] std::string window_options() const {
    return is_turned ? "--bottom and --top" : "--from and --to";
  }
  [[nodiscard]] std::string height_options() const {
    return is_turned ? "--from and --to" : "--bottom and --top";
  }
};

/// As many as there are colours that all readers can tell apart.
inline constexpr std::size_t most_plotted_laws = 6;

/// Throws InputError for a request that cannot be drawn, and NotCertified.
Chart plot_chart(const PlotRequest& request);

}  // namespace paretosum::report
