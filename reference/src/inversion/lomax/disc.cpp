#include "inversion/lomax/disc.hpp"

#include <optional>

#include "inversion/sizes.hpp"
#include "law/rationals.hpp"

// docs/proofs/inversion.md, "A on a disc".
namespace paretosum::detail::inversion {
namespace {

constexpr slong most_disc_terms = 240;

/// A wider disc, with a bound on A over it for Cauchy's estimate.
struct OuterDisc {
  /// The inner radius over this one.
  Real ratio;
  Real bound;
  /// How many Taylor terms leave a small enough rest.
  double terms = 0;
};

std::optional<OuterDisc> outer_disc(LomaxTransform& lomax, const Complex& centre, const Real& radius,
                                    double log2_slack) {
  std::optional<OuterDisc> best;
  Real outer = centre.size_below() * 15 / 16;
  for (int attempt = 0; attempt < 12 && certainly_less(radius * 9 / 8, outer); ++attempt) {
    OuterDisc disc{radius / outer, lomax.continued_bound(centre, outer)};
    const double excess = disc.bound.upper().log2_estimate() + 3 - log2_slack;
    disc.terms = std::max(2.0, excess / -disc.ratio.log2_estimate());
    if (best && disc.terms > best->terms) break;
    best = disc;
    if (disc.terms < 12) break;
    outer = max(outer * 2 / 3, sqrt(outer * radius)).midpoint();
  }
  return best;
}

/// The bits that the recurrence loses in `terms` steps.
slong recurrence_loss(double log2_size, double log2_alpha, double log2_radius, slong terms) {
  const double log2_rate = log2_radius - log2_size + std::max(log2_size, log2_alpha) + 2;
  double loss = 0;
  for (slong k = 1; k < terms; ++k) loss += std::max(0.7, log2_rate - std::log2(static_cast<double>(k)));
  return whole_bits(loss);
}

/// The sum of |a_k| radius^k over 2 <= k < terms, where s A' = (s + alpha) A - scale gives the a_k.
Real higher_terms(const Rational& alpha, const Complex& centre, const Real& radius, const Tangent& tangent,
                  slong terms) {
  const slong precision = tangent.value.precision();
  const Complex step = inverse(centre.at(precision)) * radius;
  Complex shifted = centre.at(precision) + Real(alpha, precision);
  Complex previous = tangent.value;
  Complex current = tangent.derivative * radius;
  Real sum = Real::zero(bound_bits);
  for (slong k = 1; k + 1 < terms; ++k) {
    acb_sub_ui(shifted.get(), shifted.get(), 1, precision);
    acb_mul_arb(previous.get(), previous.get(), radius.get(), precision);
    acb_addmul(previous.get(), shifted.get(), current.get(), precision);
    acb_mul(previous.get(), previous.get(), step.get(), precision);
    acb_div_ui(previous.get(), previous.get(), k + 1, precision);
    acb_swap(previous.get(), current.get());
    sum += current.size_above();
  }
  return sum;
}

}  // namespace

Tangent lomax_on_disc(LomaxTransform& lomax, const Rational& scale, const Disc& disc, double log2_slack,
                      slong bits) {
  const Real rough_scale(scale, bound_bits);
  const Complex rough_centre = disc.centre.at(bound_bits) * rough_scale;
  const Real radius = (disc.radius.at(bound_bits) * rough_scale).upper();
  const double log2_size = rough_centre.log2_estimate();
  const double log2_alpha = rough_log2(lomax.alpha());

  const bool is_point = arb_is_zero(radius.get()) != 0;
  const auto outer = is_point ? std::nullopt : outer_disc(lomax, rough_centre, radius, log2_slack);
  const slong terms = outer ? std::min(whole_bits(outer->terms), most_disc_terms) : 2;
  const slong loss = outer ? recurrence_loss(log2_size, log2_alpha, radius.log2_estimate(), terms) : 0;
  const slong precision = bits + whole_bits(std::max(log2_size, log2_alpha)) + loss;

  const Real fine_scale(scale, lomax.input_bits(precision));
  const Complex centre = disc.centre.at(fine_scale.precision()) * fine_scale;
  Tangent tangent{
      lomax.at(centre, precision), {}, is_point ? Real::zero(bound_bits) : Real::unknown(bound_bits)};
  tangent.derivative = lomax.derivative(centre, tangent.value);
  if (outer) {
    // Cauchy: |a_k| radius^k <= bound ratio^k.
    const Real beyond =
        outer->bound * pow(outer->ratio, static_cast<std::uint64_t>(terms)) / (1 - outer->ratio);
    tangent.rest = higher_terms(lomax.alpha(), centre, radius, tangent, terms) + beyond;
  }
  return {tangent.value.at(bits), (tangent.derivative * fine_scale).at(bits), tangent.rest.upper()};
}

}  // namespace paretosum::detail::inversion
