#include "inversion/term_transform.hpp"

#include "inversion/lomax/rising.hpp"
#include "inversion/sizes.hpp"
#include "law/rationals.hpp"

namespace paretosum::detail::inversion {
namespace {

/// From the value of A, or of -R, which obeys the same equation.
TermTransform::Jet lomax_jet(const LomaxTransform& lomax, const Complex& s, const Complex& value,
                             const Real& alpha) {
  const slong bits = value.precision();
  const Complex point = s.at(bits);
  const Complex first = lomax.derivative(point, value);
  return {value, first, (value + (point + (alpha.at(bits) - 1)) * first) / point, value.size_above()};
}

/// The integral of (1 + z)^(power - 1) over [0, L].
Real power_integral(const Term& term, const Rational& power, slong precision) {
  const Real log_stretch = log1p(Real(term.cell_width, precision));
  return power == 0 ? log_stretch : expm1(Real(power, precision) * log_stretch) / Real(power, precision);
}

Real mean_of_term(const Term& term, slong bits) {
  if (!term.is_bounded()) return {Rational(1 / (term.alpha - 1)), bits};
  // The truncated mean is a difference of nearly equal numbers where alpha is large or L is small.
  const slong precision =
      bits + 32 + 2 * whole_bits(rough_log2(term.alpha)) + whole_bits(-rough_log2(term.cell_width));
  const Real integral = power_integral(term, 1 - term.alpha, precision);
  return term.model == Model::censored ? integral
                                       : integral / power_integral(term, -term.alpha, precision) - 1;
}

}  // namespace

TermTransform::TermTransform(const Term& term, const Stop& stop)
    : term_(term),
      stretch_(term.cell_width + 1),
      log2_alpha_(rough_log2(term.alpha)),
      log2_stretch_(rough_log2(stretch_)),
      stop_(stop),
      lomax_(term.alpha, stop) {}

const TermTransform::Constants& TermTransform::constants(slong precision) {
  precision = round_up(precision, 32);
  if (const auto found = constants_.find(precision); found != constants_.end()) return found->second;
  const Real alpha(term_.alpha, precision);
  const Real width(term_.cell_width, precision);
  return constants_[precision] = {alpha, width, Real(stretch_, precision), -alpha * log1p(width)};
}

slong TermTransform::input_bits(double log2_size, slong bits) const {
  if (!term_.is_bounded()) return lomax_.input_bits(bits);
  // The phase and size of exp(-Bs) on the cut, and of q exp(-sL), need absolute accuracy.
  return lomax_.input_bits(bits) + edge_loss(log2_size) + whole_bits(log2_size + log2_stretch_) +
         whole_bits(std::log2(1 + log2_stretch_));
}

slong TermTransform::edge_loss(double log2_size) const {
  return term_.model == Model::censored ? whole_bits(log2_alpha_ - log2_size - log2_stretch_) : 0;
}

Complex TermTransform::edge_factor_from(const Complex& stretched) const {
  return term_.model == Model::censored ? -stretched + Real(1, 2_bits) : -stretched;
}

Complex TermTransform::edge_factor(const Complex& s, slong bits) {
  const Complex stretched = s * constants(s.precision()).stretch;
  return edge_factor_from(lomax_.at(stretched, bits + edge_loss(s.log2_estimate()), bits)).at(bits);
}

Complex TermTransform::log_delay(const Complex& s) {
  const Constants& fine = constants(s.precision());
  return -(s * fine.width) + fine.log_q;
}

bool TermTransform::suits_regular_parts(const Complex& s) const {
  return term_.is_bounded() && term_.alpha <= -1 && s.log2_estimate() + log2_stretch_ < log2_alpha_ - 0.01;
}

Complex TermTransform::whole(const Complex& s, slong bits) {
  if (!term_.is_bounded()) return head(s, bits);
  if (!suits_regular_parts(s)) return head(s, bits) + edge(s, bits);
  const Complex far = regular_part(term_.alpha, s * constants(s.precision()).stretch, bits, stop_);
  return exp(log_delay(s)).at(bits) * far - regular_part(term_.alpha, s, bits, stop_);
}

TermTransform::Jet TermTransform::jet(const Complex& s, slong bits) {
  const Complex point(s.get(), input_bits(s.log2_estimate(), bits));
  const Constants& fine = constants(point.precision());
  const bool is_regular = suits_regular_parts(s);
  const auto jet_at = [&](const Complex& z) {
    return lomax_jet(lomax_, z, is_regular ? -regular_part(term_.alpha, z, bits, stop_) : lomax_.at(z, bits),
                     fine.alpha);
  };
  Jet head = jet_at(point);
  if (!term_.is_bounded()) return head;

  const Real width = fine.width.at(bits);
  const Real stretch = fine.stretch.at(bits);
  const Jet far = jet_at(point * fine.stretch);
  const Complex factor = edge_factor_from(far.value);
  const Complex factor_first = -(far.first * stretch);
  const Complex factor_second = -(far.second * (stretch * stretch));
  const Complex delay = exp(log_delay(point)).at(bits);
  const Complex edge = delay * factor;
  return {head.value + edge, head.first + delay * (factor_first - factor * width),
          head.second + delay * (factor_second - (ldexp(factor_first, 1) - factor * width) * width),
          head.majorant + edge.size_above()};
}

Real term_mass(const Term& term, slong bits) {
  if (term.model != Model::truncated) return {1, bits};
  const slong precision = bits + 32 + whole_bits(rough_log2(term.alpha));
  const Real integral = power_integral(term, -term.alpha, precision);
  return (term.alpha > 0 ? integral * Real(term.alpha, precision) : integral).at(bits);
}

Real sum_mean(const StandardLaw& law, slong bits) {
  return ((mean_of_term(law.term, bits + 8) + Real(law.offset, bits + 8)) * law.count.mean(bits + 8))
      .at(bits);
}

std::uint64_t last_knot_below(const StandardLaw& law, const Rational& t) {
  if (!law.term.is_bounded()) return 0;
  return checked_index(Rational(-floor_of(-t / (law.offset + law.term.cell_width)) - 1));
}

int pole_order(Primitive primitive) {
  if (primitive == Primitive::pdf) return 0;
  return primitive == Primitive::stoploss ? 2 : 1;
}

}  // namespace paretosum::detail::inversion
