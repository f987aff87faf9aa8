#include "inversion/count_series.hpp"

#include "inversion/sizes.hpp"
#include "law/rationals.hpp"

namespace paretosum::detail::inversion {

CountSeries::CountSeries(StandardCount count, slong precision)
    : count_(std::move(count)),
      size_(count_.size(), precision),
      rate_(count_.rate(precision).at(precision)),
      spread_(count_.spread(precision).at(precision)) {}

Real CountSeries::ways(std::uint64_t j) const {
  const slong precision = rate_.precision();
  if (count_.most()) return binomial(*count_.most(), j, precision) * pow(rate_, j);
  Real rising(1, precision);
  if (count_.dispersion() > 0) arb_rising_ui(rising.get(), size_.get(), j, precision);
  Real factorial = Real::zero(precision);
  arb_fac_ui(factorial.get(), j, precision);
  return rising * pow(rate_, j) / factorial;
}

Complex CountSeries::base(const Complex& z) const {
  if (count_.is_fixed()) return z;
  return z * (rate_.at(z.precision()) * -count_.dispersion()) + spread_.at(z.precision());
}

Real CountSeries::power(std::uint64_t j, slong precision) const {
  return size_.at(precision) * -count_.dispersion() - j;
}

Complex CountSeries::shape(std::uint64_t j, const Complex& z) const {
  if (count_.most()) return pow(base(z), *count_.most() - j);
  if (count_.dispersion() == 0) return exp((z - Real(1, 2_bits)) * rate_.at(z.precision()));
  return exp(log(base(z)) * power(j, z.precision()));
}

Real CountSeries::log_shape(std::uint64_t j, const Real& z) const {
  if (count_.dispersion() == 0) return (z - 1) * rate_.at(z.precision());
  return count_.most() == j ? Real::zero(z.precision()) : log(base(z)) * power(j, z.precision());
}

// docs/proofs/shared-contours.md, "Where a line ends".
Real CountSeries::log_size_near(const Complex& from, const Complex& to, const Real& slack) const {
  if (count_.dispersion() == 0) return log_shape(0, max(from.real(), to.real()) + slack);
  const Complex first = base(from);
  const Complex last = base(to);
  const Real exponent = power(0, from.precision());
  if (count_.most()) return log((max(abs(first), abs(last)) + rate_ * slack).upper()) * exponent;
  const Complex middle = (first + last).midpoint();
  const Complex turn = Complex(abs(middle)) / middle;
  return log((min((first * turn).real(), (last * turn).real()) - rate_ * slack).lower()) * exponent;
}

slong count_guard_bits(const StandardCount& count) {
  return whole_bits(1.5 * rough_log2(count.size())) + whole_bits(count.rate(16).log2_estimate());
}

}  // namespace paretosum::detail::inversion
