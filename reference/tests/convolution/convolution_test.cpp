#include "convolution/delay/delay_equation.hpp"

#include <chrono>
#include <cmath>
#include <thread>
#include <vector>

#include "ball/thread_caches.hpp"
#include "convolution/random_cases.hpp"

namespace paretosum::testing {
namespace {

using detail::DelayEquation;

Real convolved(const StandardLaw& law, Primitive primitive, const Rational& t, slong bits = 110) {
  return DelayEquation(law).enclose(primitive, t, bits);
}

StandardLaw paper_law(Model model, std::uint64_t n) {
  return fixed_sum(model, n, fraction_of(9, 10), model == Model::unbounded ? 0 : 10);
}

/// A ball within 2^-bits of x, relatively.
Real roughly(Real x, slong bits) {
  x.add_error(ldexp(x, -bits));
  return x;
}

TEST_CASE("convolution reaches the bits asked, and agrees with a higher precision") {
  for (int trial = 0; trial < trials(120); ++trial) {
    Draws draws(trial);
    const Case given = random_case(draws, 12);
    const slong bits = draws.integer(2, trial % 2 == 0 ? 12 : 100);
    INFO("trial ", trial, ": ", given.text());
    check_agreement(convolved(given.law, given.primitive, given.t, bits),
                    convolved(given.law, given.primitive, given.t, bits + 70), bits);
  }
}

TEST_CASE("a cdf and an sf that are convolved apart add up to 1") {
  for (int trial = 0; trial < trials(60); ++trial) {
    Draws draws(trial);
    const Case given = random_case(draws, 10);
    INFO("trial ", trial, ": ", given.text());
    check_agreement(
        convolved(given.law, Primitive::cdf, given.t, 80) + convolved(given.law, Primitive::sf, given.t, 80),
        Real(1, 80_bits), 75);
  }
}

TEST_CASE("two unbounded terms of shape 1/2 have the sf 2 sqrt(t + 1) / (t + 2), to any depth") {
  const StandardLaw law = fixed_sum(Model::unbounded, 2, fraction_of(1, 2), 0);
  const auto check_at = [&](const Rational& t, slong bits) {
    const Real x(t, bits + 20);
    check_agreement(convolved(law, Primitive::sf, t, bits), 2 * sqrt(x + 1) / (x + 2), bits);
  };
  for (const long exponent : {-300, 0, 3, 40, 300, 3000}) check_at(ten_to_the(exponent), 110);
  check_at(7, 3400);
}

TEST_CASE("one term of shape 1 has a logarithm for its stop-loss") {
  check_agreement(convolved(fixed_sum(Model::censored, 1, 1, 10), Primitive::stoploss, 3),
                  log(Real(11, 130_bits) / 4), 110);
}

TEST_CASE("uniform terms add up to the law of Irwin and Hall") {
  // The alternating sum is the cdf for the power n, and its derivative or integral for the powers beside it.
  const auto alternating_sum = [](long n, long power, const Rational& x) {
    Rational sum = 0;
    Rational weight = 1;
    for (long j = 0; j < x; ++j) {
      Rational term = weight;
      for (long i = 1; i <= power; ++i) term *= (x - j) / i;
      sum += term;
      weight *= fraction_of(j - n, j + 1);
    }
    return Real(sum, 200_bits);
  };
  for (const long n : {2, 7, 16}) {
    for (const Rational& width : {fraction_of(1, 1000), Rational(1), Rational(1000000)}) {
      const StandardLaw law = fixed_sum(Model::truncated, n, -1, width);
      const Real scale(width, 200_bits);
      for (const Rational& x :
           {ten_to_the(-30), Rational(1), fraction_of(4 * n, 7), Rational(n - ten_to_the(-9))}) {
        INFO("n ", n, ", L ", width, ", x ", x);
        const Rational t = x * width;
        check_agreement(convolved(law, Primitive::pdf, t), alternating_sum(n, n - 1, x) / scale, 110);
        check_agreement(convolved(law, Primitive::cdf, t), alternating_sum(n, n, x), 110);
        check_agreement(convolved(law, Primitive::sf, t), alternating_sum(n, n, n - x), 110);
        check_agreement(convolved(law, Primitive::stoploss, t), alternating_sum(n, n + 1, n - x) * scale,
                        110);
      }
    }
  }
}

TEST_CASE("the shapes 0 and -1 are the limits of those beside them") {
  for (const long alpha : {0, -1}) {
    for (const Primitive primitive : every_primitive) {
      const Real value = convolved(fixed_sum(Model::truncated, 5, alpha, 9), primitive, 20);
      for (const long side : {-1, 1}) {
        const StandardLaw beside = fixed_sum(Model::truncated, 5, alpha + side * ten_to_the(-50), 9);
        check_agreement(roughly(convolved(beside, primitive, 20), 150), value, 109);
      }
    }
  }
}

TEST_CASE("the stop-loss near 0 is the mean") {
  const Rational t = ten_to_the(-60);
  check_agreement(convolved(fixed_sum(Model::unbounded, 7, fraction_of(5, 2), 0), Primitive::stoploss, t),
                  roughly(Real(14, 200_bits) / 3, 150), 110);
  check_agreement(convolved(fixed_sum(Model::censored, 7, 1, 10), Primitive::stoploss, t),
                  roughly(7 * log(Real(11, 200_bits)), 150), 110);
}

TEST_CASE("both ends of the support keep their relative accuracy") {
  const Rational gap = ten_to_the(-300);
  const Real alpha(fraction_of(9, 10), 200_bits);
  const Real q = pow(Real(11, 200_bits), -alpha);
  for (const std::uint64_t n : {1, 10, 40}) {
    CAPTURE(n);
    Real simplex = pow(Real(gap, 200_bits), n);
    for (std::uint64_t k = 2; k <= n; ++k) simplex = simplex / k;
    check_agreement(convolved(paper_law(Model::censored, n), Primitive::cdf, gap),
                    roughly(pow(alpha, n) * simplex, 150), 110);
    check_agreement(convolved(paper_law(Model::truncated, n), Primitive::sf, 10 * n - gap),
                    roughly(pow(alpha * q / 11 / (1 - q), n) * simplex, 150), 110);
  }
}

TEST_CASE("far in an unbounded tail, one large term makes the sum") {
  const Rational t = ten_to_the(300);
  for (const Rational& alpha : {fraction_of(3, 2), Rational(200)}) {
    const StandardLaw law = fixed_sum(Model::unbounded, 12, alpha, 0);
    const Real shape(alpha, 200_bits);
    const Real x(t, 200_bits);
    const Real sf = roughly(12 * pow(x, -shape), 150);
    check_agreement(convolved(law, Primitive::sf, t), sf, 110);
    check_agreement(convolved(law, Primitive::pdf, t), sf * shape / x, 110);
    check_agreement(convolved(law, Primitive::stoploss, t), sf * x / (shape - 1), 110);
  }
}

TEST_CASE("n = 300 is in reach at ordinary parameters") {
  for (const Model model : {Model::truncated, Model::censored, Model::unbounded}) {
    const DelayEquation method(paper_law(model, 300));
    for (long t = 5; t < 3000; t += 95) {
      for (const Primitive primitive : {Primitive::pdf, Primitive::cdf, Primitive::sf}) {
        CAPTURE(t);
        CHECK(std::isfinite(method.cost(primitive, t, 120, 1)));
        CHECK(method.is_routine(primitive, t, 120));
      }
    }
  }
}

TEST_CASE("any number of censored terms is in reach where few lie below the bound") {
  const std::uint64_t n = 1'000'000'000'000;
  const StandardLaw law = fixed_sum(Model::censored, n, 3 * ten_to_the(-12), 2);
  const Rational top = law.top().value_or(0);
  const Real alpha(law.term.alpha, 200_bits);
  const Real q = pow(Real(3, 200_bits), -alpha);
  // Just below the top are the atom, and the density of the sums with one term below the bound.
  check_agreement(convolved(law, Primitive::sf, top - ten_to_the(-60)), roughly(pow(q, n), 130), 110);
  check_agreement(convolved(law, Primitive::pdf, top - ten_to_the(-60)),
                  roughly(pow(q, n) * n * alpha / 3, 130), 110);
  const Rational t = top - fraction_of(47, 2);
  check_agreement(convolved(law, Primitive::cdf, t) + convolved(law, Primitive::sf, t), Real(1, 120_bits),
                  105);
  const Real mean = (3 * q - 1) / (1 - alpha) * n;
  check_agreement(convolved(law, Primitive::stoploss, top - 1000),
                  mean - Real(Rational(top - 1000), 200_bits), 110);
}

TEST_CASE("work that is out of reach costs infinity, and is refused") {
  const std::vector<Case> cases{
      {paper_law(Model::censored, 1'000'000'000), Primitive::cdf, 2'710'100'000},
      {paper_law(Model::unbounded, 1'000'000), Primitive::sf, 1},
      {fixed_sum(Model::truncated, 200, 1000, ten_to_the(15)), Primitive::sf, ten_to_the(17)},
      {fixed_sum(Model::unbounded, 3, ten_to_the(1000), 0), Primitive::sf, 5}};
  for (const Case& given : cases) {
    const DelayEquation method(given.law);
    CHECK(std::isinf(method.cost(given.primitive, given.t, 120, 1)));
    CHECK_FALSE(method.is_routine(given.primitive, given.t, 120));
    CHECK_THROWS_WITH_AS((void)method.enclose(given.primitive, given.t, 120), doctest::Contains("n = 300"),
                         NotCertified);
  }
}

TEST_CASE("parameters of absurd size are answered or refused") {
  int answered = 0;
  for (int trial = 0; trial < trials(300); ++trial) {
    Draws draws(trial);
    const auto absurd = [&] {
      return ten_to_the(std::array{-3000, -400, -20, 0, 20, 400, 3000}.at(draws.integer(0, 6)));
    };
    Case given = random_case(draws, 3);
    given.law.term.alpha =
        absurd() + (given.law.term.is_bounded() || given.primitive != Primitive::stoploss ? 0 : 1);
    if (given.law.term.model == Model::truncated && trial % 2 == 0) given.law.term.alpha *= -1;
    given.t = absurd();
    if (given.law.term.is_bounded()) {
      given.law.term.cell_width = absurd();
      given.t = random_point(given.law, draws) / (1 + draws.integer(0, 1) * given.t);
    }
    CAPTURE(trial);
    const DelayEquation method(given.law);
    const double seconds = method.cost(given.primitive, given.t, 60, 1);
    REQUIRE(seconds > 0);
    if (std::isinf(seconds)) {
      CHECK_THROWS_AS((void)method.enclose(given.primitive, given.t, 60), NotCertified);
    } else if (seconds < 0.02) {
      CHECK(method.enclose(given.primitive, given.t, 60).accurate_bits() >= 60);
      ++answered;
    }
  }
  CHECK(answered >= trials(300) / 10);
}

TEST_CASE("set-up lowers the cost of nearby points, and leaves the reach alone") {
  const DelayEquation method(paper_law(Model::censored, 20));
  const double before = method.cost(Primitive::cdf, 54, 120, 1);
  (void)method.enclose(Primitive::cdf, 53, 120);
  CHECK(method.cost(Primitive::cdf, 54, 120, 1) < before / 100);
  CHECK(std::isinf(method.cost(Primitive::cdf, 54, 1'000'000, 1)));
}

TEST_CASE("a stop ends the work, and the law can still be used") {
  const DelayEquation method(paper_law(Model::censored, 60));
  const Stop soon{.deadline = std::chrono::steady_clock::now() + std::chrono::milliseconds(2)};
  CHECK_THROWS_AS((void)method.enclose(Primitive::cdf, 25, 3000, soon), Stopped);
  CHECK(method.enclose(Primitive::cdf, 25, 30).accurate_bits() >= 30);
}

TEST_CASE("threads that share a law get what a fresh law gives") {
  const StandardLaw law = paper_law(Model::truncated, 6);
  const DelayEquation shared(law);
  constexpr int points = 60;
  const auto point = [](int i) { return fraction_of(2 * (i * 37 % points) + 1, 2); };
  std::array<std::vector<Real>, 3> results;
  std::vector<std::thread> threads;
  threads.reserve(results.size());
  for (std::vector<Real>& values : results) {
    threads.emplace_back([&] {
      detail::free_caches_at_thread_exit();
      for (int i = 0; i < points; ++i)
        values.push_back(shared.enclose(every_primitive.at(i % 4), point(i), 90));
    });
  }
  for (std::thread& thread : threads) thread.join();
  for (int i = 0; i < points; ++i) {
    const Real alone = convolved(law, every_primitive.at(i % 4), point(i), 90);
    for (const std::vector<Real>& values : results) check_agreement(values.at(i), alone, 90);
  }
}

}  // namespace
}  // namespace paretosum::testing
