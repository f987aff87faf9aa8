#include "report/chart/gnuplot_script.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "report/chart/gnuplot_text.hpp"
#include "system/encoding.hpp"

namespace paretosum::report {
namespace {

/// gnuplot's arithmetic on an axis overflows beyond these.
constexpr double largest_coordinate = 1e305, least_log_coordinate = 1e-305;

const char* colour_code(Colour colour) {
  constexpr std::array codes{"#0072B2", "#D55E00", "#009E73", "#E69F00",
                             "#CC79A7", "#56B4E9", "#000000", "#777777"};
  return codes.at(static_cast<std::size_t>(colour));
}

const char* mark_style(Mark mark) {
  constexpr std::array styles{"lines linewidth 2",
                              "lines linewidth 1.3",
                              "lines linewidth 2 dashtype (6,4)",
                              "lines linewidth 1.5 dashtype (2,4)",
                              "filledcurves x1 fillstyle transparent solid 0.25 noborder",
                              "filledcurves closed fillstyle transparent solid 0.2 noborder",
                              "points pointtype 7 pointsize 0.6",
                              "points pointtype 2 pointsize 0.9 linewidth 2",
                              "points pointtype 9 pointsize 0.9",
                              "points pointtype 5 pointsize 0.7",
                              "points pointtype 7 pointsize 1"};
  return styles.at(static_cast<std::size_t>(mark));
}

bool fits_axis(double value, const Axis& axis) { return std::isfinite(value) && (!axis.log || value > 0); }

double clamped_to_plotter(double value, const Axis& axis) {
  return std::clamp(value, axis.log ? least_log_coordinate : -largest_coordinate, largest_coordinate);
}

struct Extent {
  double low = 0, high = 0;

  [[nodiscard]] bool holds(double value) const { return value >= low && value <= high; }
};

/// The axis's own ends, or those of the data with a margin. Never empty, which gnuplot would refuse.
Extent extent_of(const Chart& chart, const Axis& axis, double Point::*coordinate) {
  const auto forth = [&](double value) {
    return axis.log ? std::log10(clamped_to_plotter(value, axis)) : clamped_to_plotter(value, axis);
  };
  const auto back = [&](double value) {
    return clamped_to_plotter(axis.log ? std::pow(10, value) : value, axis);
  };
  double low = HUGE_VAL, high = -HUGE_VAL;
  for (const Series& series : chart.series) {
    for (const Point& point : series.points) {
      if (!fits_axis(point.x, chart.x) || !fits_axis(point.y, chart.y)) continue;
      low = std::min(low, forth(point.*coordinate));
      high = std::max(high, forth(point.*coordinate));
    }
  }
  if (low > high) low = high = 0;
  const double margin = 0.04 * (high - low);
  low = axis.low ? forth(*axis.low) : low - margin;
  high = axis.high ? forth(*axis.high) : high + margin;
  if (high - low > 1e-13 * std::abs(high) && high - low > least_log_coordinate) {
    return {clamped_to_plotter(axis.low.value_or(back(low)), axis),
            clamped_to_plotter(axis.high.value_or(back(high)), axis)};
  }
  const double room = axis.log || low == 0 ? 1 : std::abs(low) / 10;
  return {back(axis.low && !axis.high ? low : low - room), back(low + room)};
}

/// The least of 1, 2 or 5 times a power of ten that is at least `step`.
double round_step(double step) {
  const double unit = std::pow(10, std::floor(std::log10(step)));
  for (const double factor : {1, 2, 5}) {
    if (factor * unit >= step) return factor * unit;
  }
  return 10 * unit;
}

class ScriptWriter {
 public:
  ScriptWriter(const Chart& chart, const Canvas& canvas)
      : chart_(chart),
        canvas_(canvas),
        x_(extent_of(chart, chart.x, &Point::x)),
        y_(extent_of(chart, chart.y, &Point::y)) {}

  [[nodiscard]] std::string script() const {
    return frame() + axis('x', chart_.x, x_) + axis('y', chart_.y, y_) + annotations() + plot();
  }

