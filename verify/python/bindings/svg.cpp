#include "svg.hpp"

#include <fmt/core.h>

#include <array>
#include <cmath>

#include "report/page.hpp"

namespace paretosum::python {
namespace {

constexpr double frame_left = 80, frame_right = 690, frame_top = 36, frame_bottom = 330;
constexpr std::array svg_colours{"#0072B2", "#D55E00", "#009E73", "#E69F00",
                                 "#CC79A7", "#56B4E9", "#000000", "#777777"};

/// Where `value` lies between the pixels `from` and `to`.
double pixel_of(double value, const report::Axis& axis, double from, double to) {
  const auto scaled = [&](double x) { return axis.log ? std::log10(x) : x; };
  const double low = scaled(axis.low.value());
  return from + (to - from) * ((scaled(value) - low) / (scaled(axis.high.value()) - low));
}

/// The axis's own, or else a few round numbers.
std::vector<report::Tick> ticks_of(const report::Axis& axis) {
  if (!axis.ticks.empty()) return axis.ticks;
  const double low = axis.log ? std::log10(axis.low.value()) : axis.low.value();
  const double high = axis.log ? std::log10(axis.high.value()) : axis.high.value();
  const double least_step = (high - low) / 8;
  const double unit = std::pow(10.0, std::floor(std::log10(least_step)));
  double step = unit * (least_step <= 2 * unit ? 2 : least_step <= 5 * unit ? 5 : 10);
  if (axis.log) step = std::ceil(step);
  std::vector<report::Tick> ticks;
  for (int i = 0; i <= 8; ++i) {
    const double place = (std::ceil(low / step) + i) * step;
    const double at = axis.log ? std::pow(10.0, place) : place;
    if (place <= high) ticks.push_back({at, fmt::format("{:.6g}", at)});
  }
  return ticks;
}

std::string svg_text(double x, double y, const char* anchor, const std::string& text) {
  return fmt::format(R"(<text x="{:.1f}" y="{:.1f}" text-anchor="{}">{}</text>)", x, y, anchor,
                     report::escape_markup(text));
}

/// `pixels` stand in for the series' own points.
std::string svg_series(const report::Series& series, const std::vector<report::Point>& pixels) {
  using enum report::Mark;
  const char* colour = svg_colours.at(static_cast<std::size_t>(series.colour));
  const char* symbol = series.mark == dots        ? "m-2 0a2 2 0 0 0 4 0a2 2 0 0 0-4 0"
                       : series.mark == crosses   ? "m-3-3l6 6m0-6l-6 6"
                       : series.mark == triangles ? "m0-3l3 6h-6z"
                       : series.mark == squares   ? "m-2-2h4v4h-4z"
                                                  : "";
  const bool is_joined = *symbol == '\0';
  std::string path;
  for (const report::Point& at : pixels)
    path += fmt::format("{}{:.1f} {:.1f}{}", is_joined && !path.empty() ? 'L' : 'M', at.x, at.y, symbol);
  if (series.mark == polygon) return fmt::format(R"(<path d="{}z" fill="{}" opacity="0.2"/>)", path, colour);
  return fmt::format(R"(<path d="{}" stroke="{}" stroke-width="1.5" fill="{}"{}/>)", path, colour,
                     is_joined ? "none" : colour, series.mark == dashed ? R"( stroke-dasharray="6 4")" : "");
}

std::string svg_legend(const report::Chart& chart) {
  constexpr double y = 18;
  std::string svg;
  double x = frame_left;
  for (const report::Series& series : chart.series) {
    std::vector<report::Point> sample{{x + 12, y}};
    if (series.mark == report::Mark::dashed) sample = {{x, y}, {x + 16, y}};
    if (series.mark == report::Mark::polygon)
      sample = {{x, y - 5}, {x + 16, y - 5}, {x + 16, y + 5}, {x, y + 5}};
    svg += svg_series(series, sample) + svg_text(x + 22, y + 4, "start", series.label);
    x += 38 + 6.5 * static_cast<double>(series.label.size());
  }
  if (chart.rules.empty()) return svg;
  return svg + fmt::format(R"(<path d="M{} 11v14" stroke="#ccc"/>)", x + 12) +
         svg_text(x + 22, y + 4, "start", chart.rules_label);
}

}  // namespace

std::string chart_svg(const report::Chart& chart) {
  const auto across = [&](double x) { return pixel_of(x, chart.x, frame_left, frame_right); };
  const auto down = [&](double y) { return pixel_of(y, chart.y, frame_bottom, frame_top); };
  std::string svg = R"(<svg xmlns="http://www.w3.org/2000/svg" width="720" viewBox="0 0 720 380" role="img" )"
                    R"(font-family="sans-serif" font-size="12" style="max-width:100%">)"
                    R"(<rect width="720" height="380" fill="white"/>)";
  for (const double rule : chart.rules)
    svg += fmt::format(R"(<path d="M{:.1f} {}V{}" stroke="#ccc"/>)", across(rule), frame_top, frame_bottom);
  std::string frame = fmt::format("M{0} {1}H{2}V{3}H{0}z", frame_left, frame_top, frame_right, frame_bottom);
  for (const report::Tick& tick : ticks_of(chart.x)) {
    frame += fmt::format("M{:.1f} {}v4", across(tick.at), frame_bottom);
    svg += svg_text(across(tick.at), frame_bottom + 18, "middle", tick.text);
  }
  for (const report::Tick& tick : ticks_of(chart.y)) {
    frame += fmt::format("M{} {:.1f}h-4", frame_left, down(tick.at));
    svg += svg_text(frame_left - 7, down(tick.at) + 4, "end", tick.text);
  }
  svg += fmt::format(R"(<path d="{}" fill="none" stroke="black"/>)", frame);
  svg += svg_text((frame_left + frame_right) / 2, frame_bottom + 38, "middle", chart.x.label);
  svg += "<g transform=\"rotate(-90)\">" +
         svg_text(-(frame_top + frame_bottom) / 2, 16, "middle", chart.y.label + " of " + chart.title) +
         "</g>";
  for (const report::Series& series : chart.series) {
    std::vector<report::Point> pixels = series.points;
    for (report::Point& at : pixels) at = {across(at.x), down(at.y)};
    svg += svg_series(series, pixels);
  }
  return svg + svg_legend(chart) + "</svg>";
}

}  // namespace paretosum::python
