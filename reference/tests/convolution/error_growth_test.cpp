#include "convolution/delay/panel/error_growth.hpp"

#include "convolution/random_cases.hpp"

namespace paretosum::testing {
namespace {

using detail::delay::Bound;
using detail::delay::Direction;
using detail::delay::ErrorGrowth;
using detail::delay::Range;

constexpr slong growth_bits = 200;

Real as_ball(const Bound& bound) {
  Real result = Real::zero(growth_bits);
  arf_set_mag(arb_midref(result.get()), bound.get());
  return result;
}

/// The largest e at `to`, where x e' + rate e = +-forcing and e is `start` at `from`.
Real worst_error(const Real& start, long forcing, const Rational& rate, const Rational& from,
                 const Rational& to) {
  const Real length = log(Real(Rational(to / from), growth_bits));
  if (rate == 0) return start + forcing * abs(length);
  const Real change = expm1(-Real(rate, growth_bits) * length);
  return start * (change + 1) + forcing * abs(change / Real(rate, growth_bits));
}

void check_sharp(const Bound& bound, const Real& worst) {
  INFO(to_string(as_ball(bound)), " against ", to_string(worst));
  CHECK_FALSE(certainly_less(as_ball(bound), worst));
  CHECK_FALSE(certainly_less(worst * 11 / 10, as_ball(bound)));
}

TEST_CASE("the bound on an error's growth is that of the worst error, in either direction and at any rate") {
  for (int trial = 0; trial < trials(500); ++trial) {
    CAPTURE(trial);
    Draws draws(trial);
    const Rational distance = draws.log_uniform(1.5, trial % 2 == 0 ? 1e3 : 1e30);
    const long sign = draws.integer(-1, 1);
    const Rational rate = sign * (sign > 0 ? distance * draws.log_uniform(1e-9, 20) : draws.fraction());
    const bool rightwards = draws.integer(0, 1) == 0;
    const long pieces = draws.integer(1, 5);
    const long start = draws.integer(0, 1) * draws.integer(1, 1000);
    const long residual = draws.integer(0, 1) * draws.integer(1, 1000);
    std::vector<long> sizes;
    std::vector<Bound> forcing;
    for (long i = 0; i < pieces; ++i) forcing.emplace_back(sizes.emplace_back(draws.integer(0, 1000)), 0);

    ErrorGrowth growth;
    growth.prepare(Range(distance.get_num(), distance.get_den()), Range(rate.get_num(), rate.get_den()),
                   static_cast<int>(sign), rightwards ? Direction::rightwards : Direction::leftwards, pieces);
    std::vector<Bound> errors;
    const Bound at_end = growth.propagate(Bound(start, 0), forcing, Bound(residual, 0), errors);

    Real worst(start, growth_bits);
    const auto edge = [&](long index) { return Rational(distance + fraction_of(2 * index, pieces)); };
    for (long step = 0; step < pieces; ++step) {
      const long i = rightwards ? step : pieces - 1 - step;
      const Real next = worst_error(worst, sizes[i] + residual, rate, edge(rightwards ? i : i + 1),
                                    edge(rightwards ? i + 1 : i));
      check_sharp(errors[i], max(worst, next));
      worst = next;
    }
    check_sharp(at_end, worst);
  }
}

}  // namespace
}  // namespace paretosum::testing
