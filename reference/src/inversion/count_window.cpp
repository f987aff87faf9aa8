#include "inversion/count_window.hpp"

#include "inversion/sizes.hpp"
#include "law/rationals.hpp"
#include "paretosum/errors.hpp"

// docs/proofs/shared-contours.md, "The counts that are left out".
namespace paretosum::detail::inversion {
namespace {

constexpr std::uint64_t farthest_count = std::uint64_t{1} << 60U;
/// The ratio of two masses may be within 2^-60 of 1.
constexpr slong ratio_bits = 100;

/// Past this many masses, a tail of the count is refused.
constexpr std::uint64_t most_tail_masses = 100'000'000;

/// Gives P(N = k + 1) / P(N = k).
class MassRatio {
 public:
  MassRatio(const StandardCount& count, slong bits)
      : slope_(count.rate(bits) / count.spread(bits) * count.dispersion()),
        start_(count.mean(bits) / count.spread(bits)) {}

  Real operator()(std::uint64_t k) const { return (slope_ * k + start_) / (k + 1); }

 private:
  Real slope_, start_;
};

Real terms_at(const StandardCount& count, std::uint64_t k) { return count.mass(k, bound_bits) * k; }

/// terms_at(k + 1) / terms_at(k), which falls as k grows.
Real terms_ratio(const StandardCount& count, std::uint64_t k) {
  return MassRatio(count, ratio_bits)(k) * (k + 1) / k;
}

/// The sum of terms_at(k) ratio^i over i >= 1, or else the mean.
Real geometric_terms(const StandardCount& count, std::uint64_t k, const Real& ratio) {
  const Real mean = count.mean(bound_bits);
  return (1 - ratio).is_positive() ? min(mean, terms_at(count, k) * ratio / (1 - ratio)) : mean;
}

std::uint64_t peak_count(const StandardCount& count) {
  const auto above_mean = static_cast<std::uint64_t>(count.mean(bound_bits).estimate()) + 1;
  return std::min(above_mean, count.most().value_or(farthest_count));
}

}  // namespace

CountRange count_window(const StandardCount& count, slong bits) {
  const std::uint64_t peak = peak_count(count);
  const double floor = terms_at(count, peak).log2_estimate() - static_cast<double>(bits) - log2_of(peak);
  // The distance from the peak at which the terms are first below the floor, to within a sixteenth.
  const auto reach = [&](std::uint64_t most, const auto& count_at) {
    const auto is_above = [&](std::uint64_t d) {
      return terms_at(count, count_at(d)).log2_estimate() > floor;
    };
    std::uint64_t far = 1;
    while (far < most && is_above(far)) far *= 2;
    far = std::min(far, most);
    for (std::uint64_t step = far / 4; step > far / 32; step /= 2) {
      if (!is_above(far - step)) far -= step;
    }
    return far;
  };
  return {
      peak - reach(peak - 1, [&](std::uint64_t d) { return peak - d; }),
      peak + reach(count.most().value_or(farthest_count) - peak, [&](std::uint64_t d) { return peak + d; })};
}

CountRange window_up_to(const StandardCount& count, const CountRange& window, std::uint64_t limit) {
  const std::uint64_t peak = peak_count(count);
  const std::uint64_t shortfall = peak - std::min(peak, limit);
  return {window.first > shortfall ? window.first - shortfall : 1, std::min(window.last, limit)};
}

std::vector<Real> count_masses(const StandardCount& count, const CountRange& range, slong bits,
                               const Stop& stop) {
  const MassRatio ratio(count, bits + 64);
  std::vector<Real> masses{count.mass(range.first, bits).at(bits)};
  for (std::uint64_t k = range.first; k < range.last; ++k) {
    stop.check();
    masses.push_back((masses.back() * ratio(k)).at(bits));
  }
  return masses;
}

Real terms_below(const StandardCount& count, std::uint64_t k) {
  return k <= 1 ? Real() : geometric_terms(count, k, 1 / terms_ratio(count, k - 1));
}

Real terms_above(const StandardCount& count, std::uint64_t k) {
  return count.most() && k >= *count.most() ? Real() : geometric_terms(count, k, terms_ratio(count, k));
}

Real terms_outside(const StandardCount& count, const CountRange& range, std::uint64_t limit) {
  return terms_below(count, range.first) + (range.last < limit ? terms_above(count, range.last) : Real());
}

CountTails count_tails(const StandardCount& count, std::uint64_t k, slong bits, const Stop& stop) {
  if (count.most() && k >= *count.most()) return {Real(1, bits), Real::zero(bits)};
  // The masses are summed away from the mean, unless a negative binomial's would fall too slowly that way.
  const double spread = count.spread(bound_bits).estimate();
  const bool sums_down =
      static_cast<double>(k) < count.mean(bound_bits).estimate() + (spread > 2 ? 20 * spread : 0);
  const slong precision = bits + 200 + whole_bits(-count.mean(bound_bits).log2_estimate()) +
                          whole_bits(-rough_log2(count.size()));
  const MassRatio ratio(count, precision);
  std::uint64_t index = sums_down ? k : k + 1;
  Real mass = count.mass(index, precision).at(precision);
  Real sum = mass;
  for (std::uint64_t steps = 1; sums_down ? index > 0 : index != count.most(); ++steps) {
    if (steps % 256 == 0) {
      stop.check();
      if (steps > most_tail_masses)
        throw NotCertified("inversion would take too long to sum the count's tail");
      const Real rest =
          sums_down ? terms_below(count, index) + count.mass(0, bound_bits) : terms_above(count, index);
      if (certainly_less(ldexp(rest, precision - 100), sum)) {
        sum.add_error(rest);
        break;
      }
    }
    mass = sums_down ? mass / ratio(--index) : mass * ratio(index++);
    sum += mass;
  }
  return sums_down ? CountTails{sum, 1 - sum} : CountTails{1 - sum, sum};
}

Real greatest_density(const Term& term) {
  return term_density(term, term.alpha < -1 ? term.cell_width : Rational(0), bound_bits);
}

}  // namespace paretosum::detail::inversion
