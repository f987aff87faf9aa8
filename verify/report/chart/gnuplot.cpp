#include "report/chart/gnuplot.hpp"

#include <array>

#include "report/chart/gnuplot_script.hpp"
#include "report/chart/gnuplot_text.hpp"
#include "system/process.hpp"

namespace paretosum::report {
namespace {

std::string run_gnuplot(std::string script, const Stop& stop) {
  constexpr std::chrono::seconds patience(60);
  io::Completed done =
      io::run({"gnuplot", "--default-settings"}, std::move(script), {.timeout = patience, .stop = stop});
  if (done.outcome.end == io::Outcome::End::not_started) {
    throw PlotterError(
        "gnuplot is needed for drawing, and could not be started. Install it with 'sudo apt-get install "
        "gnuplot-nox', "
        "'brew install gnuplot' or 'conda install gnuplot'");
  }
  if (!done.outcome.succeeded())
    throw PlotterError("gnuplot " + done.outcome.describe() + ": " + done.outcome.error_tail);
  return std::move(done.output);
}

/// gnuplot names each curve in a title, which a browser shows as a tooltip.
std::string without_titles(std::string svg) {
  constexpr std::string_view open = "<title>", close = "</title>";
  for (auto at = svg.find(open); at != std::string::npos; at = svg.find(open, at)) {
    svg.erase(at, svg.find(close, at) + close.size() - at);
  }
  return svg;
}

}  // namespace

void require_plotter() { run_gnuplot("", {}); }

std::string draw(const Chart& chart, const Canvas& canvas, const Stop& stop) {
  std::string picture = run_gnuplot(gnuplot_script(chart, canvas), stop);
  const bool is_svg = canvas.format == Canvas::Format::svg;
  constexpr std::array endings{"</svg>", "IEND", "%%EOF"};
  if (picture.find(endings.at(static_cast<std::size_t>(canvas.format))) == std::string::npos)
    throw PlotterError("gnuplot drew no picture");
  return is_svg ? with_markup_restored(without_titles(std::move(picture))) : picture;
}

}  // namespace paretosum::report
