#include <fmt/core.h>

#include <algorithm>

#include "batch/auto_points.hpp"
#include "io/cases/law_writing.hpp"
#include "report/chart/window.hpp"
#include "report/gate/gate_report.hpp"
#include "report/gate/gate_words.hpp"

namespace paretosum::report {
namespace {

using ErrorDot = gate::ErrorSeries::Dot;

std::string power_of_ten_text(double power) { return power == 0 ? "1" : fmt::format("1e{:.0f}", power); }

/// Heights are powers of ten, with a lane below for no error, and lanes above for those off the scale.
class ErrorScale {
 public:
  explicit ErrorScale(const gate::ErrorSeries& series) {
    std::vector<double> errors;
    std::vector<double> limits;
    for (const ErrorDot& dot : series.dots) {
      if (std::isfinite(dot.relative.log10)) errors.push_back(dot.relative.log10);
      if (std::isfinite(dot.allowed.log10)) limits.push_back(dot.allowed.log10);
    }
    std::sort(limits.begin(), limits.end());
    const double limit =
        limits.empty() ? usual_limit : std::min(limits[limits.size() / 2], largest_shown - 1);
    double low = limit - 1;
    double high = limit + 1;
    for (const double error : errors) {
      low = std::min(low, std::max(error, std::min(limit - 4, smallest_shown)));
      high = std::max(high, std::min(error, largest_shown));
    }
    low = std::min(low, usual_limit - 1);
    step_ = std::max(1.0, std::ceil((high - low) / 7));
    low_ = std::floor(low / step_) * step_;
    high_ = std::ceil(high / step_) * step_;
    has_huge_ = std::any_of(errors.begin(), errors.end(), [this](double error) { return error > high_; });
    has_tiny_ = std::any_of(errors.begin(), errors.end(), [this](double error) { return error < low_; });
    has_unmeasurable_ = std::any_of(series.dots.begin(), series.dots.end(),
                                    [](const ErrorDot& dot) { return !dot.relative.is_finite(); });
  }

  [[nodiscard]] double height(gate::Magnitude error) const {
    if (!error.is_finite()) return top_lane();
    if (error.log10 < low_) return low_ - step_;
    return error.log10 > high_ ? high_ + step_ : error.log10;
  }
  [[nodiscard]] double clamped(gate::Magnitude level) const { return std::clamp(level.log10, low_, high_); }
  [[nodiscard]] double floor() const { return low_; }

  [[nodiscard]] Axis axis() const {
    Axis axis{"relative error", false, low_ - 1.5 * step_, top_lane() + step_ / 2};
    axis.ticks.push_back({low_ - step_, has_tiny_ ? "less" : "0"});
    for (long i = 0; low_ + static_cast<double>(i) * step_ <= high_; ++i) {
      const double power = low_ + static_cast<double>(i) * step_;
      axis.ticks.push_back({power, power_of_ten_text(power)});
    }
    if (has_huge_) axis.ticks.push_back({high_ + step_, "more"});
    if (has_unmeasurable_) axis.ticks.push_back({top_lane(), "NaN, inf"});
    return axis;
  }

 private:
  static constexpr double usual_limit = -16;
  static constexpr double smallest_shown = -19;
  static constexpr double largest_shown = 3;

  [[nodiscard]] double top_lane() const {
    return high_ + step_ * ((has_huge_ ? 1 : 0) + (has_unmeasurable_ ? 1 : 0));
  }

