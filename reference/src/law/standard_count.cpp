#include "law/standard_count.hpp"

#include <algorithm>
#include <stdexcept>

#include "law/rationals.hpp"

namespace paretosum::detail {

StandardCount::StandardCount(std::uint64_t n)
    : kind_(CountKind::fixed), most_(n), size_(whole(n)), unthinned_rate_(1) {}

StandardCount::StandardCount(const Count& count)
    : kind_(count.least() > 0 ? CountKind::fixed : count.kind()),
      most_(count.most()),
      size_(count.size()),
      unthinned_rate_(count.rate()) {}

StandardCount::StandardCount(const Count& count, Term term, Rational level) : StandardCount(count) {
  if (is_fixed()) kind_ = CountKind::binomial;
  thinning_ = {std::move(term), std::move(level)};
}

void StandardCount::refuse_n() { throw std::logic_error("a random count has no n"); }

Real StandardCount::rate(slong bits) const {
  const Real given(unthinned_rate_, bits + 8);
  return thinning_ ? (given * term_sf(thinning_->term, thinning_->level, bits + 8)).at(bits + 8) : given;
}

RadicalQuotient StandardCount::algebraic_rate() const {
  if (!thinning_) return {RadicalSum(unthinned_rate_), RadicalSum(1)};
  const auto& [term, level] = *thinning_;
  if (const auto below = term.alpha == 0 ? log_uniform_cdf(term, level) : std::nullopt) {
    return {RadicalSum(Rational(unthinned_rate_ * (1 - *below))), RadicalSum(1)};
  }
  const RadicalSum cut =
      term.model == Model::truncated ? RadicalSum::power(1 + term.cell_width, term.alpha) : RadicalSum();
  // At alpha = 0 this is else 0 / 0, which is found to be no rational.
  return {(RadicalSum::power(1 + level, term.alpha) - cut) * unthinned_rate_, RadicalSum(1) - cut};
}

Real StandardCount::spread(slong bits) const {
  if (dispersion() >= 0) return rate(bits) * dispersion() + 1;
  Real missed(1 - unthinned_rate_, bits + 8);
  if (!thinning_) return missed;
  return (missed + Real(unthinned_rate_, bits + 8) * term_cdf(thinning_->term, thinning_->level, bits + 8))
      .at(bits + 8);
}

Real StandardCount::log_spread(slong bits) const {
  const Real change = rate(bits) * dispersion();
  return change.estimate() < -0.5 ? log(spread(bits)) : log1p(change);
}

Real StandardCount::log_mass_of_none(slong bits) const {
  if (kind_ == CountKind::poisson) return -rate(bits);
  return log_spread(bits) * Real(-dispersion() * size_, bits + 8);
}

Real StandardCount::mass(std::uint64_t k, slong bits) const {
  if (is_fixed() || (most_ && k > *most_)) return {k == most_ ? 1 : 0, bits};
  const slong precision = bits + exponent_guard;
  Real none = exp(log_mass_of_none(precision));
  if (k == 0) return none;
  const Real odds = pow(rate(precision) / spread(precision), k);
  if (most_) return none * odds * binomial(*most_, k, precision);
  const auto gamma = [&](const Rational& x) {
    Real value(x, precision);
    arb_gamma(value.get(), value.get(), precision);
    return value;
  };
  const Real ways = kind_ == CountKind::poisson ? Real(1, precision) : gamma(size_ + whole(k)) / gamma(size_);
  return none * odds * ways / gamma(whole(k) + 1);
}

std::optional<Rational> StandardCount::exact_mass(std::uint64_t k) const {
  if (is_fixed() || (most_ && k > *most_)) return Rational(k == most_ ? 1 : 0);
  const auto known_rate = kind_ == CountKind::poisson ? std::nullopt : exact_rate();
  if (!known_rate) return std::nullopt;
  const Rational known_spread = 1 + dispersion() * *known_rate;
  const auto rest = rational_power(known_spread, -dispersion() * size_ - whole(k), exact_mass_bits);
  const auto power = rest ? rational_power(*known_rate, whole(k), exact_mass_bits) : std::nullopt;
  constexpr std::uint64_t most_factors = 10'000;
  const std::uint64_t factors = most_ ? std::min(k, *most_ - k) : k;
  if (!power || factors > most_factors) return std::nullopt;
  Rational ways = 1;
  for (std::uint64_t j = 0; j < factors; ++j) ways *= (size_ + dispersion() * whole(j)) / whole(j + 1);
  return Rational(ways * *power * *rest);
}

Real StandardCount::mass_of_some(slong bits) const {
  return is_fixed() ? Real(n() > 0 ? 1 : 0, bits) : -expm1(log_mass_of_none(bits + 8));
}

}  // namespace paretosum::detail
