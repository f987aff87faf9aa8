#include <doctest/doctest.h>

#include "inversion/compound_draws.hpp"
#include "inversion/hyperbola/cell_sum.hpp"
#include "inversion/line/line.hpp"

namespace {

using namespace paretosum;
using namespace paretosum::detail;
using namespace paretosum::detail::inversion;
using namespace paretosum::testing;

std::optional<Real> on_line(const StandardLaw& law, Side side, const Rational& t, const LineDemand& demand) {
  const auto band = Ladder(law).band(side, t, std::max({demand.alias_nats, demand.end_nats, 10.0}), {});
  const auto plan = plan_line(law, band.value(), demand, {});
  return plan ? std::optional(Line(law, *plan, {}).at(t)) : std::nullopt;
}

}  // namespace

TEST_CASE("a line, down to a few bits, contains its value on the other side's line at many more") {
  int compared = 0;
  for (int trial = 0; trial < trials(24); ++trial) {
    CAPTURE(trial);
    Draws draws(trial);
    Term term = draw_shared_term(draws);
    if (!term.is_bounded()) term = {Model::truncated, term.alpha, 5};
    const Rational mean = floor_of(draws.log_uniform(2e3, 1e9));
    const bool is_fixed = trial % 4 == 0;
    const StandardLaw law{term, is_fixed ? StandardCount(checked_index(mean)) : draw_count_near(draws, mean),
                          trial % 4 == 1 ? draws.log_uniform(0.05, 2) : Rational(0)};
    const Rational t =
        midpoint_rational(sum_mean(law, 64)) * (1 + (8 * draws.uniform() - 4) / std::sqrt(mean.get_d()));
    const Primitive primitive = draw_primitive(draws, law);
    const auto nats = static_cast<double>(draws.integer(2, 20));
    const Side side = trial % 3 == 0 ? Side::upper_tail : Side::lower_tail;
    const Side other = trial % 3 == 0 ? Side::lower_tail : Side::upper_tail;
    const auto coarse = on_line(law, side, t, {pole_order(primitive), nats, nats, 3000});
    const auto fine = on_line(law, other, t, {pole_order(primitive), 90, 90, 3000});
    if (!coarse || !fine) continue;
    ++compared;
    const Real truth = primitive_from(law, primitive, t, other, *fine, 200);
    CHECK(primitive_from(law, primitive, t, side, *coarse, 200).contains(truth));
    CHECK(truth.accurate_bits() >= 40);
    CHECK(certainly_less(coarse->radius(), ldexp(fine->radius(), 200)));
  }
  CHECK(compared > trials(24) * 3 / 4);
}

TEST_CASE("a line holds its value where only its aliases, or only its end, are coarse") {
  const StandardLaw bounded = fixed_sum(Model::censored, 60, Rational(9, 10), 10);
  const StandardLaw unbounded{{Model::unbounded, Rational(7, 10), 0}, poisson_count(100)};
  for (const auto& [law, t] : {std::pair{bounded, Rational(150)}, std::pair{unbounded, Rational(3000)}}) {
    const CellSum cells(law, 100);
    for (const int order : {0, 1, 2}) {
      const Real truth = cells.at(order, t, {});
      for (const auto& [alias_nats, end_nats] : {std::pair{8.0, 40.0}, std::pair{40.0, 6.0}}) {
        CAPTURE(order);
        const Real value = on_line(law, Side::lower_tail, t, {order, alias_nats, end_nats, 3000}).value();
        CHECK(value.contains(truth));
        CHECK(value.accurate_bits() >= 0);
        CHECK(value.accurate_bits() < 58);
      }
    }
  }
}

TEST_CASE("a line goes on through the revivals of a sum that is nearly on a lattice") {
  // The terms lie in [1, 1.01), so a thousand of them spread over a tenth of the distance between counts.
  const StandardLaw law{{Model::truncated, 2, Rational(1, 100)}, poisson_count(1000), 1};
  const auto density = [&](const Rational& t) {
    return on_line(law, Side::lower_tail, t, {0, 20, 20, 9000}).value();
  };
  const Rational peak = midpoint_rational(sum_mean(law, 64));
  const Real top = density(peak);
  CHECK(top.accurate_bits() >= 15);
  CHECK(certainly_less(abs(density(peak + Rational(1, 2))) * 1000, top));
  CHECK(top.overlaps(Inversion(law).enclose(Primitive::pdf, peak, 30)));
}

TEST_CASE("a line refuses where the atoms are not negligible, and covers them where they are") {
  const StandardLaw law{{Model::censored, Rational(9, 10), 10}, poisson_count(70)};
  CHECK_FALSE(on_line(law, Side::lower_tail, 190, {1, 70, 70, 9000}));
  const Real value = on_line(law, Side::lower_tail, 190, {1, 5, 5, 9000}).value();
  CHECK(value.contains(CellSum(law, 80).at(1, 190, {})));
  CHECK(value.accurate_bits() >= 3);
}

TEST_CASE("a ball does not depend on the points that came before it, nor on a stop") {
  const StandardLaw law = fixed_sum(Model::censored, 300, Rational(9, 10), 10);
  const Inversion used(law);
  const std::atomic<bool> interrupted = true;
  CHECK_THROWS_AS((void)used.enclose(Primitive::cdf, 790, 60, {.interrupted = &interrupted}), Stopped);
  for (const int t : {1100, 500, 791, 820}) CHECK(used.enclose(Primitive::cdf, t, 60).accurate_bits() >= 60);
  const Real fresh = Inversion(law).enclose(Primitive::cdf, 790, 60);
  CHECK(arb_equal(used.enclose(Primitive::cdf, 790, 60).get(), fresh.get()) != 0);
  const Real total =
      used.enclose_directly(Primitive::cdf, 790, 60) + used.enclose_directly(Primitive::sf, 790, 60);
  CHECK(total.accurate_bits() >= 58);
  CHECK(total.contains(Real(1, 2_bits)));
}
