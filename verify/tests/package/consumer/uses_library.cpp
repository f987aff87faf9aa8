#include <iostream>
#include <paretosum/paretosum.hpp>
#include <paretosum/testing.hpp>

#if defined(BOOST_CONFIG_HPP) || defined(__GNU_MP_VERSION) || defined(MPFR_VERSION) || defined(FLINT_H)
#error "a user of double must not compile Boost, GMP, MPFR or FLINT"
#endif

int main() {
  // This law's sf is 2 sqrt(x - 1) / x.
  const paretosum::unbounded_sum<double> law(2, 0.5, 1, 1);
  const auto comparison = within_ulps(0.6, 0.5, law, paretosum::Quantity::sf, 10);
  std::cout << comparison << '\n';
  return comparison && cdf(complement(law, 5)) == 0.8 && quantile(law, 0) == 2 ? 0 : 1;
}
