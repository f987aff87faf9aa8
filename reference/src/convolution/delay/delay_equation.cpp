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
using delay::Position;

[[noreturn]] void refuse_convolution(std::uint64_t n, const Effort& limit) {
  throw NotCertified(
      "this value is beyond the reach of convolution at n = " + std::to_string(n) +
      ": it would take more than about " + std::to_string(std::lround(limit.seconds)) + " s or " +
      std::to_string(std::lround(limit.bytes / (1 << 20))) +
      " MB. The reach is n = 300 at ordinary parameters, and less where alpha, tau or the digits "
      "are very large");
}

/// The bits that a plan lacked. A ball around 0 does not tell, and then the margin is doubled.
slong missing_bits(const Real& value, const Plan& plan, slong bits) {
  constexpr slong spare = 16;
  const slong reached = value.accurate_bits();
  return spare + (reached > 1 ? bits - reached : std::max(bits, plan.precision - bits));
}

}  // namespace

struct DelayEquation::State {
  explicit State(StandardLaw given) : law(std::move(given)), planner(law) {}

  /// A wide table is made once the local ones would have cost as much.
  [[nodiscard]] Plan choose(const Plan& local, slong bits, const Effort& reach) {
    constexpr double trifling_seconds = 0.02;
    const double spent = tables.spend(local.primitive, bits, 0);
    const std::optional<Plan> wide = spent > 0 ? planner.widened(local) : std::nullopt;
    if (!wide) return local;
    const double worth = std::max(trifling_seconds, spent + planner.effort(local).seconds);
    return planner.effort(*wide).is_within({std::min(worth, reach.seconds), reach.bytes}) ? *wide : local;
  }

  /// Makes tables, from `plan` on, until one is accurate enough.
  Real compute(Plan plan, Plan local, const Position& position, slong bits, const Stop& stop) {
    // Work already begun is worth finishing, at some excess.
    const Effort reach = delay::reach(planner.sizes(), bits);
    const Effort limit{4 * reach.seconds, 1.5 * reach.bytes};
    for (;;) {
      delay::Table table = delay::convolve(law, plan, position, stop);
      Real value = table.at(position, stop);
      const double seconds = planner.effort(plan).seconds;
      tables.add(plan.primitive, std::move(table), seconds);
      tables.spend(plan.primitive, bits, seconds);
      if (value.accurate_bits() >= bits) return value;
      const bool was_local = plan.precision == local.precision;
      if (was_local) local = planner.raised(local, missing_bits(value, local, bits));
      plan = local;
      if (!planner.effort(plan).is_within(limit)) refuse_convolution(law.count.n(), reach);
    }
  }

  StandardLaw law;
  delay::Planner planner;
  delay::TableCache tables;
};

DelayEquation::DelayEquation(StandardLaw law) : state_(std::make_unique<State>(std::move(law))) {}

DelayEquation::~DelayEquation() = default;

Real DelayEquation::enclose(Primitive primitive, const Rational& t, slong bits, const Stop& stop) const {
  const Position position(state_->law, t);
  const Effort reach = delay::reach(state_->planner.sizes(), bits);
  for (;;) {
    stop.check();
    if (auto value = state_->tables.find(primitive, position, bits, stop)) return std::move(*value);
    const Plan local = state_->planner.local(primitive, position, bits);
    if (!state_->planner.effort(local).is_within(reach)) refuse_convolution(state_->law.count.n(), reach);
    const Plan plan = state_->choose(local, bits, reach);
    const delay::TableCache::Claim claim(state_->tables, plan);
    if (claim.is_granted()) return state_->compute(plan, local, position, bits, stop);
  }
}

double DelayEquation::cost(Primitive primitive, const Rational& t, slong bits, std::uint64_t points) const {
  const delay::Planner& planner = state_->planner;
  const Position position(state_->law, t);
  const Plan local = planner.local(primitive, position, bits);
  const Effort first = planner.effort(local);
  if (!first.is_within(reach(planner.sizes(), bits))) return std::numeric_limits<double>::infinity();

  const double reading = static_cast<double>(points) * seconds_per_point(planner.sizes(), bits);
  if (state_->tables.may_have(primitive, position, bits)) return reading;
  const std::optional<Plan> wide = points > 1 ? planner.widened(local) : std::nullopt;
  if (!wide) return reading + first.seconds;
  return reading + std::min(static_cast<double>(points) * first.seconds, 1.5 * planner.effort(*wide).seconds);
}

bool DelayEquation::is_routine(Primitive primitive, const Rational& t, slong bits) const {
  const delay::Planner& planner = state_->planner;
  const Effort first = planner.effort(planner.local(primitive, Position(state_->law, t), bits));
  return first.is_within(reach(planner.sizes(), bits)) &&
         first.seconds <= routine_seconds(planner.sizes(), bits);
}

}  // namespace paretosum::detail
