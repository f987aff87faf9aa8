#include "report/plot/plot.hpp"

#include <algorithm>
#include <cctype>
#include <limits>
#include <sstream>

#include "cli/commands.hpp"
#include "cli/shared_options.hpp"
#include "io/text/writing.hpp"
#include "report/chart/gnuplot.hpp"
#include "system/atomic_file.hpp"

namespace paretosum::cli {
namespace {

Parameter parameter_named(const std::string& text) {
  std::string names;
  for (const ParameterInfo& entry : parameters()) {
    if (text == entry.name || "--" + text == option_name(entry.id)) return entry.id;
    names.append(names.empty() ? "" : ", ").append(entry.name);
  }
  throw InputError(io::quote(text) + " is not a parameter: give one of " + names);
}

/// `law` with changes such as `alpha=2.5,tau=100`.
Law changed_law(LawCells law, const std::string& changes) {
  try {
    std::istringstream list(changes);
    for (std::string change; std::getline(list, change, ',');) {
      const auto equals = change.find('=');
      if (equals == std::string::npos)
        throw InputError("write each change as NAME=VALUE, as in alpha=2.5,tau=100");
      law[parameter_named(change.substr(0, equals))] = change.substr(equals + 1);
    }
    if (law[Parameter::model] == "unbounded") law[Parameter::tau].clear();
    return make_law(law);
  } catch (const PastLimit&) {
    throw;
  } catch (const InputError& error) {
    throw InputError("--also " + io::quote(changes) + ": " + error.what());
  }
}

report::Canvas::Format picture_format(const std::string& path) {
  std::string lower = path;
  std::transform(path.begin(), path.end(), lower.begin(), [](unsigned char c) { return std::tolower(c); });
  if (lower.ends_with(".svg") || path == "-") return report::Canvas::Format::svg;
  if (lower.ends_with(".png")) return report::Canvas::Format::png;
  throw InputError("--output: " + io::quote(path) + " is not allowed: give a name that ends in .svg or .png");
}

class PlotCommand final : public Command {
 public:
  [[nodiscard]] Help help() const override {
    return {"plot", "Draw the pdf, cdf or sf of a law from proved values, with gnuplot",
            "paretosum plot --model censored --n 10 --alpha 0.9 --tau 10 --histogram --unbounded -o pdf.svg\n"
            "paretosum plot --model censored --n 5 --alpha 0.9 --tau 10 --also tau=100 --quantity sf --log-y "
            "-o sf.png"};
  }

  void declare(Options& options) override {
    law_.declare(options);
    options.add("--quantity", "Q", "pdf, cdf or sf")
        .shows_default("pdf")
        .parsed([this](const std::string& text) { request_.quantity = parse_quantity(text); });
    options.add("-o,--output", "FILE", "The picture, NAME.svg or NAME.png").text(path_).required();
    declare_overlays(options);
    declare_axes(options);
    add_method(options, request_.simulation.method);
    work_.declare(options);
  }

  Exit run() override {
    request_.laws.push_back(law_.law());
    for (const std::string& changes : others_) request_.laws.push_back(changed_law(law_.cells, changes));
    canvas_.format = picture_format(path_);
    report::require_plotter();
    request_.simulation.threads = work_.threads();
    request_.simulation.stop = work_.start();
    io::AtomicFile file(path_);
    file.write(report::draw(report::plot_chart(request_), canvas_, request_.simulation.stop));
    file.commit();
    return Exit::done;
  }

 private:
  void declare_overlays(Options& options) {
    options.flag("--histogram", "Add a Monte Carlo histogram, or the empirical cdf or sf",
                 request_.histogram);
    options.add("--samples", "N", "Sums in the histogram; a large n gets fewer")
        .count(request_.simulation.samples, 1, 1'000'000'000);
    options.add("--seed", "S", "Seed of the histogram")
        .count(request_.simulation.seed, 0, std::numeric_limits<std::uint64_t>::max());
    options.flag("--unbounded", "Add the sum of unbounded terms", request_.unbounded);
    options.flag("--components", "Add the weighted components of a censored sum's mixture",
                 request_.components);
    options.add("--also", "CHANGES", "Add a law that differs so, as in alpha=2.5,tau=100; may be repeated")
        .texts(others_);
  }

  void declare_axes(Options& options) {
    const auto exactly = [](std::optional<Rational>& end) {
      return [&end](const std::string& text) { end = parse_number(text).rational(); };
    };
    options.flag("--log-x", "Make the x axis logarithmic", request_.log_x);
    options.flag("--log-y", "Make the y axis logarithmic", request_.log_y);
    options.add("--from", "X", "Left end of the x axis").parsed(exactly(request_.from));
    options.add("--to", "X", "Right end of the x axis").parsed(exactly(request_.to));
    options.add("--bottom", "Y", "Lower end of the y axis").real(request_.bottom);
    options.add("--top", "Y", "Upper end of the y axis").real(request_.top);
    options.add("--width", "PIXELS", "Width of the picture").count(canvas_.width, 400, 8000);
    options.add("--height", "PIXELS", "Height of the picture").count(canvas_.height, 300, 8000);
  }

  LawOptions law_;
  std::vector<std::string> others_;
  report::PlotRequest request_;
  report::Canvas canvas_;
  std::string path_;
  WorkOptions work_;
};

}  // namespace

std::unique_ptr<Command> plot_command() { return std::make_unique<PlotCommand>(); }

}  // namespace paretosum::cli
