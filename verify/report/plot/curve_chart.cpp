#include "report/plot/curve_chart.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>

#include "io/cases/law_writing.hpp"
#include "paretosum/describe.hpp"
#include "report/plot/curve.hpp"
#include "report/plot/histogram.hpp"
#include "report/plot/plot_window.hpp"

namespace paretosum::report {
namespace {

constexpr std::array<Colour, most_plotted_laws> plot_colours{Colour::blue,   Colour::vermilion, Colour::green,
                                                             Colour::purple, Colour::orange,    Colour::sky};
constexpr std::uint64_t most_components = 11, most_atoms = 61;
/// Decades below the top that a log axis shows, unless told otherwise.
constexpr double usual_decades = 10;

std::string parameter_phrase(const LawCells& law, Parameter parameter) {
  static const std::map<Parameter, std::string> letters{{Parameter::alpha, "\u03b1"},
                                                        {Parameter::beta, "\u03b2"},
                                                        {Parameter::mu, "\u03bc"},
                                                        {Parameter::tau, "\u03c4"}};
  if (parameter == Parameter::model) return law[parameter] + " sum";
  if (parameter == Parameter::count) return law[parameter] + " count";
  std::string label = letters.contains(parameter) ? letters.at(parameter) : std::string(name(parameter));
  std::replace(label.begin(), label.end(), '_', ' ');
  return label + " = " + law[parameter];
}

/// The parameters of `law` that all of `laws` share, or else those that they do not.
std::string name_parameters(const Law& law, const std::vector<Law>& laws, bool shared) {
  const LawCells cells = cells_of(law);
  std::string text;
  for (const Parameter parameter : io::spoken_parameters(cells)) {
    const bool is_shared = std::all_of(laws.begin(), laws.end(), [&](const Law& other) {
      return cells_of(other)[parameter] == cells[parameter];
    });
    if (is_shared == shared) text += (text.empty() ? "" : ", ") + parameter_phrase(cells, parameter);
  }
  return text.empty() && !shared && laws.size() > 1 ? "no deductible" : text;
}

/// `0.0899` for `8.99e-02`; smaller ones keep their exponent.
std::string probability_text(const Value& value) {
  return value.binary64 >= 1e-3 ? fmt::format("{:#.3g}", nearest_double(parse_number(value.decimal)))
                                : value.decimal;
}

bool is_heavier(const Atom& a, const Atom& b) { return a.mass.binary64 > b.mass.binary64; }

class PlotBuilder {
 public:
  explicit PlotBuilder(const PlotRequest& request) : request_(request), window_(plot_window(request)) {}

  Chart build() {
    const std::vector<Law>& laws = request_.laws;
    chart_.title = request_.title.empty() ? name_parameters(laws.front(), laws, true) : request_.title;
    chart_.x = window_.axis();
    for (std::size_t i = 0; i < laws.size(); ++i) {
      const std::string label = laws.size() > 1 ? name_parameters(laws[i], laws, false)
                                                : std::string(name(laws[i].model())) + " sum";
      add_curve({Evaluator(laws[i]), request_.quantity},
                {label, i < 3 ? Mark::line : Mark::dashed, colour_of(i)});
    }
    if (request_.unbounded) add_unbounded();
    if (request_.components) add_components(laws.front());
    if (request_.histogram) add_histograms();
    set_y_axis();
    mark_atoms();
    if (laws.size() == 1) chart_.rules = knot_coordinates(laws.front(), window_);
    chart_.rules_label = "knots";
    return std::move(chart_);
  }

 private:
  [[nodiscard]] Colour colour_of(std::size_t law) const {
    return request_.components ? Colour::black : plot_colours.at(law);
  }

  void add_curve(const CurveFunction& function, Series series) {
    const crosscheck::MonteCarloSettings& work = request_.simulation;
    Curve curve = trace(function, {window_, request_.log_y, peak_, work.method, work.threads, work.stop});
    note_heights(curve.line);
    series.points = std::move(curve.line);
    chart_.series.push_back({"", Mark::dotted, series.colour, std::move(curve.jumps)});
    chart_.series.push_back(std::move(series));
  }

  void note_heights(const std::vector<Point>& points) {
    for (const Point& point : points) {
      if (!(point.y > 0)) continue;
      peak_ = std::max(peak_, point.y);
      least_ = std::min(least_, point.y);
    }
  }

  void add_unbounded() {
    std::vector<Law> added;
    std::vector<Colour> colours;
    for (std::size_t i = 0; i < request_.laws.size(); ++i) {
      const Law& law = request_.laws[i];
      const Law unbounded(Model::unbounded, law.count(), law.alpha(), law.beta(), law.mu(),
                          Number::infinity(), law.deductible());
      if (std::find(added.begin(), added.end(), unbounded) != added.end()) continue;
      added.push_back(unbounded);
      colours.push_back(colour_of(i));
    }
    if (request_.laws.size() == 1) {
      const Colour colour = request_.components ? Colour::grey : Colour::vermilion;
      add_curve({Evaluator(added.front()), request_.quantity}, {"unbounded sum", Mark::dashed, colour});
      return;
    }
    for (std::size_t i = 0; i < added.size(); ++i) {
      const std::string own = name_parameters(added[i], added, false);
      add_curve({Evaluator(added[i]), request_.quantity},
                {own.empty() ? "unbounded sum" : "unbounded, " + own, Mark::thin_line, colours[i]});
    }
  }

