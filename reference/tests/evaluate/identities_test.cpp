#include "evaluate/methods/methods.hpp"
#include "helpers.hpp"
#include "paretosum/describe.hpp"

using namespace paretosum;
using namespace paretosum::testing;

namespace {

constexpr long identity_bits = 80;

/// Runs `property(law, draws, method)` on random laws, by each method in turn.
template <typename Property>
void for_random_laws(int count, const Property& property) {
  for (int trial = 0; trial < trials(count); ++trial) {
    Draws draws(trial);
    const Law law = random_law(draws, 8);
    const Method method = trial % 2 == 0 ? Method::convolution : Method::inversion;
    INFO(text_of(law), ", trial ", trial);
    property(law, draws, method);
  }
}

Real ball_at(const Law& law, Quantity quantity, const Rational& x, Method method) {
  return ball_of(Evaluator(law).enclose(quantity, x, identity_bits, method));
}

}  // namespace

TEST_CASE("cdf + sf = 1, with each tail computed directly") {
  for_random_laws(20, [](const Law& law, Draws& draws, Method method) {
    const Rational x = random_point(draws, law);
    const Real cdf = ball_at(law, Quantity::cdf, x, method);
    const Real sf = ball_at(law, Quantity::sf, x, method);
    CHECK(agree(cdf + sf, Real(1, 2_bits), identity_bits - 2));
    CHECK(agree(ball_at(law, Quantity::logcdf, x, method), cdf.estimate() < 0.5 ? log(cdf) : log1p(-sf), 70));
    CHECK(agree(ball_at(law, Quantity::logsf, x, method), cdf.estimate() < 0.5 ? log1p(-cdf) : log(sf), 70));

    const detail::Methods methods(detail::standardised(law), nullptr);
    const Rational t = (x - law.lower_end()) / law.beta();
    const auto tail = [&](detail::Primitive primitive) {
      return methods.enclose(method, {primitive, t, identity_bits}, {});
    };
    CHECK(agree(tail(detail::Primitive::cdf) + tail(detail::Primitive::sf), Real(1, 2_bits),
                identity_bits - 4));
  });
}

TEST_CASE("the cdf rises") {
  for_random_laws(20, [](const Law& law, Draws& draws, Method method) {
    const Rational right = random_point(draws, law);
    const Rational left = right - (right - law.lower_end()) * draws.log_uniform(1e-6, 0.9);
    // The logarithm shows the rise of a cdf that is within 2^-80 of 1, and the bits that of a flat one.
    const Evaluator evaluator(law);
    const auto logcdf = [&](const Rational& x) {
      return ball_of(evaluator.enclose(Quantity::logcdf, x, 120, method));
    };
    CHECK(certainly_less(logcdf(left), logcdf(right)));
  });
}

TEST_CASE("the cdf and the quantile invert each other") {
  for_random_laws(24, [](const Law& law, Draws& draws, Method method) {
    const Evaluator evaluator(law);
    const bool upper = draws.integer(0, 1) == 1;
    const Rational p = draws.integer(0, 1) == 0 ? draws.fraction() : draws.log_uniform(1e-30, 0.1);
    const auto tail_at = [&](const Dyadic& x) {
      return ball_of(
          evaluator.enclose(upper ? Quantity::sf : Quantity::cdf, rational_of(x), 200, Method::convolution));
    };
    const Enclosure x =
        evaluator.enclose(upper ? Quantity::isf : Quantity::quantile, p, identity_bits, method);
    CHECK(ball_of(x).accurate_bits() >= identity_bits - 1);
    if (x.exact) {
      CHECK(*x.exact == law.upper_end());
      CHECK_FALSE(certainly_less(ball_of(statistic(law, Statistic::atom).value().enclosure),
                                 Real(upper ? p : 1 - p, 200_bits)));
      return;
    }
    CHECK(certainly_less(tail_at(upper ? x.upper : x.lower), Real(p, 300_bits)));
    CHECK(certainly_less(Real(p, 300_bits), tail_at(upper ? x.lower : x.upper)));
  });
  for_random_laws(10, [](const Law& law, Draws& draws, Method method) {
    const Evaluator evaluator(law);
    const Rational x = random_point(draws, law);
    const bool upper = evaluator.evaluate(Quantity::cdf, x, {.digits = 3}).binary64 > 0.5;
    const Enclosure p = evaluator.enclose(upper ? Quantity::sf : Quantity::cdf, x, 100, method);
    const auto back = [&](const Dyadic& end) {
      return ball_of(
          evaluator.enclose(upper ? Quantity::isf : Quantity::quantile, rational_of(end), 60, method));
    };
    CHECK(agree(hull(back(p.lower), back(p.upper)), Real(x, 200_bits), 30));
  });
}

