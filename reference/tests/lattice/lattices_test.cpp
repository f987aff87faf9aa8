#include "convolution/lattice/lattices.hpp"

#include <doctest/doctest.h>

#include <array>
#include <atomic>
#include <thread>

#include "ball/thread_caches.hpp"
#include "convolution/convolution.hpp"
#include "convolution/delay/delay_equation.hpp"
#include "lattice/laws.hpp"
#include "law/rationals.hpp"
#include "support/trials.hpp"

namespace paretosum::detail::lattice {
namespace {

using testing::Draws;
using testing::trials;

const char* const million_terms = "censored 1000000 0.9 1 0 10";

TEST_CASE("lattices give 30 digits of values that were found independently") {
  struct Known {
    const char* law;
    Primitive primitive;
    const char *t, *value;
  };
  // To 40 digits, by inversion.
  const std::array<Known, 9> cases{{
      {"censored 1000000000 0.9 1 0 10", Primitive::cdf, "2709041053",
       "4.830908156399574200901788522757042568258e-14"},
      {"truncated 1000000000 0.9 1 0 10", Primitive::sf, "1758448683",
       "1.680856880468900530658112318792740875613e-52"},
      {"truncated 1000 0.9 1 0 10", Primitive::pdf, "999", "9.738197120092424571116860206179623483208e-41"},
      {"censored 10000 2.5 1 0 99", Primitive::stoploss, "7000",
       "4.568820274630593537145983539209765902126e-01"},
      {"unbounded 1000000 2.5 1 0", Primitive::sf, "1e9", "3.167554264786958639450713688226004681398e-17"},
      {"censored poisson:1000000000 0.9 1 0 10", Primitive::pdf, "2710938420",
       "2.700652319767999630099827780650174243982e-21"},
      {"censored poisson:5000 1.8 1 1 20", Primitive::sf, "12000",
       "1.922352783054451159833661026634528600104e-09"},
      {"censored binomial:1e7:0.001 2.5 1 0 100", Primitive::sf, "7100",
       "2.874913302771358083683734398790764310854e-03"},
      {"censored negative-binomial:200:1/101 0.9 1 0 10", Primitive::sf, "70000",
       "8.478814436045361940042658437675254329176e-05"},
  }};
  for (const Known& known : cases) {
    INFO(known.law, " at ", known.t);
    const Real ball = Convolution(standard_law_of(known.law)).enclose(known.primitive, number(known.t), 100);
    Real truth(number(known.value), 160_bits);
    truth.add_error(ldexp(truth, -128));
    CHECK(ball.overlaps(truth));
    CHECK(ball.accurate_bits() >= 100);
  }
}

TEST_CASE("lattices agree with the delay equation on random laws, down to 2 bits") {
  int reached = 0;
  for (int trial = 0; trial < trials(18); ++trial) {
    Draws draws(trial);
    const auto model = std::array{Model::truncated, Model::censored, Model::unbounded}.at(trial % 3);
    const Rational alpha =
        draws.log_uniform(0.3, 10) * (model == Model::truncated && trial % 4 == 0 ? -1 : 1);
    const Rational width = model == Model::unbounded ? Rational(0) : draws.log_uniform(0.1, 10);
    const auto n = static_cast<std::uint64_t>(draws.integer(30, 40));
    const StandardLaw law = fixed_sum(model, n, alpha, width);
    const Rational t =
        model == Model::unbounded ? draws.log_uniform(1, 1e6) : Rational(*law.top() * draws.fraction());
    const auto primitive =
        static_cast<Primitive>(draws.integer(0, model == Model::unbounded && alpha <= 1 ? 2 : 3));
    const slong bits = draws.integer(2, 16);
    INFO(trial);
    const Lattices lattices(law);
    if (lattices.cost(primitive, t, bits).to_make > 0.2) continue;
    const Real ball = lattices.enclose(primitive, t, bits, 10);
    CHECK(ball.overlaps(DelayEquation(law).enclose(primitive, t, 48)));
    CHECK(ball.accurate_bits() >= bits);
    ++reached;
  }
  CHECK(reached > trials(18) / 2);
}

TEST_CASE("both ends of the support are reached with a trillion terms") {
  // A uniform term on [0, 1) has the density t^(n - 1) / (n - 1)! up to t = 1, and is symmetric.
  constexpr std::uint64_t n = 1'000'000'000'000;
  const Lattices lattices(fixed_sum(Model::truncated, n, -1, 1));
  const Rational t = number("1e-20");
  Real log_factorial(n, 256_bits);
  arb_lgamma(log_factorial.get(), log_factorial.get(), 256);
  const Real truth = exp((n - 1) * log(Real(t, 256_bits)) - log_factorial);
  for (const Rational& point : {t, Rational(number("1e12") - t)}) {
    const Real ball = lattices.enclose(Primitive::pdf, point, 64, 10);
    CHECK(ball.overlaps(truth));
    CHECK(ball.accurate_bits() >= 64);
  }
}

TEST_CASE("a point very near the top is reached, although its tilted masses are vast") {
  const StandardLaw law = standard_law_of("truncated 876000000000 0.0259 1 0 6.95e-383");
  const Rational t = *law.top() - number("4.0669176e-394");
  CHECK(Lattices(law).enclose(Primitive::sf, t, 64, 1).accurate_bits() >= 64);
}

TEST_CASE("one lattice serves the body, for the cdf and the sf, from several threads") {
  const Lattices lattices(standard_law_of(million_terms));
  CHECK_FALSE(lattices.find(Primitive::cdf, 2711300, 64, {}));
  const Real first = lattices.enclose(Primitive::cdf, 2711300, 64, 10);
  std::atomic<int> served = 0;
  const auto read = [&](Primitive primitive) {
    free_caches_at_thread_exit();
    for (long t = 2'705'000; t < 2'715'000; t += 1000) served += lattices.find(primitive, t, 64, {}) ? 1 : 0;
  };
  std::thread other(read, Primitive::sf);
  read(Primitive::cdf);
  other.join();
  CHECK(served == 20);
  CHECK((1 - first).overlaps(lattices.find(Primitive::sf, 2711300, 64, {}).value()));
  CHECK_FALSE(lattices.find(Primitive::pdf, 2711300, 64, {}));
  CHECK_FALSE(lattices.find(Primitive::cdf, 2711300, 400, {}));
}

TEST_CASE("only the last few lattices are kept") {
  const Lattices lattices(standard_law_of(million_terms));
  for (long i = 1; i <= 17; ++i) static_cast<void>(lattices.enclose(Primitive::pdf, 200'000 * i, 2, 10));
  CHECK_FALSE(lattices.find(Primitive::pdf, 200'000, 2, {}));
  CHECK(lattices.find(Primitive::pdf, 400'000, 2, {}));
}

TEST_CASE("a stop or a refusal leaves the method usable") {
  const Convolution convolution(standard_law_of(million_terms));
  const std::atomic<bool> interrupted = true;
  CHECK_THROWS_AS(
      static_cast<void>(convolution.enclose(Primitive::sf, 2711300, 40, {.interrupted = &interrupted})),
      Stopped);
  CHECK(std::isinf(convolution.cost(Primitive::sf, 2711300, 30'000, 1)));
  CHECK_FALSE(convolution.is_routine(Primitive::sf, 2711300, 30'000));
  CHECK_THROWS_AS(static_cast<void>(convolution.enclose(Primitive::sf, 2711300, 30'000)), NotCertified);
  CHECK(convolution.is_routine(Primitive::sf, 2711300, 40));
  CHECK(convolution.enclose(Primitive::sf, 2711300, 40).estimate() ==
        doctest::Approx(0.32603426900206).epsilon(1e-11));
}

TEST_CASE("laws that doubles cannot describe are planned or declined, without a fault") {
  int planned = 0;
  for (int trial = 0; trial < trials(200); ++trial) {
    Draws draws(trial);
    const auto wild = [&] {
      return Rational(draws.fraction() *
                      power_of_two(draws.integer(-60, 60) * draws.integer(0, 5) * draws.integer(0, 5)));
    };
    const auto model = std::array{Model::truncated, Model::censored, Model::unbounded}.at(trial % 3);
    const Rational n = draws.log_uniform(3, 1e9),
                   alpha = model == Model::truncated && trial % 2 == 0 ? Rational(-wild()) : wild();
    StandardLaw law =
        fixed_sum(model, floor_of(n).get_ui(), alpha, model == Model::unbounded ? Rational(0) : wild());
    if (trial % 4 == 0)
      law = {law.term, StandardCount(Count::negative_binomial_of_mean(draws.log_uniform(1e-3, 1e3), n)),
             wild()};
    const Rational t = law.top() ? Rational(*law.top() / (1 + wild())) : Rational(n * wild());
    const double seconds = Lattices(law).cost(static_cast<Primitive>(draws.integer(0, 2)), t, 100).to_make;
    CHECK(seconds > 0);
    planned += seconds < infinity ? 1 : 0;
  }
  CHECK(planned > trials(200) / 5);
}

TEST_CASE("work that outgrows its allowance is refused") {
  Work work({}, 1);
  work.spend(0.6);
  CHECK_THROWS_AS(work.spend(0.6), NotCertified);
}

}  // namespace
}  // namespace paretosum::detail::lattice
