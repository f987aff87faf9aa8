#include "inversion/term_parts.hpp"

#include "inversion/lomax_run.hpp"
#include "inversion/sizes.hpp"
#include "law/masses.hpp"
#include "law/rationals.hpp"

namespace paretosum::detail::inversion {

TermParts::TermParts(const StandardLaw& law, slong precision, const Stop& stop)
    : transform_(law.term, stop),
      offset_(law.offset),
      head_factor_(1 / term_mass(law.term, precision)),
      overhang_factor_(mass_beyond(law.term, 1, precision).at(precision) * head_factor_) {
  if (law.term.model == Model::censored) atom_ = overhang_factor_;
}

Complex TermParts::head(const Complex& s, slong bits) {
  return transform_.lomax().at(s, bits) * head_factor_.at(bits);
}

Complex TermParts::overhang(const Complex& s, slong bits) {
  if (!transform_.term().is_bounded()) return Complex::zero(bits);
  const Complex stretched = s * transform_.constants(s.precision()).stretch;
  return transform_.lomax().at(stretched, bits) * overhang_factor_.at(bits);
}

std::vector<Complex> TermParts::heads(const std::vector<Complex>& points, slong bits) {
  std::vector<Complex> values = lomax_at_run(transform_.lomax(), points, bits);
  for (Complex& value : values) value *= head_factor_.at(bits);
  return values;
}

std::vector<Complex> TermParts::overhangs(std::vector<Complex> points, slong bits) {
  for (Complex& s : points) s *= transform_.constants(s.precision()).stretch;
  std::vector<Complex> values = lomax_at_run(transform_.lomax(), points, bits);
  for (Complex& value : values) value *= overhang_factor_.at(bits);
  return values;
}

Complex TermParts::whole(const Rational& x, const Real& y, slong bits) {
  const double log2_size = std::max(rough_log2(x), y.log2_estimate());
  const slong precision =
      transform_.input_bits(log2_size, bits) + whole_bits(log2_size + rough_log2(offset_));
  const Complex s(Real(x, precision), y);
  const Complex value = transform_.whole(s, bits) * head_factor_.at(bits);
  return offset_ == 0 ? value : value * exp(-s * Real(offset_, precision)).at(bits);
}

Real jump_at(const StandardLaw& law, int order, const Rational& t, slong bits) {
  if (order == 0) return detail::density_jump(law, t, bits).value_or(Real());
  if (order > 1 || law.term.model != Model::censored) return {};
  const Rational terms = t / (law.offset + law.term.cell_width);
  if (terms.get_den() != 1) return {};
  return law.count.mass(checked_index(terms), bits) * mass_beyond(law.term, checked_index(terms), bits);
}

}  // namespace paretosum::detail::inversion
