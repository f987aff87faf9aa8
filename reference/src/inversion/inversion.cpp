#include "inversion/inversion.hpp"

#include <limits>
#include <optional>

#include "inversion/cell_sum.hpp"
#include "inversion/path_inversion.hpp"
#include "inversion/sizes.hpp"

namespace paretosum::detail {
namespace {

/// Up to here, points share hyperbolas. Past it, a path for each point is cheaper.
constexpr std::uint64_t most_cell_sum_terms = 32;
constexpr double most_inversion_seconds = 4 * 3600;

/// With room for the upper tail down to about 1e-10, so that most tables need one level only.
slong first_level(slong bits) { return inversion::round_up(bits + 34, 8); }

}  // namespace

struct Inversion::State {
  explicit State(StandardLaw standard)
      : law(std::move(standard)),
        bits_per_cell(
            law.term.is_bounded()
                ? (Real(law.term.alpha, 53_bits) * log1p(Real(law.term.cell_width, 53_bits))).estimate() /
                      inversion::nats_per_bit
                : 0) {}

  [[nodiscard]] double cell_sum_seconds(slong bits) const {
    return 3 * inversion::CellSum::scale_seconds(law.count.n(), first_level(bits));
  }

  [[nodiscard]] bool suits_cell_sum(slong bits) const {
    // Hyperbolas need far fewer nodes than paths where there are many digits.
    return law.count.n() <= std::max(most_cell_sum_terms, static_cast<std::uint64_t>(bits / 8));
  }

  Real by_level(Primitive primitive, const Rational& t, slong level, const Stop& stop) {
    const auto sum = levels.get(level, 1, [&] {
      return std::make_unique<inversion::CellSum>(law, inversion::CellSum::settings_for(law.count.n(), level),
                                                  stop);
    });
    const Real inverse = (*sum)->normalised_at(inversion::pole_order(primitive), t, stop);
    return inversion::primitive_from(law, primitive, t, inversion::Side::lower_tail, inverse,
                                     inverse.precision());
  }

  /// Nothing where the terms cancel too much, as they do far in the upper tail.
  std::optional<Real> by_cells(Primitive primitive, const Rational& t, slong bits, const Stop& stop) {
    const slong highest = first_level(bits) + 170 + bits / 2;
    const double surely_lost = bits_per_cell * static_cast<double>(inversion::last_knot_below(law, t));
    if (primitive != Primitive::cdf && surely_lost > static_cast<double>(highest - bits)) return std::nullopt;
    for (slong level = first_level(bits); level <= highest;) {
      Real value = by_level(primitive, t, level, stop);
      const slong accuracy = value.accurate_bits();
      if (accuracy >= bits) return value;
      if (accuracy < 2 && level > first_level(bits)) break;
      level =
          inversion::round_up(level + (accuracy < 2 ? std::max(bits, slong{64}) : bits - accuracy + 4), 32);
    }
    return std::nullopt;
  }

  StandardLaw law;
  /// -log2(q): what each cell takes from the upper tail.
  double bits_per_cell;
  inversion::Memo<slong, std::unique_ptr<inversion::CellSum>> levels{8};
  inversion::GaussRules gauss_rules{3e7};
};

Inversion::Inversion(StandardLaw law) : state_(std::make_unique<State>(std::move(law))) {}
Inversion::~Inversion() = default;

Real Inversion::enclose(Primitive primitive, const Rational& t, slong bits, const Stop& stop) const {
  if (!std::isfinite(cost(primitive, t, bits, 1))) {
    throw NotCertified("inversion reaches about 3,000 digits, and would take many hours for more");
  }
  if (state_->suits_cell_sum(bits)) {
    if (auto value = state_->by_cells(primitive, t, bits, stop)) return *value;
  }
  return inversion::invert_along_path(state_->law, primitive, t, bits, state_->gauss_rules, stop);
}

double Inversion::cost(Primitive /*primitive*/, const Rational& /*t*/, slong bits,
                       std::uint64_t points) const {
  const auto count = static_cast<double>(points);
  const double set_up = state_->cell_sum_seconds(bits);
  const bool by_cells = state_->suits_cell_sum(bits);
  const double one_point = by_cells ? set_up : 3 * inversion::CellSum::scale_seconds(1, bits) + 0.01;
  if (one_point > most_inversion_seconds) return std::numeric_limits<double>::infinity();
  return by_cells ? set_up * (1 + std::log2(count) + count / 400) : one_point * count;
}

}  // namespace paretosum::detail
