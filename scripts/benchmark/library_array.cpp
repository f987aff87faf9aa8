// The library's side of python_package.py. It prints the seconds that the array took, and its values' sum.

#include <cstdio>
#include <cstdlib>
#include <string>

#include "paretosum/evaluator.hpp"

int main(int count, char** arguments) {
  using namespace paretosum;
  if (count != 2) return EXIT_FAILURE;
  const std::size_t points = std::stoul(arguments[1]);
  const auto start = std::chrono::steady_clock::now();
  const Evaluator law(parse_law({"censored", "10", "0.9", "1", "0", "10"}));
  law.expect_points(points);
  mpfr_t value;
  mpfr_init(value);
  double sum = 0;
  for (std::size_t k = 0; k < points; ++k) {
    const double x = (static_cast<double>(k) + 0.5) * 100 / static_cast<double>(points);
    law.round(value, binary64_format, Quantity::cdf, Number::from_double(x));
    sum += mpfr_get_d(value, MPFR_RNDN);
  }
  mpfr_clear(value);
  std::printf("%.6f %.17g\n", std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count(),
              sum);
}
