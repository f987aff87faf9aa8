#include "convolution/lattice/lattices.hpp"

#include <algorithm>

#include "convolution/lattice/planner.hpp"

namespace paretosum::detail {
namespace {

constexpr std::size_t most_lattices = 16;
constexpr double most_kept_lattice_bytes = 64 << 20, most_lattice_bytes = 450 << 20;

lattice::Plan affordable_plan(const StandardLaw& law, Primitive primitive, const Rational& t, slong bits) {
  lattice::Plan plan = lattice::plan_for(law, primitive, t, bits);
  return plan.bytes <= most_lattice_bytes ? plan : lattice::Plan();
}

}  // namespace

std::vector<Lattices::Entry> Lattices::candidates(Primitive primitive, const Rational& t, slong bits) const {
  std::vector<Entry> found;
  const std::lock_guard lock(mutex_);
  for (const Entry& entry : entries_) {
    const bool fits = entry.table->plan().order == lattice::order_of(primitive) && entry.bits >= bits;
    if (fits && entry.table->may_serve(t)) found.push_back(entry);
  }
  return found;
}

void Lattices::keep(Entry entry) const {
  const std::lock_guard lock(mutex_);
  entries_.remove_if([&](const Entry& other) { return other.table == entry.table; });
  double bytes = 0;
  std::size_t count = 0;
  entries_.remove_if([&](const Entry& other) {
    bytes += other.table->weights().bytes();
    return ++count >= most_lattices || bytes > most_kept_lattice_bytes;
  });
  entries_.push_front(std::move(entry));
}

std::optional<Real> Lattices::find(Primitive primitive, const Rational& t, slong bits,
                                   const Stop& stop) const {
  for (Entry& entry : candidates(primitive, t, bits)) {
    stop.check();
    Real value = entry.table->at(primitive, t);
    if (!value.is_finite() || value.accurate_bits() < bits) continue;
    keep(std::move(entry));
    return value;
  }
  return std::nullopt;
}

Real Lattices::enclose(Primitive primitive, const Rational& t, slong bits, double most_seconds,
                       const Stop& stop) const {
  // A cheap lattice gets more bits, with which it serves the whole body.
  constexpr double cheap_seconds = 0.15;
  constexpr slong generous_bits = 32;
  lattice::Work work(stop, 1.5 * most_seconds);
  slong asked = bits;
  for (int attempt = 0; attempt < 4; ++attempt) {
    lattice::Plan plan = affordable_plan(law_, primitive, t, asked);
    if (!(plan.seconds <= most_seconds)) break;
    if (plan.seconds < cheap_seconds && plan.kind != lattice::Plan::Kind::bound) {
      lattice::Plan wider = affordable_plan(law_, primitive, t, asked + generous_bits);
      if (wider.seconds < 2 * cheap_seconds) {
        plan = std::move(wider);
        asked += generous_bits;
      }
    }
    auto table = std::make_shared<const lattice::Table>(law_, std::move(plan), work);
    Real value = table->at(primitive, t);
    if (!value.is_finite()) break;
    const slong reached = value.accurate_bits();
    if (reached >= bits) {
      keep({std::move(table), asked});
      return value;
    }
    // A ball around 0 does not tell what is missing.
    asked += 16 + (reached > 1 ? bits - reached : asked);
  }
  throw NotCertified("this value is beyond the reach of convolution: no lattice gives its digits in time");
}

Lattices::Cost Lattices::cost(Primitive primitive, const Rational& t, slong bits) const {
  const lattice::Plan plan = affordable_plan(law_, primitive, t, bits);
  return {plan.seconds, plan.seconds_per_point};
}

std::optional<double> Lattices::cost_at_hand(Primitive primitive, const Rational& t, slong bits) const {
  const std::vector<Entry> found = candidates(primitive, t, bits);
  return found.empty() ? std::nullopt : std::optional(found.front().table->plan().seconds_per_point);
}

}  // namespace paretosum::detail
