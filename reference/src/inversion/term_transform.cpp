#include "inversion/term_transform.hpp"

#include "inversion/sizes.hpp"

namespace paretosum::detail::inversion {
namespace {

TermTransform::Jet lomax_jet(LomaxTransform& lomax, const Complex& s, const Real& alpha, slong bits) {
  const Complex point = s.at(bits);
  const Complex value = lomax.at(s, bits);
  const Complex first = lomax.derivative(point, value);
  return {value, first, (value + (point + (alpha.at(bits) - 1)) * first) / point, value.size_above()};
}

}  // namespace

TermTransform::TermTransform(const StandardLaw& law, const Stop& stop)
    : law_(law),
      stretch_(law.term.cell_width + 1),
      log2_alpha_(log2_of(law.term.alpha)),
      lomax_(law.term.alpha, stop) {
  if (law.term.is_bounded()) {
    log2_width_ = log2_of(law.term.cell_width);
    log2_stretch_ = log2_of(stretch_);
  }
}

const TermTransform::Constants& TermTransform::constants(slong precision) {
  precision = round_up(precision, 32);
  auto [place, is_new] = constants_.try_emplace(precision);
  if (is_new) {
    const Real alpha(law_.term.alpha, precision);
    const Real width(law_.term.cell_width, precision);
    place->second = {alpha, width, Real(stretch_, precision), -alpha * log1p(width)};
  }
  return place->second;
}

slong TermTransform::input_bits(double log2_size, slong bits) const {
  if (!law_.term.is_bounded()) return lomax_.input_bits(bits);
  // The phase and size of exp(-Bs) on the cut, and of q exp(-sL), need absolute accuracy.
  return lomax_.input_bits(bits) + edge_loss(log2_size) + whole_bits(log2_size + log2_stretch_) +
         whole_bits(std::log2(1 + log2_stretch_));
}

slong TermTransform::edge_loss(double log2_size) const {
  return law_.term.model == Model::censored ? whole_bits(log2_alpha_ - log2_size - log2_stretch_) : 0;
}

Complex TermTransform::edge_factor_from(const Complex& stretched) const {
  return law_.term.model == Model::censored ? -stretched + Real(1, 2_bits) : -stretched;
}

Complex TermTransform::edge_factor(const Complex& s, slong bits) {
  const Complex stretched = s * constants(s.precision()).stretch;
  return edge_factor_from(lomax_.at(stretched, bits + edge_loss(s.log2_estimate()), bits)).at(bits);
}

Complex TermTransform::log_delay(const Complex& s) {
  const Constants& fine = constants(s.precision());
  return -(s * fine.width) + fine.log_q;
}

TermTransform::Jet TermTransform::jet(const Complex& s, slong bits) {
  const Complex point(s.get(), input_bits(s.log2_estimate(), bits));
  const Constants& fine = constants(point.precision());
  Jet head = lomax_jet(lomax_, point, fine.alpha, bits);
  if (!law_.term.is_bounded()) return head;

  const Real width = fine.width.at(bits);
  const Real stretch = fine.stretch.at(bits);
  const Jet far = lomax_jet(lomax_, point * fine.stretch, fine.alpha, bits);
  const Complex factor = edge_factor_from(far.value);
  const Complex factor_first = -(far.first * stretch);
  const Complex factor_second = -(far.second * (stretch * stretch));
  const Complex delay = exp(log_delay(point)).at(bits);
  const Complex edge = delay * factor;
  return {head.value + edge, head.first + delay * (factor_first - factor * width),
          head.second + delay * (factor_second - (ldexp(factor_first, 1) - factor * width) * width),
          head.majorant + edge.size_above()};
}

Real term_mass(const StandardLaw& law, slong bits) {
  if (law.term.model != Model::truncated) return {1, bits};
  return -expm1(-Real(law.term.alpha, bits) * log1p(Real(law.term.cell_width, bits)));
}

Real sum_mean(const StandardLaw& law, slong bits) {
  const Real excess(Rational(1 - law.term.alpha), bits);
  if (!law.term.is_bounded()) return -Real(law.count.n(), bits) / excess;
  // The truncated mean is a difference of nearly equal numbers where alpha or L is small.
  const slong precision =
      bits + 24 + whole_bits(-log2_of(law.term.alpha)) + whole_bits(-log2_of(law.term.cell_width));
  const Real width(law.term.cell_width, precision);
  const Real log_stretch = log1p(width);
  const Real power(Rational(1 - law.term.alpha), precision);
  Real mean = law.term.alpha == 1 ? log_stretch : expm1(power * log_stretch) / power;
  if (law.term.model == Model::truncated) {
    mean = (mean - width * exp(-Real(law.term.alpha, precision) * log_stretch)) / term_mass(law, precision);
  }
  return (mean * law.count.n()).at(bits);
}

std::uint64_t last_knot_below(const StandardLaw& law, const Rational& t) {
  if (!law.term.is_bounded()) return 0;
  const Integer numerator = t.get_num() * law.term.cell_width.get_den() - 1;
  return Integer(numerator / (t.get_den() * law.term.cell_width.get_num())).get_ui();
}

bool is_at_jump(const StandardLaw& law, int order, const Rational& t) {
  return order == 0 && law.term.model == Model::censored && t == law.term.cell_width * (law.count.n() - 1);
}

// docs/proofs/inversion.md, "The jump of the density".
Real density_jump(const StandardLaw& law, slong bits) {
  const slong precision = bits + 24 + whole_bits(log2_of(law.term.alpha) + log2_of(law.count.n()));
  const Real alpha(law.term.alpha, precision);
  return (exp(-alpha * log1p(Real(law.term.cell_width, precision)) * (law.count.n() - 1)) * alpha *
          law.count.n())
      .at(bits);
}

int pole_order(Primitive primitive) {
  if (primitive == Primitive::pdf) return 0;
  return primitive == Primitive::stoploss ? 2 : 1;
}

}  // namespace paretosum::detail::inversion
