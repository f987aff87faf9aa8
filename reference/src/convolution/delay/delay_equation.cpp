#include "convolution/delay/delay_equation.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <string>

#include "convolution/delay/plan/planner.hpp"
#include "convolution/delay/table/recursion.hpp"
#include "convolution/delay/table/table_cache.hpp"

namespace paretosum::detail {
namespace {

using delay::Effort;
using delay::Plan;

[[noreturn]] void refuse_delay_equation(const StandardCount& count, const Effort& limit) {
  const bool is_fixed = count.is_fixed();
  throw NotCertified("this value is beyond the reach of convolution" +
                     (is_fixed ? " at n = " + std::to_string(count.n()) : "") +
                     ": it would take more than about " + std::to_string(std::lround(limit.seconds)) +
                     " s or " + std::to_string(std::lround(limit.bytes / (1 << 20))) + " MB. The reach is " +
                     (is_fixed ? "n = 300" : "a mean count of a few hundred") +
                     " at ordinary parameters, and less where alpha, tau or the digits are very large");
}

/// The bits that a plan lacked. A ball around 0 does not tell, and then the margin is doubled.
slong missing_bits(const Real& value, const Plan& plan, slong bits) {
  constexpr slong spare = 16;
  const slong reached = value.accurate_bits();
  return spare + (reached > 1 ? bits - reached : std::max(bits, plan.precision - bits));
}

}  // namespace

struct DelayEquation::State {
  explicit State(StandardLaw given) : law(std::move(given)), planner(law) {
    const auto most = law.count.most();
    if (law.count.is_fixed() || !most || !law.term.is_bounded()) return;
    all_terms.emplace(StandardLaw{law.term, *most});
    all_terms_start = law.offset * whole(*most);
    top_of_fewer = (law.term.cell_width + law.offset) * whole(*most - 1);
  }

  /// Beyond the sum of one term fewer, a binomial count's right tail is that of its largest value alone.
  /// A fixed count's plans are better there, as they can start from the top.
  [[nodiscard]] bool needs_all_terms(Primitive primitive, const Rational& t) const {
    return all_terms && primitive != Primitive::cdf && t >= top_of_fewer && t > all_terms_start;
  }

  /// A wide table is made once the local ones would have cost as much, and sooner for a curve.
  [[nodiscard]] Plan choose(const Plan& local, slong bits, const Effort& reach) {
    constexpr double trifling_seconds = 0.02;
    const double spent = tables.spend(local.primitive, bits, 0);
    const std::optional<Plan> wide = spent > 0 ? planner.widened(local) : std::nullopt;
    if (!wide) return local;
    const double boldness = tables.is_busy() ? 8 : 1;
    const double worth = std::max(trifling_seconds, boldness * (spent + planner.effort(local).seconds));
    return planner.effort(*wide).is_within({std::min(worth, reach.seconds), reach.bytes}) ? *wide : local;
  }

  /// Makes tables, from `plan` on, until one is accurate enough.
  Real compute(Plan plan, Plan local, const Rational& t, slong bits, const Stop& stop) {
    // Work already begun is worth finishing, at some excess.
    const Effort reach = planner.reach(local);
    const Effort limit{4 * reach.seconds, 1.5 * reach.bytes};
    constexpr int most_vain_tries = 4;
    slong best = 0;
    for (int vain_tries = 0;;) {
      delay::Table table = delay::convolve(law, plan, t, stop);
      Real value = table.at(t, stop);
      const double seconds = planner.effort(plan).seconds;
      tables.add(plan.primitive, std::move(table), seconds);
      tables.spend(plan.primitive, bits, seconds);
      if (value.accurate_bits() >= bits) return value;
      if (value.accurate_bits() > 1 && value.accurate_bits() <= best && ++vain_tries == most_vain_tries) {
        throw NotCertified("convolution gains no accuracy from more bits at this point");
      }
      best = std::max(best, value.accurate_bits());
      const bool was_local = plan.precision == local.precision;
      if (was_local) local = planner.raised(local, t, missing_bits(value, local, bits));
      plan = local;
      if (!planner.effort(plan).is_within(limit)) refuse_delay_equation(law.count, reach);
    }
  }

  StandardLaw law;
  delay::Planner planner;
  delay::TableCache tables;
  std::optional<DelayEquation> all_terms;
  Rational all_terms_start, top_of_fewer;
};

DelayEquation::DelayEquation(StandardLaw law) : state_(std::make_unique<State>(std::move(law))) {}

DelayEquation::~DelayEquation() = default;

Real DelayEquation::enclose(Primitive primitive, const Rational& t, slong bits, const Stop& stop) const {
  State& state = *state_;
  if (state.needs_all_terms(primitive, t)) {
    const StandardCount& count = state.law.count;
    return count.mass(count.most().value_or(0), bits + 16) *
           state.all_terms->enclose(primitive, t - state.all_terms_start, bits + 2, stop);
  }
  for (;;) {
    stop.check();
    if (auto value = state.tables.find(primitive, t, bits, stop)) return std::move(*value);
    const Plan local = state.planner.local(primitive, t, bits);
    const Effort reach = state.planner.reach(local);
    if (!state.planner.effort(local).is_within(reach)) refuse_delay_equation(state.law.count, reach);
    const Plan plan = state.choose(local, bits, reach);
    const delay::TableCache::Claim claim(state.tables, plan);
    if (claim.is_granted()) return state.compute(plan, local, t, bits, stop);
  }
}

std::optional<Real> DelayEquation::at_hand(Primitive primitive, const Rational& t, slong bits,
                                           const Stop& stop) const {
  return state_->tables.find(primitive, t, bits, stop);
}

double DelayEquation::cost(Primitive primitive, const Rational& t, slong bits, std::uint64_t points) const {
  const State& state = *state_;
  if (state.needs_all_terms(primitive, t)) {
    return state.all_terms->cost(primitive, t - state.all_terms_start, bits + 2, points);
  }
  const delay::Planner& planner = state.planner;
  const auto calls = static_cast<double>(points);
  const bool is_ready = state.tables.may_have(primitive, t, bits);
  if (is_ready && !planner.sizes().is_shifted) return calls * seconds_per_point(planner.sizes(), bits);

  const Plan local = planner.local(primitive, t, bits);
  const double reading = calls * seconds_per_point(planner.sizes(local), bits);
  if (is_ready) return reading;
  const Effort first = planner.effort(local);
  if (!first.is_within(planner.reach(local))) return std::numeric_limits<double>::infinity();
  const std::optional<Plan> wide = points > 1 ? planner.widened(local) : std::nullopt;
  if (!wide) return reading + first.seconds;
  return reading + std::min(calls * first.seconds, 1.5 * planner.effort(*wide).seconds);
}

bool DelayEquation::is_routine(Primitive primitive, const Rational& t, slong bits) const {
  const State& state = *state_;
  if (state.needs_all_terms(primitive, t)) {
    return state.all_terms->is_routine(primitive, t - state.all_terms_start, bits + 2);
  }
  const delay::Planner& planner = state.planner;
  const Plan local = planner.local(primitive, t, bits);
  const Effort first = planner.effort(local);
  return first.is_within(planner.reach(local)) && first.seconds <= planner.routine_seconds(local);
}

}  // namespace paretosum::detail
