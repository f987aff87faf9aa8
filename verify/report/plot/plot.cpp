#include "report/plot/plot.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "paretosum/describe.hpp"
#include "report/plot/curve.hpp"
#include "report/plot/histogram.hpp"
#include "report/plot/plot_window.hpp"

namespace paretosum::report {
namespace {

constexpr std::array<Colour, most_plotted_laws> plot_colours{Colour::blue,   Colour::vermilion, Colour::green,
                                                             Colour::purple, Colour::orange,    Colour::sky};
constexpr std::uint64_t most_components = 11;
/// Decades below the top that a log axis shows, unless told otherwise.
constexpr double usual_decades = 10;

std::array<std::string, 6> parameter_phrases(const Law& law) {
  return {
      std::string(name(law.model())) + " sum", fmt::format("n = {}", law.n()),
      "\u03b1 = " + to_string(law.alpha()),    "\u03b2 = " + to_string(law.beta()),
      "\u03bc = " + to_string(law.mu()),       law.is_bounded() ? "\u03c4 = " + to_string(law.tau()) : ""};
}

/// The parameters of `law` that all of `laws` share, or else those that they do not.
std::string name_parameters(const Law& law, const std::vector<Law>& laws, bool shared) {
  const auto phrases = parameter_phrases(law);
  std::string text;
  for (std::size_t i = 0; i < phrases.size(); ++i) {
    const bool is_shared = std::all_of(laws.begin(), laws.end(), [&](const Law& other) {
      return parameter_phrases(other).at(i) == phrases.at(i);
    });
    if (is_shared == shared && !phrases.at(i).empty()) text += (text.empty() ? "" : ", ") + phrases.at(i);
  }
  return text;
}

/// `0.0899` for `8.99e-02`; smaller ones keep their exponent.
std::string probability_text(const Value& value) {
  return value.binary64 >= 1e-3 ? fmt::format("{:#.3g}", nearest_double(parse_number(value.decimal)))
                                : value.decimal;
}

void check_plot_request(const PlotRequest& request) {
  const Quantity quantity = request.quantity;
  if (quantity != Quantity::pdf && quantity != Quantity::cdf && quantity != Quantity::sf) {
    throw InputError(
        fmt::format("--quantity: '{}' cannot be plotted: give pdf, cdf or sf, and --log-y for a logarithm",
                    name(quantity)));
  }
  if (request.laws.size() > most_plotted_laws)
    throw InputError(fmt::format("--also: one plot holds at most {} laws", most_plotted_laws));
  const Law& law = request.laws.front();
  if (request.components && (request.laws.size() > 1 || law.model() != Model::censored)) {
    throw InputError("--components needs a single censored law: only that is a mixture");
  }
  if (request.unbounded && !law.is_bounded()) throw InputError("--unbounded: the law is unbounded already");
  if (request.log_y && (request.bottom == 0.0 || request.top == 0.0))
    throw InputError("a logarithmic axis cannot show 0: give --bottom and --top above 0");
}

class PlotBuilder {
 public:
  explicit PlotBuilder(const PlotRequest& request) : request_(request), window_(plot_window(request)) {}

  Chart build() {
    const std::vector<Law>& laws = request_.laws;
    chart_.title = name_parameters(laws.front(), laws, true);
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
      const Law unbounded(Model::unbounded, law.n(), law.alpha(), law.beta(), law.mu());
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
      add_curve({Evaluator(truncated), request_.quantity, law.tau().rational() * (law.n() - k),
                 weight->value.binary64},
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
    const double top = request_.top.value_or(peak_ * (request_.log_y ? 2 : 1.06));
    const double usual_bottom = std::max(std::min(least_, top / 10) / 2, top * std::pow(10, -usual_decades));
    const double bottom = request_.bottom.value_or(request_.log_y ? usual_bottom : 0);
    if (bottom >= top)
      throw InputError(fmt::format("there is no y from {} to {}: give a --bottom below --top", bottom, top));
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

  /// A mass has no height on the scale of a density, so there the stems only stand in the order of the
  /// masses.
  void mark_atoms() {
    std::vector<std::pair<std::size_t, Value>> atoms;
    for (std::size_t i = 0; i < request_.laws.size(); ++i) {
      if (request_.laws[i].model() != Model::censored) continue;
      atoms.emplace_back(i, statistic(request_.laws[i], Statistic::atom, {.digits = 3}).value());
    }
    std::stable_sort(atoms.begin(), atoms.end(),
                     [](const auto& a, const auto& b) { return a.second.binary64 > b.second.binary64; });
    for (std::size_t rank = 0; rank < atoms.size(); ++rank) {
      mark_atom(atoms[rank].first, atoms[rank].second, 0.07 * static_cast<double>(atoms.size() - rank + 1));
    }
  }

  void mark_atom(std::size_t index, const Value& mass, double stem_height) {
    const Law& law = request_.laws[index];
    const Rational end = law.knot(law.n());
    const bool alone = request_.laws.size() == 1;
    if (!window_.holds(end)) {
      if (alone) chart_.x.label += fmt::format("    (atom of mass {} off the chart)", probability_text(mass));
      return;
    }
    std::string label = "atom, mass " + probability_text(mass);
    if (!alone) label += " (" + name_parameters(law, request_.laws, false) + ")";
    const double level = request_.quantity == Quantity::cdf ? 1.0 : mass.binary64;
    const bool stem = request_.quantity == Quantity::pdf;
    const Point at{window_.coordinate(end),
                   stem ? y_at(stem_height) : std::clamp(level, y_at(0.001), y_at(0.999))};
    chart_.series.push_back({label, stem ? Mark::stems : Mark::squares, colour_of(index), {at}});
  }

  const PlotRequest& request_;
  Window window_;
  Chart chart_;
  double peak_ = 0, least_ = HUGE_VAL;
};

}  // namespace

Chart plot_chart(const PlotRequest& request) {
  check_plot_request(request);
  return PlotBuilder(request).build();
}

}  // namespace paretosum::report
