#include "inversion/lomax_run.hpp"

#include <optional>

#include "inversion/lomax/walk.hpp"
#include "inversion/sizes.hpp"
#include "law/rationals.hpp"

namespace paretosum::detail::inversion {
namespace {

/// More bits in a walk's places make its steps dearer, and the points beside them cheaper.
constexpr slong place_bits = 25;
/// Past this, the factors of a step are no longer short.
constexpr double most_factor_bits = 600;
constexpr std::size_t shortest_walk = 4;

}  // namespace

std::vector<Complex> lomax_at_run(LomaxTransform& lomax, const std::vector<Complex>& points, slong bits) {
  const Real alpha = abs(Real(lomax.alpha(), bound_bits));
  const double most_guard = 24 + static_cast<double>(bits) / 2;
  std::vector<Complex> values;
  std::optional<LomaxWalk> walk;
  for (std::size_t k = 0; k < points.size(); ++k) {
    const Complex& s = points[k];
    const std::size_t left = points.size() - k;
    // The last step leads nowhere, and so is short.
    const Complex target = left > 1 ? points[k + 1] : s + ldexp(s, -place_bits / 2);
    const Real length = (target - s).size_above();
    // A step magnifies errors as the solution exp(s) s^alpha may grow.
    const double loss = 1.6 * (length + length * (alpha + 1) / s.size_below()).estimate();
    const slong precision =
        std::max<slong>(bits + 4 + whole_bits(std::min(static_cast<double>(left) * loss, most_guard)), 48);
    const slong terms = LomaxWalk::terms_for(s, length, precision);
    const double factor_bits = std::abs(s.log2_estimate()) + static_cast<double>(height_bits(lomax.alpha()));
    const bool is_cheap = terms < bits / 3 && 3 * loss < most_guard && factor_bits < most_factor_bits;

    if (!is_cheap || (walk && walk->value().accurate_bits() < bits + whole_bits(loss) - 6)) walk.reset();
    if (!walk && is_cheap && left >= shortest_walk)
      walk.emplace(lomax, s, std::lround(s.log2_estimate()) - place_bits, precision);
    Complex value = walk ? walk->step(target, terms, s).at(bits) : Complex::unknown(bits);
    values.push_back(value.accurate_bits() >= bits - 8 ? std::move(value) : lomax.at(s, bits));
  }
  return values;
}

}  // namespace paretosum::detail::inversion
