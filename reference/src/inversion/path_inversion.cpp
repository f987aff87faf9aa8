#include "inversion/path_inversion.hpp"

#include "inversion/path/route.hpp"
#include "inversion/sizes.hpp"
#include "law/masses.hpp"
#include "law/rationals.hpp"

namespace paretosum::detail::inversion {
namespace {

/// Past this estimate, a refusal is more use than a wait.
constexpr double most_path_seconds = 4 * 3600;
/// Room for the errors of many chords.
constexpr double chord_margin_bits = 6;

struct Choice {
  Route route;
  Plan plan;
};

// docs/proofs/inversion.md, "On a knot".
/// A path gives the limit from the left. This is what the primitive gains at t itself.
Real gain_at_knot(const StandardLaw& law, Primitive primitive, const Rational& t, slong bits) {
  if (primitive == Primitive::pdf) return detail::density_jump(law, t, bits).value_or(Real());
  if (primitive == Primitive::stoploss || law.term.model != Model::censored) return {};
  const Rational terms = t / (law.offset + law.term.cell_width);
  if (terms.get_den() != 1) return {};
  const Real atom =
      law.count.mass(checked_index(terms), bits) * mass_beyond(law.term, checked_index(terms), bits);
  return primitive == Primitive::cdf ? atom : -atom;
}

/// Chooses among the routes for one point, and tightens the tolerance until the result is narrow.
class PathSearch {
 public:
  PathSearch(const StandardLaw& law, Primitive primitive, const Rational& t, slong bits, const Stop& stop,
             std::optional<Side> side)
      : law_(&law),
        primitive_(primitive),
        side_(side),
        transform_(law, stop),
        head_transform_(SumTransform::without_edge(law, stop)),
        problem_{&transform_, t, pole_order(primitive), bits, &stop},
        log_some_(log(law.count.mass_of_some(bound_bits))) {
    if (primitive == Primitive::sf) log_ceiling_ = log_some_;
    if (primitive == Primitive::stoploss) log_ceiling_ = log(sum_mean(law, bound_bits));
  }

  Real run(GaussRules& rules) {
    choose_saddle();
    Real value = Real::unknown(bound_bits);
    double lost_bits = 0;
    for (int attempt = 0; attempt < 12; ++attempt) {
      const Choice choice = choose_route();
      const Real log_tolerance = tolerance(choice.route);
      const Real inverse = integrate(*choice.route.integrand, choice.plan, rules, *problem_.stop);
      value = primitive_from(*law_, primitive_, problem_.t, choice.route.side, inverse,
                             residue_bits(log_tolerance)) +
              gain_at_knot(*law_, primitive_, problem_.t, problem_.bits + whole_bits(lost_bits) + bound_bits);
      if (value.accurate_bits() >= problem_.bits) break;

      const double more = value.accurate_bits() > 2
                              ? static_cast<double>(problem_.bits - value.accurate_bits() + 4)
                              : std::max(lost_bits, static_cast<double>(problem_.bits) + 32);
      lost_bits += more;
      log_tolerance_ = log_tolerance - Real(more * nats_per_bit, 2_bits);
    }
    return value;
  }

 private:
  /// Enough for a residue whose error is below the tolerance.
  [[nodiscard]] slong residue_bits(const Real& log_tolerance) const {
    const double log2_size =
        primitive_ == Primitive::stoploss
            ? (sum_mean(*law_, bound_bits) + Real(problem_.t, bound_bits)).log2_estimate()
            : 0;
    return whole_bits(log2_size - log_tolerance.estimate() / nats_per_bit) + bound_bits;
  }

  /// Whether Chernoff's bound from this saddle shows that t is in its tail, given that there is a term.
  [[nodiscard]] bool is_in_tail(const Saddle& saddle) const {
    return (saddle.log_height + saddle.log_share - log_some_).estimate() < -1;
  }

  const Saddle& upper_saddle() {
    if (!upper_saddle_) upper_saddle_ = find_saddle(transform_, problem_.t, Side::upper_tail, *problem_.stop);
    return *upper_saddle_;
  }

  bool suits_upper_saddle() {
    if (!law_->term.is_bounded() || side_) return law_->term.is_bounded() && side_ == Side::upper_tail;
    const bool is_past_mean = certainly_less(sum_mean(*law_, corner_bits), Real(problem_.t, corner_bits));
    const bool has_no_room = last_knot_below(*law_, problem_.t) + 1 == law_->count.most();
    return (is_past_mean || has_no_room) && is_in_tail(upper_saddle());
  }

  void choose_saddle() {
    if (suits_upper_saddle()) {
      saddle_ = upper_saddle();
      return;
    }
    if (last_knot_below(*law_, problem_.t) == 0) problem_.transform = &head_transform_;
    saddle_ = find_saddle(*problem_.transform, problem_.t, Side::lower_tail, *problem_.stop);
  }

  /// The routes along the cut, where the value may be far below what the saddle suggests.
  std::vector<Route> scout_cut() {
    const bool is_lower = primitive_ == Primitive::cdf || (saddle_.x.is_positive() && is_in_tail(saddle_));
    if (side_ ? side_ == Side::lower_tail : is_lower) return {};
    Problem whole_law = problem_;
    whole_law.transform = &transform_;
    return cut_routes(whole_law, law_->term.is_bounded() ? upper_saddle() : saddle_);
  }

