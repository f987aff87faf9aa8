#include "inversion/path/generating_function.hpp"

#include "inversion/sizes.hpp"
#include "law/rationals.hpp"

// docs/proofs/inversion.md, "The count".
namespace paretosum::detail::inversion {

GeneratingFunction::GeneratingFunction(const StandardCount& count)
    : count_(count), rough_size_(std::min(Real(count.size(), 64_bits).estimate(), 1e300)) {}

const GeneratingFunction::Constants& GeneratingFunction::constants(slong precision) {
  precision = round_up(precision, 32);
  if (const auto found = constants_.find(precision); found != constants_.end()) return found->second;
  const Real rate = count_.rate(precision).at(precision);
  return constants_[precision] = {Real(count_.size(), precision), rate,
                                  is_exponential() ? -rate : count_.spread(precision).at(precision)};
}

Real GeneratingFunction::power(std::uint64_t j, slong precision) {
  return constants(precision).size + Real(j, precision) * dispersion();
}

Real GeneratingFunction::coefficient(std::uint64_t j, slong precision) {
  if (count_.most()) return binomial(*count_.most(), j, precision);
  const slong fine = precision + exponent_guard + whole_bits(rough_log2(count_.size()));
  const auto log_gamma = [](Real x) {
    arb_lgamma(x.get(), x.get(), x.precision());
    return x;
  };
  const Real log_rising = is_exponential() ? Real() : log_gamma(power(j, fine)) - log_gamma(power(0, fine));
  return exp(log_rising - log_gamma(Real(j + 1, fine))).at(precision);
}

Complex GeneratingFunction::base(const Complex& head) {
  if (count_.is_fixed()) return head;
  return ((has_pole() ? -head : head) + constants(head.precision()).origin).at(head.precision());
}

Complex GeneratingFunction::factor_power(const Complex& base, std::uint64_t j) {
  if (count_.most()) return pow(base, *count_.most() - j);
  return is_exponential() ? exp(base) : exp((log(base) * -power(j, base.precision())).at(base.precision()));
}

Real GeneratingFunction::log_factor(const Real& size) {
  const Real base = constants(size.precision()).origin + base_slope() * size;
  return is_exponential() ? base : log(base) * -dispersion();
}

Real GeneratingFunction::log_all_terms(const Real& log_factor, const Real& log_edge) {
  if (is_exponential()) return log_factor + exp(log_edge);
  const Real& size = constants(std::max(log_factor.precision(), log_edge.precision())).size;
  if (has_pole()) return (log_factor - log(-expm1(log_factor + log_edge))) * size;
  const Real top = max(log_factor, log_edge).upper();
  return (top + log(exp(log_factor - top) + exp(log_edge - top))) * size;
}

}  // namespace paretosum::detail::inversion