  double low_ = 0, high_ = 0, step_ = 1;
  bool has_huge_ = false, has_tiny_ = false, has_unmeasurable_ = false;
};

/// Spans the points in and near the support, on a log axis where a linear one would crowd most together.
Window point_window(const gate::ErrorSeries& series, const Law& law) {
  constexpr double farthest = 1e300;
  const Quantity quantity = series.worst.where.quantity;
  const bool is_amount = batch::takes_amount(quantity);
  const double lower_end = nearest_double(law.lower_end());
  const double upper_end = nearest_double(law.upper_end());
  const double margin = std::isfinite(upper_end) ? (upper_end - lower_end) / 4 : nearest_double(law.beta());
  std::vector<double> xs;
  for (const ErrorDot& dot : series.dots) {
    const bool is_far_outside = is_amount && (dot.x < lower_end - margin || dot.x > upper_end + margin);
    if (std::isfinite(dot.x) && !is_far_outside) xs.push_back(std::clamp(dot.x, -farthest, farthest));
  }
  if (xs.empty()) xs.push_back(is_amount ? std::clamp(lower_end, -farthest, farthest) : 0.0);

  const auto positive = std::upper_bound(xs.begin(), xs.end(), 1 / farthest);
  const auto positives = xs.end() - positive;
  const auto crowded = std::upper_bound(positive, xs.end(), xs.back() / 100) - positive;
  if (2 * static_cast<std::size_t>(positives) > xs.size() && 5 * crowded >= positives) {
    const double low = std::max(*positive, positive[positives / 2] * 1e-12);
    const double room = std::pow(10.0, (std::log10(xs.back()) - std::log10(low)) / 100);
    return {low / room, xs.back() * room, 0, true};
  }
  const Rational from(xs.front());
  const Rational to(xs.back());
  const Rational room =
      from == to ? Rational(abs(from) / 2 + (from == 0 ? 1 : 0)) : Rational((to - from) / 50);
  return linear_window(from - room, to + room);
}

/// A few powers of ten, where a log axis is too long for the plotter's own.
std::vector<Tick> decade_ticks(const Axis& axis) {
  const auto first = static_cast<int>(std::ceil(std::log10(*axis.low)));
  const auto last = static_cast<int>(std::floor(std::log10(*axis.high)));
  const int step = ((last - first) / 40 + 1) * 10;
  std::vector<Tick> ticks;
  for (int power = first; power <= last && last - first >= 20; ++power) {
    if (power % step == 0) ticks.push_back({std::pow(10.0, power), power_of_ten_text(power)});
  }
  return ticks;
}

class ErrorChart {
 public:
  ErrorChart(const gate::ErrorSeries& series, const Law& law)
      : series_(series), scale_(series), window_(point_window(series, law)) {
    const io::Case& where = series.worst.where;
    chart_.x = window_.axis();
    if (window_.log) chart_.x.ticks = decade_ticks(chart_.x);
    chart_.y = scale_.axis();
    if (batch::takes_amount(where.quantity)) chart_.rules = knot_coordinates(law, window_);
    if (!chart_.rules.empty()) chart_.rules_label = "knots";
    chart_.title = name(where.quantity);
    add_envelope();
    add_tolerance();
    add_dots();
  }

  [[nodiscard]] const Chart& chart() const { return chart_; }

  [[nodiscard]] std::string caption() const {
    const io::Case& where = series_.worst.where;
    std::string text =
        fmt::format("{} ({}): {} row{}", name(where.quantity), io::law_sentence(*where.law_text),
                    series_.rows, series_.rows == 1 ? "" : "s");
    if (series_.dots.size() < series_.rows) text += ", of which the worst in each stretch of x are drawn";
    text += ". The shade is the condition number's envelope: the error that rounding x alone can cause.";
    const auto is_off_axis = [this](const ErrorDot& dot) {
      return !std::isfinite(dot.x) || !window_.holds(dot.x);
    };
    if (std::any_of(series_.dots.begin(), series_.dots.end(), is_off_axis)) {
      text += " Points beyond the x axis stand at its ends.";
    }
    return text;
  }

 private:
  /// Just inside the frame, where the plotter would drop a point on it.
  [[nodiscard]] double placed(double x) const {
    if (std::isfinite(x) && window_.holds(x)) return window_.coordinate(x);
    const bool is_left = std::isfinite(x) ? window_.from > x : x < 0;
    return window_.coordinate(window_.between(window_.from, window_.to, is_left ? 0.004 : 0.996));
  }

  void add(Series series) {
    if (!series.points.empty()) chart_.series.push_back(std::move(series));
  }

  void add_envelope() {
    Series band{"condition", Mark::polygon, Colour::grey};
    for (const auto& level : series_.envelope)
      band.points.push_back({placed(level.x), scale_.clamped(level.relative)});
    if (band.points.size() < 2) return;
    band.points.push_back({band.points.back().x, scale_.floor()});
    band.points.push_back({band.points.front().x, scale_.floor()});
    add(std::move(band));
  }

  void add_tolerance() {
    Series line{"tolerance", Mark::dashed, Colour::black};
    for (const ErrorDot& dot : series_.dots) {
      if (std::isfinite(dot.allowed.log10))
        line.points.push_back({placed(dot.x), scale_.clamped(dot.allowed)});
    }
    if (line.points.size() == 1)
      line.points = {{*chart_.x.low, line.points[0].y}, {*chart_.x.high, line.points[0].y}};
    add(std::move(line));
  }

  void add_dots() {
    Series passed{"pass", Mark::dots, Colour::blue};
    Series open{"known or undecided", Mark::squares, Colour::orange};
    Series failed{"fail", Mark::crosses, Colour::vermilion};
    Series unmeasurable{"NaN or inf", Mark::triangles, Colour::black};
    for (const ErrorDot& dot : series_.dots) {
      Series& kind = dot.status == gate::Status::pass   ? passed
                     : !dot.relative.is_finite()        ? unmeasurable
                     : dot.status == gate::Status::fail ? failed
                                                        : open;
      kind.points.push_back({placed(dot.x), scale_.height(dot.relative)});
    }
    for (Series* kind : {&passed, &open, &failed, &unmeasurable}) add(std::move(*kind));
  }

  const gate::ErrorSeries& series_;
  ErrorScale scale_;
  Window window_;
  Chart chart_;
};

}  // namespace

std::pair<Chart, std::string> gate_chart(const gate::ErrorSeries& series) {
  const ErrorChart drawing(series, *series.worst.where.law);
  return {drawing.chart(), drawing.caption()};
}

}  // namespace paretosum::report