 private:
  [[nodiscard]] bool is_svg() const { return canvas_.format == Canvas::Format::svg; }

  [[nodiscard]] std::string quoted(std::string_view text) const { return gnuplot_string(text, is_svg()); }

  [[nodiscard]] std::string terminal() const {
    const int width = canvas_.width, height = canvas_.height;
    if (is_svg()) return fmt::format("svg font 'sans-serif,14' rounded size {},{}", width, height);
    if (canvas_.format == Canvas::Format::png)
      return fmt::format("pngcairo font 'sans,11' pointscale 1.3 dashlength 2 size {},{}", width, height);
    // A pixel is a 96th of an inch, as in SVG.
    return fmt::format("pdfcairo font 'sans,11' fontscale 0.75 pointscale 0.7 linewidth 1.5 size {}in,{}in",
                       width / 96.0, height / 96.0);
  }

  [[nodiscard]] std::string frame() const {
    std::string text = fmt::format("set encoding utf8\nset terminal {} background 'white'\n", terminal());
    text +=
        "set border 3 linecolor '#444444'\nset tics nomirror out scale 0.6,0.3 textcolor 'black'\n"
        "set grid ytics linetype 1 linecolor '#eeeeee'\nset clip two\nset rmargin 4\n"
        "set xtics offset 0,0.3\nset xlabel offset 0,0.8\n"
        "set key below Left reverse noenhanced samplen 2.5 spacing 1.15 height 0.4\n";
    const std::string title = broken_title(chart_.title, canvas_.width / 10);
    return title.empty() ? text : text + fmt::format("set title {} noenhanced\n", quoted(title));
  }

  [[nodiscard]] std::string named_ticks(char letter, const Axis& axis) const {
    std::string list;
    for (Tick tick : axis.ticks) {
      if (!fits_axis(tick.at, axis)) continue;
      // A tick's text is a format, in which even a doubled percent sign is not safe.
      io::replace_all(tick.text, "%", is_svg() ? stand_in('%') : "\uFF05");
      list += fmt::format("{}{} {:.16e}", list.empty() ? "" : ", ", quoted(tick.text), tick.at);
    }
    return fmt::format("set {}tics noenhanced ({})\n", letter, list);
  }

  /// With digits enough to differ, and few enough not to collide.
  [[nodiscard]] std::string even_ticks(char letter, const Extent& extent) const {
    const double span = extent.high - extent.low,
                 size = std::max(std::abs(extent.low), std::abs(extent.high));
    const int needed = 2 + static_cast<int>(std::lround(std::log10(size / span)));
    const int precision = std::max(needed + 1, 6);
    const double sample =
        std::copysign(std::round(size / round_step(span / 10)) * round_step(span / 10), extent.low);
    const auto length = [precision](double tick) { return fmt::format("{:.{}g}", tick, precision).size(); };
    const auto characters =
        static_cast<double>(std::max(length(sample), length(sample - round_step(span / 10))) + 1);
    const double room =
        letter == 'x' ? (canvas_.width - 100) / (9 * characters + 15) : (canvas_.height - 120) / 40.0;
    return fmt::format("set {0}tics nologscale\nset {0}tics {1:e}\nset format {0} '%.{2}g'\n", letter,
                       round_step(span / std::max(room, 2.5)), precision);
  }

  [[nodiscard]] std::string one_two_five_ticks(char letter, const Extent& extent) const {
    Axis named;
    double at = round_step(extent.low * 0.999);
    while (at <= extent.high) {
      named.ticks.push_back({at, fmt::format("{:g}", at)});
      at = round_step(at * 1.5);
    }
    return named_ticks(letter, named);
  }