  /// k terms below the bound, and n - k at it. The heaviest k are drawn.
  void add_components(const Law& law) {
    const auto weights =
        describe(law, {.digits = 3, .stop = request_.simulation.stop}, most_components).weights;
    std::size_t drawn = 0;
    for (auto weight = weights.rbegin(); weight != weights.rend() && weight->index > 0; ++weight, ++drawn) {
      const std::uint64_t k = weight->index;
      const Law truncated(Model::truncated, k, law.alpha(), law.beta(), law.mu(), law.tau());
      add_curve({Evaluator(truncated), request_.quantity,
                 law.tau().rational() * static_cast<unsigned long>(law.n() - k), weight->value.binary64},
                {fmt::format("k = {}, weight {}", k, probability_text(weight->value)),
                 drawn < plot_colours.size() ? Mark::line : Mark::dashed,
                 plot_colours.at(drawn % plot_colours.size())});
    }
  }

  void add_histograms() {
    for (std::size_t i = 0; i < request_.laws.size(); ++i) {
      Series series = simulated_series(request_.laws[i], request_, window_);
      series.colour = request_.components ? Colour::grey : colour_of(i);
      if (i > 0) series.label.clear();
      note_heights(series.points);
      chart_.series.insert(chart_.series.begin(), std::move(series));
    }
  }

  void set_y_axis() {
    if (peak_ == 0) peak_ = least_ = 1;
    const Quantity quantity = request_.quantity;
    const double top = request_.top ? nearest_double(*request_.top) : peak_ * (request_.log_y ? 2 : 1.06);
    const double usual_bottom = std::max(std::min(least_, top / 10) / 2, top * std::pow(10, -usual_decades));
    const double bottom =
        request_.bottom ? nearest_double(*request_.bottom) : (request_.log_y ? usual_bottom : 0);
    if (bottom >= top)
      throw InputError(fmt::format("there is nothing from {} to {}: give {} in rising order", bottom, top,
                                   request_.height_options()));
    chart_.y = {quantity == Quantity::pdf
                    ? "pdf"
                    : (quantity == Quantity::cdf ? "cdf, P(S \u2264 x)" : "sf, P(S > x)"),
                request_.log_y, bottom, top};
    if (!request_.log_y) return;
    // A fall to 0 is drawn down to the axis.
    for (Series& series : chart_.series) {
      if (series.mark != Mark::dotted && series.mark != Mark::area) continue;
      for (Point& point : series.points) point.y = std::max(point.y, bottom);
    }
  }

  [[nodiscard]] double y_at(double share) const {
    const double bottom = *chart_.y.low, top = *chart_.y.high;
    return request_.log_y ? std::exp(std::lerp(std::log(bottom), std::log(top), share))
                          : std::lerp(bottom, top, share);
  }

  /// A mass has no height on the scale of a density. There the laws' stems stand in the order of their
  /// heaviest atoms, and those of one law in proportion.
  void mark_atoms() {
    std::vector<std::pair<std::size_t, std::vector<Atom>>> by_law;
    for (std::size_t i = 0; i < request_.laws.size(); ++i) {
      std::vector<Atom> atoms =
          describe(request_.laws[i], {.digits = 3, .stop = request_.simulation.stop}, most_atoms).atoms;
      std::stable_sort(atoms.begin(), atoms.end(), is_heavier);
      if (!atoms.empty()) by_law.emplace_back(i, std::move(atoms));
    }
    std::stable_sort(by_law.begin(), by_law.end(), [](const auto& a, const auto& b) {
      return is_heavier(a.second.front(), b.second.front());
    });
    for (std::size_t rank = 0; rank < by_law.size(); ++rank)
      mark_atoms_of(by_law[rank].first, by_law[rank].second,
                    0.07 * static_cast<double>(by_law.size() - rank + 1));
  }

  /// `atoms` has the heaviest first.
  void mark_atoms_of(std::size_t index, const std::vector<Atom>& atoms, double stem_height) {
    const Law& law = request_.laws[index];
    const bool alone = request_.laws.size() == 1, stem = request_.quantity == Quantity::pdf;
    const auto position = [](const Atom& atom) { return atom.position.enclosure.exact.value().rational(); };
    if (alone && !window_.holds(position(atoms.front())))
      chart_.x.label +=
          fmt::format("    (atom of mass {} off the chart)", probability_text(atoms.front().mass));
    const Evaluator evaluator(law);
    Series series{"", stem ? Mark::stems : Mark::squares, colour_of(index)};
    const Atom* heaviest = nullptr;
    for (const Atom& atom : atoms) {
      if (!window_.holds(position(atom))) continue;
      if (heaviest == nullptr) heaviest = &atom;
      const double share = heaviest == &atom ? 1 : atom.mass.binary64 / heaviest->mass.binary64;
      const double level = stem ? y_at(stem_height * share) : level_at(evaluator, position(atom), atom.mass);
      series.points.push_back(
          {window_.coordinate(position(atom)), std::clamp(level, y_at(0.001), y_at(0.999))});
    }
    if (heaviest == nullptr) return;
    series.label = (series.points.size() > 1 ? "atoms, masses up to " : "atom, mass ") +
                   probability_text(heaviest->mass);
    if (!alone) series.label += " (" + name_parameters(law, request_.laws, false) + ")";
    chart_.series.push_back(std::move(series));
  }

  /// The top of the atom's step in the cdf or the sf.
  [[nodiscard]] double level_at(const Evaluator& evaluator, const Rational& x, const Value& mass) const {
    const Request rough{.digits = 6, .method = request_.simulation.method, .stop = request_.simulation.stop};
    const double value = evaluator.evaluate(request_.quantity, x, rough).binary64;
    return request_.quantity == Quantity::sf ? value + mass.binary64 : value;
  }

  const PlotRequest& request_;
  Window window_;
  Chart chart_;
  double peak_ = 0, least_ = HUGE_VAL;
};

}  // namespace

Chart curve_chart(const PlotRequest& request) { return PlotBuilder(request).build(); }

}  // namespace paretosum::report
