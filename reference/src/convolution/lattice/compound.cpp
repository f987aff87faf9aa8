#include "convolution/lattice/compound.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <vector>

namespace paretosum::detail::lattice {
namespace {

Weights plus(int factor, const Weights& a, const Weights& b, Work& work) {
  return Weights::sum({{Real(factor, 64_bits), &a}, {Real(1, 64_bits), &b}}, work);
}

/// The first masses of a count with P(N = i + 1) / P(N = i) = (slope i + start) / (i + 1).
struct Masses {
  Masses(Real first, const Real& slope, const Real& start, slong bits) : next(std::move(first)) {
    do {
      const auto i = static_cast<slong>(kept.size());
      kept.push_back(next);
      next *= (slope * i + start) / (i + 1);
      ratio = max(slope, (slope * (i + 1) + start) / (i + 2));
    } while (ratio.estimate() > 0.75 || next.log2_estimate() > static_cast<double>(-bits - 8));
  }

  std::vector<Real> kept;
  /// The first mass left out, and a bound of the ratios from there on.
  Real next, ratio;
};

/// Paterson and Stockmeyer's evaluation of polynomials in one term.
class Powers {
 public:
  Powers(const Split& term, std::size_t degrees, Work& work) : work_(&work) {
    const auto block = static_cast<std::size_t>(std::ceil(std::sqrt(static_cast<double>(degrees))));
    powers_.push_back({Weights::one()});
    powers_.push_back(term);
    for (std::size_t i = 2; i <= block; ++i)
      powers_.push_back(product(powers_[i / 2], powers_[i - i / 2], work));
  }

  [[nodiscard]] Split mixed(const Masses& masses) const {
    const std::size_t block = powers_.size() - 1, count = masses.kept.size();
    Split result;
    for (std::size_t blocks = (count + block - 1) / block; blocks > 0; --blocks) {
      const Split higher = product(result, powers_[block], *work_);
      std::vector<Weights::Multiple> small{{Real(1, 64_bits), &higher.small}},
          big{{Real(1, 64_bits), &higher.big}};
      for (std::size_t i = (blocks - 1) * block; i < std::min(count, blocks * block); ++i) {
        small.emplace_back(masses.kept[i], &powers_[i % block].small);
        big.emplace_back(masses.kept[i], &powers_[i % block].big);
      }
      result = {Weights::sum(small, *work_), Weights::sum(big, *work_)};
    }
    // (C1)
    const Real mass = powers_[1].small.mass() + powers_[1].big.mass(), room = 1 - masses.ratio * mass;
    if (!room.is_positive()) Work::refuse();
    const Real rest = masses.next * pow(mass, count - 1) / room;
    result.small.add_error(rest * mass);
    result.big.add_error(rest * count * powers_[1].big.mass() / room);
    return result;
  }

 private:
  Work* work_;
  std::vector<Split> powers_;
};

}  // namespace

Split product(const Split& a, const Split& b, Work& work) {
  Split result{Weights::product(a.small, b.small, work)};
  if (a.big.is_zero() && b.big.is_zero()) return result;
  if (&a == &b) {
    result.big = Weights::product(a.big, plus(2, a.small, a.big, work), work);
  } else {
    result.big = plus(1, Weights::product(a.small, b.big, work),
                      Weights::product(a.big, plus(1, b.small, b.big, work), work), work);
  }
  return result;
}

Split power(const Split& term, std::uint64_t count, Work& work) {
  Split result = term;
  for (std::uint64_t bit = std::bit_floor(count) / 2; bit > 0; bit /= 2) {
    result = product(result, result, work);
    if ((count & bit) != 0) result = product(result, term, work);
  }
  return result;
}

Split poisson_sum(const Split& term, const Real& mean, slong bits, Work& work) {
  const Masses masses(exp(-mean), Real(), mean, bits);
  return Powers(term, masses.kept.size(), work).mixed(masses);
}

Split negative_binomial_sum(const Split& term, const Real& size, const Real& odds, slong bits, Work& work) {
  // (C2): in each stage the odds are at most 1.
  const slong stages = std::max(1L, std::lround(std::ceil((1 + odds).log2_estimate())));
  const Real growth = log1p(odds) / stages, ratio = -expm1(-growth);
  const Masses newcomers(exp(-size * growth), ratio, ratio * size, bits);
  const Masses offspring(exp(-growth), ratio, ratio, bits);
  Split result{Weights::one()}, family = term;
  for (slong stage = 1; stage <= stages; ++stage) {
    const Powers powers(family, newcomers.kept.size() + (stage < stages ? offspring.kept.size() : 0), work);
    result = product(result, powers.mixed(newcomers), work);
    if (stage < stages) family = product(family, powers.mixed(offspring), work);
  }
  return result;
}

}  // namespace paretosum::detail::lattice
