#include "inversion/shared_contours.hpp"

#include <vector>

#include "inversion/nearby_counts.hpp"
#include "law/rationals.hpp"

// docs/proofs/shared-contours.md, "Which contour".
namespace paretosum::detail::inversion {
namespace {

/// Contours are ranked by what they cost for this many points.
constexpr double usual_points = 30;
/// Where only a few counts matter a path is slow too, so they get this many budgets.
constexpr double lattice_patience = 5;
/// Room for the upper tail down to about 1e-10, so that most curves need one level only.
constexpr slong tail_room_bits = 34;

}  // namespace

double path_seconds(slong bits) {
  const auto size = static_cast<double>(bits);
  return 0.01 + (2.1 * size + 9) * (900 + 2.5 * size) * product_seconds(bits + bits / 2);
}

SharedContours::SharedContours(const StandardLaw& law)
    : law_(&law), has_few_terms_(law.count.is_fixed() && law.count.n() <= few_terms), lines_(law) {
  const Real q = mass_beyond(law.term, 1, bound_bits);
  const bool is_censored = law.term.model == Model::censored;
  if (is_censored || !law.count.is_fixed()) {
    const CountSeries series(law.count, bound_bits + count_guard_bits(law.count));
    nats_in_atoms_ = -series.log_shape(0, is_censored ? q : Real::zero(bound_bits)).estimate();
  }
  if (law.term.is_bounded() || law.term.alpha > 1) {
    mean_ = midpoint_rational(sum_mean(law, 96));
    term_mean_ = midpoint_rational(sum_mean({law.term, 1}, 96));
  }
  if (!has_few_terms_) log2_count_ = std::max(0.0, law.count.mean(bound_bits).log2_estimate());
  if (law.term.is_bounded()) bits_per_cell_ = -q.log2_estimate() - log2_count_;
}

SharedContours::Budget SharedContours::budget_for(Patience patience, slong bits) const {
  const slong level = bits + tail_room_bits;
  if (patience == Patience::utmost) return {2000 * path_seconds(bits), 16 * level + 2000, 200'000};
  // A path does worst where terms have an offset.
  if (law_->offset > 0) return {100 * path_seconds(bits), 4 * level + 1000, 50 * level};
  return {12 * path_seconds(bits), level + 176 + bits / 2, 50 * level};
}

slong SharedContours::first_level(const Question& question) const {
  const slong roomy = round_up(question.bits + tail_room_bits, 8);
  // With few terms the same expansions serve both tails. One level saves a curve about a sixth of its work,
  // and costs a lone cdf about a quarter more.
  const bool shares_level = has_few_terms_ && hyperbola_octaves(*law_, roomy) == 2;
  return question.primitive != Primitive::cdf || shares_level ? roomy : round_up(question.bits + 8, 4);
}

/// About the bits that a contour right of 0 loses to the upper tail's smallness.
double SharedContours::bits_lost_in_tail(const Question& question) const {
  const Term& term = law_->term;
  if (question.primitive == Primitive::cdf || term.alpha <= 0) return 0;
  const Rational excess = *question.t - (has_few_terms_ ? 0 : mean_);
  if (excess <= 0) return 0;
  if (!term.is_bounded()) return term.alpha.get_d() * rough_log2(1 + excess) - log2_count_;
  return std::max(bits_per_cell_, 0.0) *
         std::max(std::exp2(rough_log2(excess / (law_->offset + term.cell_width))) - 1, 0.0);
}

/// On a vertical line the transform falls only as far as the share of the atoms, under the line's tilt.
bool SharedContours::line_may_end(Side side, const Question& question) const {
  if (has_few_terms_) return false;
  const double missing = 0.6 * nats_per_bit * static_cast<double>(first_level(question)) - nats_in_atoms_;
  if (missing < 0) return true;
  // Far in the upper tail, the tilt raises a random count to at least the number of cells.
  return side == Side::upper_tail && !law_->count.most() &&
         *question.t > (law_->offset + law_->term.cell_width) * missing;
}

bool SharedContours::may_suit(Contour contour, const Question& question, const Budget& budget) const {
  if (contour == Contour::nearby_counts) {
    if (law_->count.is_fixed()) return false;
    // Where a side is forced it has no rival, but a path is quicker for a small count without an offset.
    return law_->offset > 0 || (law_->term.is_bounded() && (!question.side || log2_count_ > 7));
  }
  const Side side = contour == Contour::upper_line ? Side::upper_tail : Side::lower_tail;
  if (question.side.value_or(side) != side) return false;
  if (contour != Contour::hyperbolas && !line_may_end(side, question)) return false;
  if (side == Side::upper_tail) return law_->term.is_bounded() && (question.side || *question.t > mean_);
  return !law_->term.is_bounded() ||
         !(bits_lost_in_tail(question) > static_cast<double>(budget.highest_level - question.bits));
}

Real SharedContours::primitive(const Question& question, Side side, const Real& inverse) const {
  return primitive_from(*law_, question.primitive, *question.t, side, inverse,
                        std::max(inverse.precision(), question.bits + bound_bits));
}

SharedContours::Offer SharedContours::offer_of_line(Side side, const Question& question, slong level,
                                                    const Budget& budget) {
  const Lines::Choice choice = lines_.choose(
      {side, pole_order(question.primitive), level, budget.most_line_nodes}, *question.t, *question.stop);
  return {choice.effort, [this, &question, side, choice] {
            return primitive(question, side, lines_.at(choice, *question.t, *question.stop));
          }};
}

template <typename Sum>
SharedContours::Offer SharedContours::offer_of_hyperbolas(Memo<slong, std::unique_ptr<Sum>>& levels,
                                                          const Question& question, slong level) {
  const auto sum = levels.get(level, 1, [&] { return std::make_unique<Sum>(*law_, level, *question.stop); });
  return {(*sum)->effort(*question.t, *question.stop), [this, &question, sum] {
            return primitive(question, Side::lower_tail,
                             (*sum)->at(pole_order(question.primitive), *question.t, *question.stop));
          }};
}

SharedContours::Offer SharedContours::offer_of_counts(const Question& question, const Budget& budget) {
  const auto fixed_value = [this, &question](std::uint64_t k, Primitive wanted, const Rational& t,
                                             slong bits) {
    const auto fixed = fixed_counts_.get(k, 1, [&] {
      return std::make_unique<Inversion>(StandardLaw{law_->term, k});
    });
    // Below its mean, a count's sf is best left as 1 less its cdf. The counts up to the point keep the check.
    const bool keeps_side = question.side && wanted == question.primitive && bits > question.bits &&
                            (wanted == Primitive::cdf || k == 1 || t >= term_mean_ * whole(k));
    return keeps_side ? (*fixed)->enclose_directly(wanted, t, bits, *question.stop)
                      : (*fixed)->enclose(wanted, t, bits, *question.stop);
  };
  const double each_count = path_seconds(question.bits);
  const auto most_counts = static_cast<std::uint64_t>(2 * lattice_patience * budget.seconds / each_count);
  return {{0, each_count * nearby_count_estimate(*law_, *question.t, question.bits)},
          [this, &question, most_counts, fixed_value] {
            return mix_nearby_counts(*law_, question.primitive, *question.t, question.bits, most_counts,
                                     fixed_value, *question.stop);
          }};
}

SharedContours::Offer SharedContours::offer(Contour contour, const Question& question, slong level,
                                            const Budget& budget) {
  const auto plan = [&] {
    if (contour == Contour::upper_line) return offer_of_line(Side::upper_tail, question, level, budget);
    if (contour == Contour::lower_line) return offer_of_line(Side::lower_tail, question, level, budget);
    if (contour == Contour::nearby_counts) return offer_of_counts(question, budget);
    return law_->offset > 0 ? offer_of_hyperbolas(mixtures_, question, level)
                            : offer_of_hyperbolas(cell_sums_, question, level);
  };
  return unless_refused(plan).value_or(Offer{});
}

template <typename Take>
void SharedContours::each_offer(const Question& question, const Budget& budget, const Take& take) {
  // A forced side is asked for in the body, where a path does well once many counts fit below the point.
  const double counts_patience = question.side && law_->offset > 0 ? 1 : lattice_patience;
  std::vector<std::pair<Contour, Offer>> dearer;
  for (const Contour contour :
       {Contour::upper_line, Contour::lower_line, Contour::hyperbolas, Contour::nearby_counts}) {
    if (!may_suit(contour, question, budget)) continue;
    Offer first = offer(contour, question, first_level(question), budget);
    // One that costs no more than a path is not worth planning its rivals.
    if (first.effort.of(1) < path_seconds(question.bits)) {
      if (take(contour, first)) return;
    } else if (first.effort.of(1) <
               budget.seconds * (contour == Contour::nearby_counts ? counts_patience : 1)) {
      dearer.emplace_back(contour, std::move(first));
    }
  }
  std::stable_sort(dearer.begin(), dearer.end(), [](const auto& a, const auto& b) {
    return a.second.effort.of(usual_points) < b.second.effort.of(usual_points);
  });
  for (const auto& [contour, first] : dearer) {
    if (take(contour, first)) return;
  }
}

/// Raises the level until the value is narrow. Nothing where the terms cancel too much.
std::optional<Real> SharedContours::climb(Contour contour, Offer next, const Question& question,
                                          const Budget& budget) {
  for (slong level = first_level(question);;) {
    std::optional<Real> value = unless_refused(next.value);

    if (!value || value->accurate_bits() >= question.bits) return value;
    const slong accuracy = value->accurate_bits();
    const slong more =
        accuracy < 2 ? std::max(level - tail_room_bits, slong{96}) : question.bits - accuracy + 4;
    level = round_up(level + more, 32);
    if (contour == Contour::nearby_counts || level > budget.highest_level) return std::nullopt;
    next = offer(contour, question, level, budget);
    if (!(next.effort.of(1) < budget.seconds)) return std::nullopt;
  }
}

std::optional<Real> SharedContours::enclose(const Question& question, Patience patience) {
  const Budget budget = budget_for(patience, question.bits);
  std::optional<Real> value;
  each_offer(question, budget, [&](Contour contour, const Offer& first) {
    value = climb(contour, first, question, budget);
    return value.has_value();
  });
  return value;
}

std::optional<Effort> SharedContours::effort(const Question& question) {
  std::optional<Effort> effort;
  each_offer(question, budget_for(Patience::usual, question.bits), [&](Contour contour, const Offer& first) {
    effort = first.effort;
    if (contour != Contour::lower_line && contour != Contour::hyperbolas) return true;
    // A far tail needs a second level too.
    const double more = std::min(bits_lost_in_tail(question) - tail_room_bits, 200.0);
    const double factor =
        more > 0 ? 1 + std::pow(1 + more / static_cast<double>(first_level(question)), 2.5) : 1;
    effort = {effort->set_up * factor, effort->each * factor};
    return true;
  });
  return effort;
}

}  // namespace paretosum::detail::inversion