  void list_routes() {
    if (side_ != Side::upper_tail || saddle_.x.is_negative()) {
      routes_ = forked_routes(problem_, saddle_);
      if (auto vertical = vertical_route(problem_, saddle_)) routes_.push_back(std::move(*vertical));
      if (auto skirting = skirting_route(problem_, saddle_))
        routes_.insert(routes_.begin(), std::move(*skirting));
    }
    const std::vector<Route> cuts = scout_cut();
    if (cuts.empty()) return;
    const Route& cut = cuts.front();
    log_ceiling_ = min(log_ceiling_.value_or(cut.log_size), cut.log_size);
    // The way from the origin takes many chords, and is worth them only against much cancellation.
    const double worthwhile = law_->term.is_bounded() ? 8 : static_cast<double>(problem_.bits) / 2;
    const bool is_much_smaller =
        routes_.empty() || (routes_.front().log_mass - cut.log_mass).estimate() > worthwhile;
    routes_.insert(is_much_smaller ? routes_.begin() : routes_.end(), cuts.begin(), cuts.end());
  }

  [[nodiscard]] Real tolerance(const Route& route) const {
    if (log_tolerance_) return *log_tolerance_;
    const Real residue =
        primitive_from(*law_, primitive_, problem_.t, route.side, Real::zero(bound_bits), corner_bits);
    Real log_size = route.log_size;
    if (residue.is_positive()) log_size = max(log_size, log(residue.at(bound_bits)));
    if (log_ceiling_) log_size = min(log_size, *log_ceiling_);
    return (log_size -
            Real((static_cast<double>(problem_.bits) + chord_margin_bits + 3) * nats_per_bit, 2_bits))
        .midpoint();
  }

  [[nodiscard]] std::optional<Choice> plan(const Route& route, long budget) const {
    // A route whose integrand dwarfs the result would need a rule of a hopeless degree.
    const Real log_tolerance = tolerance(route);
    const double range = (route.log_mass - log_tolerance).estimate() / nats_per_bit;
    if (range > static_cast<double>(problem_.bits + budget)) return std::nullopt;
    Walker walker(*route.integrand, log_tolerance, budget, *problem_.stop);
    if (!route.walk(walker)) return std::nullopt;
    return Choice{route, walker.finish()};
  }

  Choice choose_route() {
    if (routes_.empty()) {
      const auto vertical = log_tolerance_ ? std::nullopt : vertical_route(problem_, saddle_);
      if (auto choice = vertical && falls_like_a_bell(problem_, saddle_) ? plan(*vertical, 60) : std::nullopt)
        return std::move(*choice);
      list_routes();
    }
    // Planning is cheap beside integrating, so try every route on a small budget before a larger one.
    const double scale = std::pow(std::max(1.0, static_cast<double>(problem_.bits) / 128), 3);
    std::optional<Choice> best;
    std::vector<bool> is_planned(routes_.size());
    // With an offset, a long path means that few counts matter, and their mixture is quicker.
    const long most_chords = transform_.has_offset() && !side_ ? 1500 : 54000;
    for (long budget = 250; budget <= most_chords; budget *= 6) {
      for (std::size_t index = 0; index < routes_.size(); ++index) {
        std::optional<Choice> choice = is_planned[index] ? std::nullopt : plan(routes_[index], budget);
        if (choice) is_planned[index] = true;
        if (choice && (!best || choice->plan.seconds < best->plan.seconds)) best = std::move(choice);
        if (best && best->plan.seconds < 4e-3 * scale * static_cast<double>(budget))
          return affordable(std::move(best));
      }
    }
    return affordable(std::move(best));
  }

  static Choice affordable(std::optional<Choice> choice) {
    if (!choice) throw NotCertified("inversion found no path that it could bound at this point");
    if (choice->plan.seconds > most_path_seconds) {
      throw NotCertified("inversion would take many hours at this point; ask for fewer digits");
    }
    return std::move(*choice);
  }

  const StandardLaw* law_;
  Primitive primitive_;
  std::optional<Side> side_;
  SumTransform transform_, head_transform_;
  Problem problem_;
  /// log P(N > 0)
  Real log_some_;
  Saddle saddle_;
  std::optional<Saddle> upper_saddle_;
  std::vector<Route> routes_;
  /// A rough upper estimate of the result, where one is known, and the tolerance after a first attempt.
  std::optional<Real> log_ceiling_, log_tolerance_;
};

}  // namespace

// docs/proofs/inversion.md, "From the transform to the distribution".
Real primitive_from(const StandardLaw& law, Primitive primitive, const Rational& t, Side side,
                    const Real& inverse, slong precision) {
  const bool is_lower = side == Side::lower_tail;
  if (primitive == Primitive::cdf) return is_lower ? inverse : Real(1, precision) + inverse;
  if (primitive == Primitive::sf) return is_lower ? Real(1, precision) - inverse : -inverse;
  if (primitive == Primitive::pdf || !is_lower) return inverse;
  return inverse + (sum_mean(law, precision) - Real(t, precision));
}

Real invert_along_path(const StandardLaw& law, Primitive primitive, const Rational& t, slong bits,
                       GaussRules& rules, const Stop& stop, std::optional<Side> side) {
  return PathSearch(law, primitive, t, bits, stop, side).run(rules);
}

}  // namespace paretosum::detail::inversion
