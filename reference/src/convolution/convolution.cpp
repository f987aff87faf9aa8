#include "convolution/convolution.hpp"

#include <algorithm>
#include <array>
#include <atomic>
#include <cmath>
#include <optional>

#include "convolution/delay/delay_equation.hpp"
#include "convolution/lattice/lattices.hpp"

namespace paretosum::detail {
namespace {

/// No lattice is planned and made in less, or read in less.
constexpr double least_lattice_seconds = 0.03, least_reading_seconds = 2e-4;
/// Where a point costs less than planning would, only one call in many makes a plan.
constexpr double planning_seconds = 0.01;
constexpr std::uint64_t calls_per_plan = 128;
/// A lattice must be this much quicker, since the delay equation's tables serve more points.
constexpr double lattice_handicap = 1.5;

double digits_over_30(slong bits) { return std::max(1.0, static_cast<double>(bits) / 136); }
double most_lattice_seconds(slong bits) { return 60 * std::sqrt(digits_over_30(bits)); }
double routine_lattice_seconds(slong bits) {
  return std::min(3 * digits_over_30(bits) * digits_over_30(bits), most_lattice_seconds(bits));
}

}  // namespace

struct Convolution::State {
  struct Spent {
    std::atomic<std::uint64_t> points = 0, microseconds = 0;
  };

  explicit State(const StandardLaw& law) : delay(law), lattices(law) {}

  /// The value from a lattice, unless the delay equation should be used.
  std::optional<Real> by_lattice(Primitive primitive, const Rational& t, slong bits, const Stop& stop) {
    // Once lattices have cost what the delay equation would have for all their points, it takes over.
    Spent& spent = on_lattices.at(lattice::order_of(primitive));
    const std::uint64_t points = spent.points + 1;
    const double rival = delay.cost(primitive, t, bits, points) / lattice_handicap;
    const double allowed = rival - 1e-6 * static_cast<double>(spent.microseconds);
    const auto spend = [&](double seconds) {
      if (std::isinf(allowed)) return;  // It could not have given this point.
      ++spent.points;
      spent.microseconds += static_cast<std::uint64_t>(1e6 * seconds);
    };
    // What it cost to make a lattice is no reason not to read it.
    const auto reading = lattices.cost_at_hand(primitive, t, bits);
    if (reading && *reading * static_cast<double>(points) < rival) {
      spend(*reading);
      if (auto value = lattices.find(primitive, t, bits, stop)) return value;
    }
    if (allowed < least_lattice_seconds && delay.is_routine(primitive, t, bits)) return std::nullopt;

    // What `is_routine` promised holds on either path, and after a failure.
    const double seconds = lattices.cost(primitive, t, bits).to_make;
    const bool is_routine = seconds <= routine_lattice_seconds(bits),
               has_other = delay.is_routine(primitive, t, bits);
    if (seconds > most_lattice_seconds(bits) || (is_routine == has_other ? seconds > allowed : has_other))
      return std::nullopt;
    spend(seconds);
    try {
      return lattices.enclose(primitive, t, bits,
                              is_routine ? routine_lattice_seconds(bits) : most_lattice_seconds(bits), stop);
    } catch (const Stopped&) {
      throw;
    } catch (const NotCertified&) {
      if (is_routine && !has_other) throw;
      return std::nullopt;
    }
  }

  DelayEquation delay;
  Lattices lattices;
  /// For each order, since neither algorithm's tables serve another.
  std::array<Spent, 3> on_lattices;
  std::atomic<std::uint64_t> cheap_calls = 0;
};

Convolution::Convolution(const StandardLaw& law) : state_(std::make_unique<State>(law)) {}

Convolution::~Convolution() = default;

Real Convolution::enclose(Primitive primitive, const Rational& t, slong bits, const Stop& stop) const {
  if (auto value = state_->delay.at_hand(primitive, t, bits, stop)) return std::move(*value);
  if (auto value = state_->by_lattice(primitive, t, bits, stop)) return std::move(*value);
  if (std::isinf(state_->delay.cost(primitive, t, bits, 1))) {
    throw NotCertified(
        "this value is beyond the reach of convolution: it would take too much time or memory, since the sum "
        "has "
        "many terms and yet is not smooth near this point, or the digits are very many");
  }
  return state_->delay.enclose(primitive, t, bits, stop);
}

double Convolution::cost(Primitive primitive, const Rational& t, slong bits, std::uint64_t points,
                         double rival) const {
  const double by_delay = state_->delay.cost(primitive, t, bits, points);
  const double to_beat = std::min(by_delay / lattice_handicap, rival);
  const auto calls = static_cast<double>(points);
  if (to_beat < calls * least_reading_seconds) return by_delay;
  double by_lattice = calls * state_->lattices.cost_at_hand(primitive, t, bits).value_or(lattice::infinity);
  if (std::isinf(by_lattice) && to_beat > least_lattice_seconds &&
      (to_beat > calls * planning_seconds || state_->cheap_calls++ % calls_per_plan == 0)) {
    const Lattices::Cost cost = state_->lattices.cost(primitive, t, bits);
    // Several points seldom make do with one lattice.
    if (cost.to_make <= most_lattice_seconds(bits))
      by_lattice = std::min(calls, 3.0) * cost.to_make + calls * cost.to_read;
  }
  return by_lattice < by_delay / lattice_handicap ? by_lattice : by_delay;
}

bool Convolution::is_routine(Primitive primitive, const Rational& t, slong bits) const {
  return state_->delay.is_routine(primitive, t, bits) ||
         state_->lattices.cost(primitive, t, bits).to_make <= routine_lattice_seconds(bits);
}

}  // namespace paretosum::detail