  [[nodiscard]] std::string decade_ticks(char letter, const Extent& extent) const {
    const double decades = std::log10(extent.high) - std::log10(extent.low);
    const double room = letter == 'x' ? (canvas_.width - 100) / 60.0 : (canvas_.height - 120) / 35.0;
    const auto step = static_cast<int>(round_step(std::max(1.0, decades / std::max(room, 2.5))));
    const bool plain = extent.low > 2e-4 && extent.high < 5e4;
    if (plain && 3 * decades < room) return one_two_five_ticks(letter, extent);
    const std::string format = fmt::format("set format {} '{}'\n", letter, plain ? "%g" : "10^{%L}");
    if (step == 1) return format + fmt::format("set {}tics 10\n", letter);
    // Listed, since gnuplot walks through every minor tick of a long step, even those that it does not draw.
    std::string list;
    for (int power = step * static_cast<int>(std::ceil(std::log10(extent.low) / step - 1e-9));
         power <= std::log10(extent.high) + 1e-9; power += step) {
      list += fmt::format("{}1e{}", list.empty() ? "" : ", ", power);
    }
    return format + fmt::format("set {}tics ({})\n", letter, list);
  }

  [[nodiscard]] std::string axis(char letter, const Axis& axis, const Extent& extent) const {
    std::string text = fmt::format("set {0}label {1} noenhanced\nset {0}range [{2:.16e}:{3:.16e}]\n", letter,
                                   quoted(axis.label), extent.low, extent.high);
    if (axis.log) text += fmt::format("set logscale {}\n", letter);
    if (!axis.ticks.empty()) return text + named_ticks(letter, axis);
    return text + (axis.log && extent.high > 20 * extent.low ? decade_ticks(letter, extent)
                                                             : even_ticks(letter, extent));
  }

  [[nodiscard]] std::string annotations() const {
    constexpr std::array alignments{"left", "center", "right"};
    std::string text;
    for (const double x : chart_.rules) {
      if (x_.holds(x))
        text +=
            fmt::format("set arrow from first {0:.16e}, graph 0 to first {0:.16e}, graph 1 nohead back {1}\n",
                        x, rule_style);
    }
    for (const Note& note : chart_.notes) {
      if (!x_.holds(note.at.x) || !y_.holds(note.at.y)) continue;
      text += fmt::format("set label {} at {:.16e},{:.16e} {} offset 0,0.9 noenhanced front textcolor '{}'\n",
                          quoted(note.text), note.at.x, note.at.y,
                          alignments.at(static_cast<std::size_t>(note.align)), colour_code(note.colour));
    }
    return text;
  }

  /// A blank line breaks the curve. Empty if nothing can be drawn.
  [[nodiscard]] std::string data_of(const Series& series) const {
    std::string data;
    for (const Point& point : series.points) {
      if (fits_axis(point.x, chart_.x) && fits_axis(point.y, chart_.y)) {
        data += fmt::format("{} {}\n", clamped_to_plotter(point.x, chart_.x),
                            clamped_to_plotter(point.y, chart_.y));
      } else if (!data.empty() && !data.ends_with("\n\n")) {
        data += "\n";
      }
    }
    return data;
  }

  [[nodiscard]] std::string plot() const {
    std::string clauses, all_data;
    for (const Series& series : chart_.series) {
      const std::string data = data_of(series);
      if (data.empty()) continue;
      const char* colour = colour_code(series.colour);
      if (series.mark == Mark::stems) {
        clauses += fmt::format("'-' with impulses linewidth 2 linecolor '{}' notitle, ", colour);
        all_data += data + "e\n";
      }
      clauses += fmt::format("'-' with {} linecolor '{}' title {}, ", mark_style(series.mark), colour,
                             quoted(series.label));
      all_data += data + "e\n";
    }
    if (std::any_of(chart_.rules.begin(), chart_.rules.end(), [&](double x) { return x_.holds(x); })) {
      clauses += fmt::format("keyentry with lines {} title {}, ", rule_style, quoted(chart_.rules_label));
    }
    return "plot " + clauses + "NaN notitle\n" + all_data;
  }

  static constexpr const char* rule_style = "linewidth 1 linecolor '#c8c8c8'";

  const Chart& chart_;
  Canvas canvas_;
  Extent x_, y_;
};

}  // namespace

std::string gnuplot_script(const Chart& chart, const Canvas& canvas) {
  return ScriptWriter(chart, canvas).script();
}

}  // namespace paretosum::report