TEST_CASE("shifting and scaling the terms shifts and scales the sum") {
  for_random_laws(8, [](const Law& law, Draws& draws, Method method) {
    const Rational scale = draws.log_uniform(1e-3, 1e3);
    const Rational shift = draws.integer(-50, 50) * draws.fraction();
    const Law moved(law.model(), law.n(), law.alpha(), Rational(law.beta() * scale),
                    Rational(law.mu() * scale + shift),
                    law.is_bounded() ? Rational(law.tau().rational() * scale + shift) : law.tau());
    const Rational x = random_point(draws, law);
    const Rational y = x * scale + shift * law.n();
    const Real factor(scale, 200_bits);
    CHECK(agree(ball_at(moved, Quantity::cdf, y, method), ball_at(law, Quantity::cdf, x, method), 70));
    CHECK(
        agree(ball_at(moved, Quantity::pdf, y, method) * factor, ball_at(law, Quantity::pdf, x, method), 70));
    const Rational p = draws.fraction();
    const auto moves = [&](Quantity quantity) {
      return agree(ball_at(moved, quantity, p, method),
                   ball_at(law, quantity, p, method) * factor + Real(shift * law.n(), 200_bits), 50);
    };
    CHECK(moves(Quantity::quantile));
    if (!law.is_bounded() && law.alpha() <= 1) return;
    CHECK(moves(Quantity::tvar));
    CHECK(agree(ball_at(moved, Quantity::stoploss, y, method),
                ball_at(law, Quantity::stoploss, x, method) * factor, 70));
  });
}

TEST_CASE("the stop-loss at the lower end is the mean less that end, and each method tends to it") {
  for_random_laws(20, [](const Law& law, Draws& /*draws*/, Method method) {
    const Value mean = statistic(law, Statistic::mean, {.digits = 60}).value();
    if (mean.decimal == "inf") {
      CHECK(Evaluator(law).evaluate(Quantity::stoploss, law.lower_end()).decimal == "inf");
      return;
    }
    const Real expected = ball_of(mean.enclosure) - Real(law.lower_end(), 300_bits);
    CHECK(agree(ball_at(law, Quantity::stoploss, law.lower_end(), method), expected, 70));
    // The slope is between -1 and 0.
    const Rational step = law.beta() >> 80U;
    Real inside = ball_at(law, Quantity::stoploss, law.lower_end() + step, method);
    inside.add_error(Real(step, 64_bits));
    CHECK(agree(inside, expected, 60));
  });
}

TEST_CASE("the sf of two Type I terms with alpha = 1/2 is 2 sqrt(x - 1) / x") {
  const Law law = law_of("unbounded 2 1/2 1 1");
  for (const Method method : {Method::inversion, Method::convolution}) {
    for (const char* text : {"2.001", "3", "7.5", "1000", "1e40"}) {
      const Rational x = parse_number(text).rational();
      CHECK(agree(ball_at(law, Quantity::sf, x, method), 2 * sqrt(Real(x - 1, 300_bits)) / Real(x, 300_bits),
                  identity_bits - 1));
    }
  }
}

TEST_CASE("the bounded sums approach the unbounded one as tau grows") {
  const Rational x = 23;
  for (const Method method : {Method::inversion, Method::convolution}) {
    const Real limit = ball_at(law_of("unbounded 5 0.9"), Quantity::cdf, x, method);
    CHECK(certainly_less(limit, ball_at(law_of("censored 5 0.9 1 0 10"), Quantity::cdf, x, method)));
    for (const char* tau : {"1e2", "1e4", "1e8", "1e16"}) {
      const auto bounded = [&](const std::string& model) {
        return ball_at(law_of(model + " 5 0.9 1 0 " + tau), Quantity::cdf, x, method);
      };
      // Below tau, censoring changes nothing, and truncation divides by p^n.
      const Real q = pow(Real(parse_number(tau).rational() + 1, 200_bits), Real(Rational(-9, 10), 200_bits));
      CHECK(agree(bounded("censored"), limit, 70));
      CHECK(agree(bounded("truncated") * pow(1 - q, 5), limit, 70));
      CHECK(certainly_less(abs(bounded("truncated") - limit), 5 * q));
    }
  }
}
