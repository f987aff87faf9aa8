#include "crosscheck/sampling/count_sampler.hpp"

#include <Random123/threefry.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "ball/real.hpp"
#include "law/rationals.hpp"

namespace paretosum::crosscheck {
namespace {

constexpr double negligible_mass = 0x1p-100;
/// More than each step's rounding can take from the running total.
constexpr double slack_per_step = 0x1p-50;
constexpr std::uint64_t steps_between_pauses = 1U << 20U;

/// P(N = k), from the textbook formula and not from law/, which is under test.
double count_mass(const Count& count, std::uint64_t k) {
  using detail::Real;
  const slong bits = 192 + static_cast<slong>(detail::height_bits(count.size()));
  const auto ball = [bits](const Rational& value) { return Real(value, bits); };
  const auto gamma = [&](const Rational& value) {
    Real result = ball(value);
    arb_gamma(result.get(), result.get(), bits);
    return result;
  };
  const Rational &size = count.size(), terms = detail::whole(k);
  if (count.kind() == CountKind::poisson)
    return (exp(-ball(count.mean())) * pow(ball(count.mean()), k) / gamma(terms + 1)).estimate();
  const Real p = ball(count.prob()), q = ball(1 - count.prob());
  if (const auto most = count.most())
    return (detail::binomial(*most, k, bits) * pow(p, k) * pow(q, *most - k)).estimate();
  return (gamma(size + terms) / gamma(size) / gamma(terms + 1) * pow(p, ball(size)) * pow(q, k)).estimate();
}

}  // namespace

CountSampler::CountSampler(const Count& count, const Stop& stop) : stop_(stop) {
  if (count.mean() == 0) return;
  Rational mode = count.mean();
  if (count.kind() == CountKind::poisson) {
    constant_ = nearest_double(count.mean());
  } else if (count.kind() == CountKind::binomial) {
    slope_ = count.prob() == 1 ? HUGE_VAL : nearest_double(Rational(count.prob() / (1 - count.prob())));
    pivot_ = nearest_double(count.size());
    mode = std::min<Rational>(mode + count.prob(), count.size());
  } else {
    constant_ = nearest_double(Rational(count.size() * (1 - count.prob())));
    slope_ = nearest_double(Rational(1 - count.prob()));
    mode = std::max<Rational>(mode - count.rate(), 0);
  }
  first_ = Integer(mode).get_ui();
  for (double mass = count_mass(count, first_); first_ > 0; --first_) {
    if (first_ % steps_between_pauses == 0) stop_.check();
    mass /= ratio(first_ - 1);
    if (mass < negligible_mass) break;
  }
  first_mass_ = count_mass(count, first_);
}

double CountSampler::ratio(std::uint64_t k) const {
  const auto terms = static_cast<double>(k);
  return (constant_ + slope_ * std::abs(terms - pivot_)) / (terms + 1);
}

Lanes CountSampler::draw(std::uint64_t seed, std::uint64_t block) const {
  constexpr std::size_t counters = lanes / 4;
  std::array<std::pair<double, std::size_t>, lanes> uniforms;
  for (std::size_t i = 0; i < counters; ++i) {
    const threefry4x64_ctr_t words =
        threefry4x64(threefry4x64_ctr_t({{i, 0, block, 1}}), threefry4x64_key_t({{seed, 0, 0, 0}}));
    for (std::size_t word = 0, lane = i; word < 4; ++word, lane += counters)
      uniforms[lane] = {(static_cast<double>(words.v[word] >> 12U) + 0.5) * 0x1p-52, lane};
  }
  std::sort(uniforms.begin(), uniforms.end());  // so that one pass serves all
  Lanes counts;
  std::uint64_t k = first_;
  double mass = first_mass_, total = first_mass_;
  for (const auto& [uniform, lane] : uniforms) {
    while (total + slack_per_step * static_cast<double>(k + 1) < uniform) {
      mass *= ratio(k++);
      total += mass;
      if (k % steps_between_pauses == 0) stop_.check();
    }
    counts[lane] = static_cast<double>(k);
  }
  return counts;
}

}  // namespace paretosum::crosscheck
