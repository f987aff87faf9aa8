#include "gate/verdict/compare.hpp"

#include <doctest/doctest.h>
#include <fmt/core.h>

#include "support/trials.hpp"

namespace paretosum::gate {
namespace {

Tolerance in_ulps(std::string_view limit) { return {.max_ulps = parse_limit("", limit)}; }
Tolerance relatively(std::string_view limit) { return {.rtol = parse_limit("", limit)}; }
Tolerance absolutely(std::string_view limit) { return {.atol = parse_limit("", limit)}; }

/// A tight enclosure that is not known to be exact.
Truth around(std::string_view text) { return Truth::of(Written(text).value(300)); }

Comparison compared(std::string_view result, const Truth& truth, const Tolerance& tolerance,
                    const Policy& policy = {}) {
  return compare(Reading(result, policy.format, policy.as_written), truth, tolerance, policy);
}

bool passes(std::string_view result, const Truth& truth, const Tolerance& tolerance,
            const Policy& policy = {}) {
  const Decision decision = compared(result, truth, tolerance, policy).decision;
  REQUIRE(decision != Decision::undecided);
  return decision == Decision::pass;
}

Rational random_size(testing::Draws& draws, long least_exponent, long most_exponent) {
  const Rational fraction = 1 + Rational(draws.integer(0, 1'000'000'006)) / 1'000'000'007;
  const long exponent = draws.integer(least_exponent, most_exponent);
  return exponent < 0 ? Rational(fraction >> -exponent) : Rational(fraction << exponent);
}

TEST_CASE("the nearest double passes half an ulp however it is printed, and its neighbours fail") {
  for (int trial = 0; trial < testing::trials(600); ++trial) {
    testing::Draws draws(trial);
    const Rational exact =
        random_size(draws, -1080, trial % 3 == 0 ? -1015 : 1022) * (trial % 2 == 0 ? 1 : -1);
    const Truth truth = Truth::of(Real(exact, 200_bits));
    const double nearest = nearest_double(exact);
    for (const double value :
         {nearest, std::nextafter(nearest, HUGE_VAL), std::nextafter(nearest, -HUGE_VAL)}) {
      for (const std::string& text : {shortest_decimal(value), fmt::format("{:.17g}", value),
                                      fmt::format("{:.18e}", value), fmt::format("{:a}", value)}) {
        CAPTURE(text);
        CHECK(passes(text, truth, in_ulps("0.5")) == (value == nearest));
      }
    }
  }
}

TEST_CASE("a verdict on an enclosure holds for every value in it") {
  int decided = 0;
  for (int trial = 0; trial < testing::trials(1500); ++trial) {
    testing::Draws draws(trial);
    const Rational unit = Rational(1) >> 56;
    const Rational low = 1 + draws.integer(-80, 80) * unit;
    const Rational high = low + draws.integer(0, 24) * unit;
    const double value = 1 + std::ldexp(static_cast<double>(draws.integer(-12, 12)), -53);
    const Tolerance tolerance{Rational(draws.integer(1, 12)) / 2, draws.integer(0, 40) * unit};
    const Decision decision =
        compared(shortest_decimal(value), {Real(low, 128_bits), Real(high, 128_bits)}, tolerance).decision;
    if (decision == Decision::undecided) continue;
    ++decided;
    for (Rational t = low; t <= high; t += unit / 2) {
      const Rational error = abs(Rational(value) - t);
      const bool within =
          error <= *tolerance.max_ulps * unit * (t < 1 ? 8 : 16) || error <= *tolerance.rtol * t;
      CHECK(within == (decision == Decision::pass));
    }
  }
  CHECK(decided > testing::trials(1500) / 2);
}

TEST_CASE("errors are measured against the true value") {
  const Errors errors = compared("0.3333", around("1/3"), in_ulps("1")).errors;
  CHECK(to_string(errors.absolute) == "3.33e-05");
  CHECK(to_string(errors.relative) == "1.00e-04");
  CHECK(to_string(errors.ulps) == "6.00e+11");
  CHECK(to_string(compared("0.3333333333333333", around("1/3"), in_ulps("1")).errors.ulps) == "3.33e-01");
}

TEST_CASE("atol and rtol add up, and ulps are an alternative") {
  const Truth one = around("1");
  CHECK(passes("1.0019", one, {.rtol = Rational(1, 1000), .atol = Rational(1, 1000)}));
  CHECK_FALSE(passes("1.0021", one, {.rtol = Rational(1, 1000), .atol = Rational(1, 1000)}));
  const Tolerance either{Rational(2), std::nullopt, Rational(1) >> 52};
  CHECK(passes("0x1.0000000000002p0", one, either));
  CHECK_FALSE(passes("0x1.0000000000003p0", one, either));
}

TEST_CASE("a result longer than a double is measured as written") {
  const Truth third = around("1/3");
  CHECK(passes("0.333333333333333333333333333333", third, relatively("2e-30")));
  CHECK_FALSE(passes("0.333333333333333333333333333343", third, relatively("2e-30")));
  CHECK(passes("0.1000000000000000000", around("0.10000000000000000000001"), relatively("1e-20")));
  CHECK_FALSE(passes("0.1", around("0.10000000000000000000001"), relatively("1e-20")));
  CHECK(passes("0.1", around("0.10000000000000000000001"), relatively("1e-20"), {.as_written = true}));
  CHECK(passes("0.1", Truth::of(Number(Rational(1, 10)), 128), relatively("0")));
}

TEST_CASE("values far beyond the range of a double are measured") {
  const Truth tiny = around("1.2345e-10000000000");
  CHECK(passes("1.2346e-10000000000", tiny, relatively("1e-4")));
  CHECK_FALSE(passes("1.2347e-10000000000", tiny, relatively("1e-4")));
  CHECK(to_string(compared("1", tiny, relatively("1")).errors.relative) == "8.10e+9999999999");
  CHECK(passes("1.23456789e-320", around("1.23456789e-320"), relatively("1e-12")));
  CHECK_THROWS_AS(Written("1e-99999999999999999999"), InputError);
}

TEST_CASE("a right underflow or overflow passes, and a wrong one fails") {
  for (const Tolerance& tolerance : {in_ulps("0.5"), relatively("1e-12")}) {
    CHECK(passes("0", around("1e-10000000000"), tolerance));
    CHECK(passes("0", around("2.4e-324"), tolerance));
    CHECK(passes("5e-324", around("2.5e-324"), tolerance));
    CHECK(passes("inf", around("1.7976931348623159e308"), tolerance));
    CHECK(passes("-inf", around("-1e400"), tolerance));
    CHECK(compared("inf", around("1.7976931348623158e308"), tolerance).fault == Fault::wrong_infinity);
    CHECK(compared("inf", around("-1e400"), tolerance).fault == Fault::wrong_infinity);
  }
  CHECK_FALSE(passes("0", around("1e-400"), relatively("1e-25")));
  CHECK(compared("0", around("2.5e-324"), in_ulps("1000")).fault == Fault::zero);
}

TEST_CASE("no limit excuses NaN, a wrong infinity, a wrong sign or a false zero") {
  Tolerance loose{parse_limit("", "1e400"), Rational(100), Rational(100)};
  const Truth infinity = Truth::of(Number::infinity(), 64);
  CHECK(compared("nan", around("0.5"), loose).fault == Fault::nan);
  CHECK(compared("nan", infinity, loose).fault == Fault::nan);
  CHECK(compared("-inf", infinity, loose).fault == Fault::wrong_infinity);
  CHECK(compared("1e308", infinity, loose).fault == Fault::wrong_infinity);
  CHECK(passes("inf", infinity, loose));
  CHECK(compared("-1e-17", around("1e-27"), loose).fault == Fault::wrong_sign);
  CHECK(compared("0", around("1e-27"), loose).fault == Fault::zero);
  CHECK(passes("-1e-17", around("0"), absolutely("1e-16")));
  CHECK(passes("-0.0", around("0"), in_ulps("0")));
  loose.allow_noise = true;
  CHECK(passes("-1e-17", around("1e-27"), loose));
  CHECK(passes("0", around("1e-27"), loose));
  CHECK_FALSE(passes("nan", around("1e-27"), loose));
}

TEST_CASE("binary32 has its own ulps and range") {
  const Policy single{.format = single_format};
  for (const char* text : {"0.33333334", "0.3333333432674408", "3.333333432674407959e-01"}) {
    CHECK(passes(text, around("1/3"), in_ulps("0.5"), single));
  }
  CHECK_FALSE(passes("0.3333333", around("1/3"), in_ulps("0.5"), single));
  CHECK(passes("0", around("1e-50"), in_ulps("0.5"), single));
  CHECK(passes("1e-45", around("1e-45"), in_ulps("0.5"), single));
  CHECK(passes("inf", around("1e39"), in_ulps("0.5"), single));
}

TEST_CASE("a result longer than a float's digits is that float only if it was printed from it") {
  const Policy single{.format = single_format};
  const Truth exact = Truth::of(Number(Rational(3, 4)), 160);
  for (const char* text : {"0.7500000001", "0.7499999999", "0.75000000000001", "0.750000000000001"}) {
    CHECK_FALSE(passes(text, exact, in_ulps("0"), single));
    CHECK_FALSE(passes(text, exact, relatively("1e-16"), single));
  }
  CHECK(passes("0.7500000000", exact, in_ulps("0"), single));
  CHECK(passes("0.10000000149011612", Truth::of(Number::from_double(0.1F), 160), in_ulps("0"), single));
  CHECK(passes("0.33333334327", around("1/3"), in_ulps("0.5"), single));
}

TEST_CASE("a table proves its digits and its binary64 cell, and no more") {
  const Truth digits = Truth::of_cells("3.33333e-01", "", 128);
  CHECK(compared("0.333333", digits, relatively("1e-9")).decision == Decision::undecided);
  CHECK(passes("0.333333", digits, relatively("1e-5")));
  CHECK_FALSE(passes("0.33334", digits, relatively("1e-9")));

  const Truth both = Truth::of_cells("3.33333e-01", "0.3333333333333333", 128);
  CHECK(passes("0.3333333333333333", both, in_ulps("0.5")));
  CHECK(compared("0.3333333333333333", both, in_ulps("0.4")).decision == Decision::undecided);
  CHECK_FALSE(passes("0.333333", both, relatively("1e-9")));
  CHECK(passes("0.5", Truth::of_cells("5.0e-01", "0.5", 128), in_ulps("0.5")));
  CHECK(passes("inf", Truth::of_cells("2e+308", "inf", 128), in_ulps("0.5")));
  CHECK_THROWS_AS(Truth::of_cells("3.4e-01", "0.3333333333333333", 128), InputError);
}

TEST_CASE("a cdf that no digits tell from 1 has the ulp of the numbers below 1") {
  const Law law(Model::truncated, 10, Rational(1), Rational(1), Rational(0), Rational(10));
  Truth truth = Truth::of_cells("1.00000000000000000000000000000e+00", "1", 160);
  narrow_near_one(truth, law, Quantity::cdf, Rational(99));
  CHECK(passes("0x1.ffffffffffffep-1", truth, in_ulps("2")));
  CHECK_FALSE(passes("0x1.ffffffffffffdp-1", truth, in_ulps("2")));
  CHECK_FALSE(passes("0x1.0000000000001p0", truth, in_ulps("2")));
  narrow_near_one(truth, law, Quantity::cdf, Rational(100));
  CHECK(passes("0x1.0000000000001p0", truth, in_ulps("1")));
}

TEST_CASE("a recorded error counts as at least the rounding of its format") {
  const auto holds = [](const char* now, const char* before) {
    return compare_with_recorded(Reading(now, double_format, false), around("1/3"),
                                 Reading(before, double_format, false), around("1/3"), {}) == Decision::pass;
  };
  CHECK(holds("0.33333333333333337", "0.3333333333333333"));
  CHECK_FALSE(holds("0.33333333333333326", "0.3333333333333333"));
  CHECK(holds("0.3315", "0.3343"));
  CHECK_FALSE(holds("0.3313", "0.3343"));
  CHECK_FALSE(holds("0.3333333333333333", "0.333333333333333333333333333333"));
}

TEST_CASE("just below a power of two, a recorded error counts in the ulps below it") {
  const auto holds = [](const char* now, const char* before, const char* truth) {
    const Truth below{Written(truth).value(300).lower(), Real(Written(before).exact(), 300_bits), true};
    return compare_with_recorded(Reading(now, double_format, false), below,
                                 Reading(before, double_format, false), below, {});
  };
  CHECK(holds("0.9999999999999999", "1", "0.999999999999999999999999999999") == Decision::pass);
  CHECK(holds("0.9999999999999998", "1", "0.999999999999999999999999999999") == Decision::fail);
  CHECK(holds("1.0000000000000002", "1", "0.999999999999999999999999999999") == Decision::fail);
  CHECK(holds("15.999999999999996", "16", "15.99999999999999999999999999999") == Decision::fail);
}

}  // namespace
}  // namespace paretosum::gate
