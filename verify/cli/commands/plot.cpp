#include "report/plot/plot.hpp"

#include <algorithm>
#include <cctype>

#include "cli/commands.hpp"
#include "cli/shared_options.hpp"
#include "io/text/number_cell.hpp"
#include "report/chart/gnuplot.hpp"
#include "report/value_text.hpp"
#include "system/atomic_file.hpp"
#include "system/quoting.hpp"

namespace paretosum::cli {
namespace {

/// `law` with changes such as `alpha=2.5,tau=100`. What cannot stand beside a change goes.
Law changed_law(const LawOptions& first, const std::string& changes) {
  const LawCells& law = first.cells;
  LawOptions changed;
  Options options;
  changed.declare(options);
  for (const std::string& change : report::split_at(',', changes)) {
    const std::vector<std::string> sides = report::split_at('=', change);
    if (sides.size() != 2 || sides[1].empty())
      throw InputError("write each change as NAME=VALUE, as in alpha=2.5,tau=100");
    const Option* option = options.find("--" + sides[0]);
    if (option == nullptr)
      throw InputError(io::quote(sides[0]) + " is not an option of a law, such as alpha or tau");
    option->read(sides[1]);
  }
  const LawCells given = changed.cells;
  const bool new_count = given.has(Parameter::n) ||
                         (given.has(Parameter::count) && given[Parameter::count] != law[Parameter::count]);
  for (const ParameterInfo& entry : parameters()) {
    const auto replaces = [&](const ParameterInfo& other) {
      return given.has(other.id) && (other.id == entry.id || are_rivals(other.id, entry.id));
    };
    const bool goes = std::any_of(parameters().begin(), parameters().end(), replaces) ||
                      (new_count && entry.name.starts_with("count_"));
    if (!goes) changed.cells[entry.id] = law[entry.id];
  }
  if (changed.cells[Parameter::model] == name(Model::unbounded))
    changed.cells[Parameter::tau] = changed.cells[Parameter::cover] = "";
  const bool keeps_limit =
      first.tau_is_limit && !given.has(Parameter::tau) && changed.cells.has(Parameter::tau);
  if ((changed.tau_is_limit || keeps_limit) && changed.cells.has(Parameter::deductible))
    throw InputError("--limit: " + std::string(io::question_of_limit));
  return make_law(changed.cells);
}

report::Canvas::Format picture_format(const std::string& path) {
  std::string lower = path;
  std::transform(path.begin(), path.end(), lower.begin(), [](unsigned char c) { return std::tolower(c); });
  if (lower.ends_with(".svg") || path == "-") return report::Canvas::Format::svg;
  if (lower.ends_with(".png")) return report::Canvas::Format::png;
  if (lower.ends_with(".pdf")) return report::Canvas::Format::pdf;
  throw InputError("--output: " + io::quote(path) +
                   " is not allowed: give a name that ends in .svg, .png or .pdf");
}

class PlotCommand final : public Command {
 public:
  [[nodiscard]] Help help() const override {
    return {"plot", "Draw the pdf, cdf, sf or quantiles of a law from proved values, with gnuplot",
            "paretosum plot --model censored --n 10 --alpha 0.9 --tau 10 --histogram --unbounded -o pdf.svg\n"
            "paretosum plot --model censored --n 5 --alpha 0.9 --tau 10 --also tau=100 --quantity sf --log-y "
            "-o sf.png"};
  }

  void declare(Options& options) override {
    law_.declare(options);
    options.add("--quantity", "Q", "pdf, cdf, sf, quantile or isf").into(request_.quantity, read_quantity);
    options.add("--title", "TEXT", "The title").text(request_.title).shows_default("the law");
    options.add("-o,--output", "FILE", "The picture, NAME.svg, NAME.png or NAME.pdf").text(path_).required();
    declare_overlays(options);
    declare_axes(options);
    add_method(options, request_.simulation.method);
    work_.declare(options);
  }

  Exit run() override {
    request_.laws.push_back(law_.law());
    for (const std::string& changes : others_)
      request_.laws.push_back(
          blaming("--also " + io::quote(changes), [&] { return changed_law(law_, changes); }));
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
    options.add("--seed", "S", "Seed of the histogram").count(request_.simulation.seed, 0, UINT64_MAX);
    options.flag("--unbounded", "Add the sum of unbounded terms", request_.unbounded);
    options.flag("--components", "Add the weighted components of a censored sum's mixture",
                 request_.components);
    options.add("--also", "CHANGES", "Add a law that differs so, as in alpha=2.5,tau=100; may be repeated")
        .texts(others_);
  }

  void declare_axes(Options& options) {
    const auto exactly = [](const std::string& text) {
      return Rational(parse_number(io::option_number(text)).rational());
    };
    options.flag("--log-x", "Make the x axis logarithmic", request_.log_x);
    options.flag("--log-y", "Make the y axis logarithmic", request_.log_y);
    options.add("--from", "X", "Left end of the x axis").into(request_.from, exactly);
    options.add("--to", "X", "Right end of the x axis").into(request_.to, exactly);
    options.add("--bottom", "Y", "Lower end of the y axis").into(request_.bottom, exactly);
    options.add("--top", "Y", "Upper end of the y axis").into(request_.top, exactly);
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
