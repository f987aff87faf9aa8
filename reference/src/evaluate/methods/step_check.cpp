#include "evaluate/methods/step_check.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include "law/rationals.hpp"

namespace paretosum::detail {
namespace {

/// The derived ball may be wider than the query asks by this many bits.
constexpr slong step_slack_bits = 6;
/// Past this shortfall, the step up to n + 1 terms is tried too.
constexpr slong poor_leverage_bits = 64;
constexpr slong max_step_shortfall = slong{1} << 14U;

/// What multiplies a term besides a rational: 1, or the density at 0, or that times q.
enum class StepFactor { none, undelayed, delayed };

/// coefficient * factor * (the query's value for a sum of `terms` terms).
struct StepTerm {
  Rational coefficient;
  StepFactor factor;
  std::uint64_t terms;
  Query query;
  Real product{};
};

/// The terms, whose sum is 0, of the step from m - 1 terms to m at t. `primitive` is not the pdf.
std::vector<StepTerm> step_relation(const StandardLaw& law, std::uint64_t m, Primitive primitive,
                                    const Rational& t) {
  const Primitive slope = primitive == Primitive::stoploss ? Primitive::sf : Primitive::pdf;
  const int sign = primitive == Primitive::cdf ? 1 : -1;
  const Rational rate = law.term.alpha * whole(m);
  std::vector<StepTerm> relation{
      {sign * (t + whole(m)), StepFactor::none, m, {slope, t}},
      {primitive == Primitive::stoploss ? Rational(rate - 1) : rate, StepFactor::none, m, {primitive, t}},
      {-whole(m), StepFactor::undelayed, m - 1, {primitive, t}}};
  const Rational earlier = t - law.term.cell_width;
  if (law.term.model == Model::truncated)
    relation.push_back({whole(m), StepFactor::delayed, m - 1, {primitive, earlier}});
  if (law.term.model == Model::censored) {
    relation.push_back({-sign * (1 + law.term.cell_width) * whole(m) / law.term.alpha,
                        StepFactor::delayed,
                        m - 1,
                        {slope, earlier}});
  }
  return relation;
}

/// One relation, solved for the term that is being checked.
class SolvedStep {
 public:
  SolvedStep(const Methods& methods, std::vector<StepTerm> relation, const Query& query, const Real& ball,
             const Stop& stop)
      : methods_(&methods), stop_(&stop), others_(std::move(relation)), bits_(query.bits) {
    const auto checked = std::find_if(others_.begin(), others_.end(), [&](const StepTerm& term) {
      return term.terms == methods.law().count.n() && term.query.primitive == query.primitive &&
             term.query.t == query.t;
    });
    multiplier_ = multiplier(*checked, bits_ + 16);
    allowance_ = (multiplier_ * ball).log2_estimate() - static_cast<double>(bits_ - step_slack_bits);
    others_.erase(checked);
    for (StepTerm& term : others_) compute(term, bits_ + expected_loss(query.primitive));
  }

  /// The bits by which the derived ball is too wide.
  [[nodiscard]] slong shortfall() const {
    slong worst = 0;
    for (const StepTerm& term : others_) worst = std::max(worst, shortfall(term));
    return worst;
  }

  void tighten() {
    for (StepTerm& term : others_) {
      if (const slong missing = shortfall(term); missing > 0) compute(term, term.query.bits + missing + 4);
    }
  }

  [[nodiscard]] Real derived() const {
    Real sum = Real::zero(bits_ + 16);
    for (const StepTerm& term : others_) sum -= term.product;
    return sum / multiplier_;
  }

 private:
  /// The pdf's term is the smallest by a factor of up to n, and 1/p magnifies the truncated model's.
  [[nodiscard]] slong expected_loss(Primitive checked) const {
    const StandardLaw& law = methods_->law();
    double loss = checked == Primitive::pdf ? std::log2(static_cast<double>(law.count.n())) : 0;
    if (law.term.model == Model::truncated && law.term.alpha != 0) {
      loss += std::max(0.0, -mass_within(law.term, 32).log2_estimate());
    }
    return static_cast<slong>(std::clamp(loss, 0.0, double{poor_leverage_bits * 2}));
  }

  [[nodiscard]] slong shortfall(const StepTerm& term) const {
    // Each of at most three terms gets a quarter of the allowance.
    const double missing = term.product.radius().log2_estimate() - (allowance_ - 2);
    return static_cast<slong>(std::ceil(std::clamp(missing, 0.0, double{max_step_shortfall})));
  }

  [[nodiscard]] Real multiplier(const StepTerm& term, slong precision) const {
    const StandardLaw& law = methods_->law();
    Real result(term.coefficient, precision);
    if (term.factor == StepFactor::delayed) result *= mass_beyond(law.term, 1, precision);
    if (term.factor != StepFactor::none) result *= term_density(law.term, 0, precision);
    return result;
  }

  void compute(StepTerm& term, slong bits) const {
    term.query.bits = bits / 8 * 8 + (bits % 8 > 2 ? 8 : 0);
    term.product = multiplier(term, bits + 16) * methods_->invert(term.terms, term.query, *stop_);
  }

  const Methods* methods_;
  const Stop* stop_;
  std::vector<StepTerm> others_;
  slong bits_;
  Real multiplier_;
  double allowance_ = 0;  // log2 of the radius allowed to the sum of the other terms
};

}  // namespace

void check_by_one_step(const Methods& methods, const Query& query, const Real& ball, const Stop& stop) {
  const StandardLaw& law = methods.law();
  const auto solve = [&](std::uint64_t m, Primitive primitive, const Rational& t) {
    return SolvedStep(methods, step_relation(law, m, primitive, t), query, ball, stop);
  };
  // The relation for the pdf holds with either tail, but only the smaller leaves the pdf a visible part.
  const Primitive partner =
      query.primitive == Primitive::pdf ? methods.guess().smaller_tail(query.t) : query.primitive;
  const bool delayed = law.term.model == Model::truncated && partner != Primitive::cdf;
  const auto step_up = [&] {
    return solve(law.count.n() + 1, partner, delayed ? query.t + law.term.cell_width : query.t);
  };
  const bool absent_below = query.primitive != Primitive::pdf &&
                            law.term.alpha * law.count.size() == (partner == Primitive::stoploss ? 1 : 0);

  SolvedStep step = absent_below ? step_up() : solve(law.count.n(), partner, query.t);
  if (step.shortfall() > poor_leverage_bits && !absent_below) {
    const Primitive other_tail = partner == Primitive::cdf ? Primitive::sf : Primitive::cdf;
    SolvedStep rival =
        query.primitive == Primitive::pdf ? solve(law.count.n(), other_tail, query.t) : step_up();
    if (rival.shortfall() < step.shortfall()) step = std::move(rival);
  }
  for (int round = 0; round < 3 && step.shortfall() < max_step_shortfall; ++round) step.tighten();

  const Real derived = step.derived();
  if (derived.is_finite() && !derived.overlaps(ball)) {
    const slong digits = query.bits * 3 / 10 + 3;
    throw Disagreement("the step check failed: inversion gives " + to_string(ball, digits) +
                       ", but one convolution step gives " + to_string(derived, digits));
  }
  if (!derived.is_finite() || derived.accurate_bits() < query.bits - step_slack_bits - 2) {
    throw NotCertified(
        "the step check could not reach the accuracy asked at this point; the method 'inversion' "
        "gives the value without it");
  }
}

}  // namespace paretosum::detail
