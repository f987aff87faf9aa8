#include <doctest/doctest.h>

#include <boost/math/distributions/complement.hpp>
#include <boost/math/distributions/pareto.hpp>
#include <cmath>

#include "paretosum/evaluator.hpp"
#include "paretosum/paretosum.hpp"

TEST_CASE("each function is the quantity of its name") {
  using paretosum::Quantity;
  const paretosum::censored_sum law(4, 0.9, 2, 1, 10);
  const paretosum::Evaluator evaluator(
      paretosum::parse_law({"censored", "4", "0.9", "2", "1", "10"}, paretosum::Inputs::binary64));
  const auto expected = [&](Quantity quantity, double x) {
    return evaluator.evaluate(quantity, paretosum::Number::from_double(x)).binary64;
  };
  CHECK(law.evaluator().law() == evaluator.law());
  CHECK(pdf(law, 17) == expected(Quantity::pdf, 17));
  CHECK(logpdf(law, 17) == expected(Quantity::logpdf, 17));
  CHECK(cdf(law, 17) == expected(Quantity::cdf, 17));
  CHECK(logcdf(law, 17) == expected(Quantity::logcdf, 17));
  CHECK(cdf(complement(law, 17)) == expected(Quantity::sf, 17));
  CHECK(logcdf(complement(law, 17)) == expected(Quantity::logsf, 17));
  CHECK(stoploss(law, 17) == expected(Quantity::stoploss, 17));
  CHECK(quantile(law, 0.3) == expected(Quantity::quantile, 0.3));
  CHECK(quantile(complement(law, 0.3)) == expected(Quantity::isf, 0.3));
  CHECK(tvar(law, 0.3) == expected(Quantity::tvar, 0.3));
  CHECK(median(law) == expected(Quantity::quantile, 0.5));
}

TEST_CASE("a law gives back its parameters and its support") {
  const paretosum::censored_sum<double> law(3, 2, 0.5, -1, 0.5);
  CHECK(law.n() == 3);
  CHECK(law.alpha() == 2);
  CHECK(law.beta() == 0.5);
  CHECK(law.mu() == -1);
  CHECK(law.tau() == 0.5);
  CHECK(support(law) == std::pair(-3.0, 1.5));
  CHECK(range(law) == std::pair(-HUGE_VAL, HUGE_VAL));
  CHECK(atom(law) == 1.0 / 4096);
  CHECK(atom(paretosum::truncated_sum<>(3, 2, 0.5, -1, 0.5)) == 0);
}

TEST_CASE("one unbounded term of Type I is Boost.Math's Pareto law, and the two libraries' names coexist") {
  using namespace boost::math;
  const paretosum::unbounded_sum<double> ours(1, 5.5, 2, 2);
  const pareto theirs(2, 5.5);
  const auto near = [](double value) { return doctest::Approx(value).epsilon(1e-13); };
  CHECK(pdf(ours, 3) == near(pdf(theirs, 3)));
  CHECK(cdf(complement(ours, 3)) == near(cdf(complement(theirs, 3))));
  CHECK(cdf(boost::math::complement(ours, 3.0)) == cdf(complement(ours, 3)));
  CHECK(quantile(ours, 0.25F) == near(quantile(theirs, 0.25)));
  CHECK(median(ours) == near(median(theirs)));
  CHECK(mean(ours) == near(mean(theirs)));
  CHECK(variance(ours) == near(variance(theirs)));
  CHECK(standard_deviation(ours) == near(standard_deviation(theirs)));
  CHECK(skewness(ours) == near(skewness(theirs)));
  CHECK(kurtosis(ours) == near(kurtosis(theirs)));
  CHECK(kurtosis_excess(ours) == near(kurtosis_excess(theirs)));
}

TEST_CASE("n may have any arithmetic type, and is never converted to something else") {
  using Sum = paretosum::unbounded_sum<double>;
  CHECK(Sum(1e9, 1, 1, 0).n() == 1'000'000'000);
  CHECK_THROWS_WITH_AS(Sum(-1, 1, 1, 0), doctest::Contains("-1"), std::domain_error);
  CHECK_THROWS_WITH_AS(Sum(2.5, 1, 1, 0), doctest::Contains("2.5"), std::domain_error);
  CHECK_THROWS_AS(Sum(0, 1, 1, 0), std::domain_error);
  CHECK_THROWS_AS(Sum(NAN, 1, 1, 0), std::domain_error);
  CHECK_THROWS_AS(Sum(1e300, 1, 1, 0), paretosum::PastLimit);
}

TEST_CASE("what is not allowed throws a domain error that names it") {
  using Sum = paretosum::truncated_sum<double>;
  CHECK_THROWS_WITH_AS(paretosum::censored_sum<double>(2, -0.5, 1, 0, 1), doctest::Contains("alpha"),
                       std::domain_error);
  CHECK_THROWS_WITH_AS(Sum(2, 1, NAN, 0, 1), doctest::Contains("beta"), std::domain_error);
  CHECK_THROWS_WITH_AS(Sum(2, 1, 1, 3, 3), doctest::Contains("tau"), std::domain_error);
  CHECK_THROWS_WITH_AS(quantile(Sum(2, 1, 1, 0, 1), 1.5), doctest::Contains("1.5"), std::domain_error);
  CHECK_THROWS_WITH_AS(variance(paretosum::unbounded_sum<>(2, 0.5, 1, 0)), doctest::Contains("undefined"),
                       std::domain_error);
  CHECK(variance(paretosum::unbounded_sum<>(2, 1.5, 1, 0)) == HUGE_VAL);
}

TEST_CASE("a complement and a copy outlive their law, and share its set-up") {
  const auto upper_tail = complement(paretosum::unbounded_sum<>(1, 1, 1, 0), 3);
  CHECK(cdf(upper_tail) == 0.25);
  paretosum::unbounded_sum<> assigned(2, 2, 2, 2);
  assigned = upper_tail.dist;
  CHECK(&assigned.evaluator() == &upper_tail.dist.evaluator());
}
