#include "law/exact_values.hpp"

#include "law/moments.hpp"
#include "law/polynomial_sum.hpp"
#include "law/rationals.hpp"
#include "law/short_sum.hpp"
#include "law/support.hpp"

namespace paretosum::detail {
namespace {

/// For n terms, at t >= 0.
std::optional<Rational> exact_for_fixed(const Term& term, std::uint64_t n, Primitive primitive,
                                        const Rational& t) {
  if (n == 0 || (term.is_bounded() && t >= term.cell_width * whole(n)))
    return Rational(primitive == Primitive::cdf ? 1 : 0);
  if (n == 1 && term.alpha == 0 && (primitive == Primitive::cdf || primitive == Primitive::sf)) {
    const auto cdf = log_uniform_cdf(term, t);
    return cdf && primitive == Primitive::sf ? Rational(1 - *cdf) : cdf;
  }
  if (const auto algebraic = algebraic_primitive(term, n, primitive, t)) return algebraic->rational();
  if (t == 0 && n > 1 && primitive != Primitive::stoploss)
    return Rational(primitive == Primitive::sf ? 1 : 0);
  return polynomial_primitive(term, n, primitive, t);
}

/// Where there is at most one term, the value is the rate times that term's: a product that may be rational
/// though neither factor is. For t at or past the offset, and not for the cdf.
std::optional<RadicalQuotient> algebraic_for_one(const StandardLaw& law, Primitive primitive,
                                                 const Rational& t) {
  const auto value = algebraic_primitive(law.term, 1, primitive, t - law.offset);
  if (!value) return std::nullopt;
  const RadicalQuotient rate = law.count.algebraic_rate();
  return {{rate.numerator * value->numerator, rate.denominator * value->denominator}};
}

/// A mixture over the few counts that can stay below t. Not for the sf.
std::optional<Rational> exact_mixture(const StandardLaw& law, Primitive primitive, const Rational& t) {
  constexpr long most_components = 128;
  std::optional<Rational> last;
  if (law.offset > 0 || t == 0) last = law.offset > 0 ? Rational(floor_of(t / law.offset)) : Rational(1);
  if (law.count.most() && !(last && *last < law.count.size())) last = law.count.size();
  if (!last || *last > most_components) return std::nullopt;
  // The stop-loss is the mean less t, plus the mean shortfall below t, to which larger counts add nothing.
  const bool is_stoploss = primitive == Primitive::stoploss;
  const auto term_mean = is_stoploss ? exact_moment({law.term}, Moment::mean) : Rational(0);
  std::optional<Rational> sum = is_stoploss ? exact_moment(law, Moment::mean) : Rational(0);
  if (!sum || !term_mean) return std::nullopt;
  if (is_stoploss) *sum -= t;
  for (unsigned long k = 0; k <= *last; ++k) {
    const Rational rest = t - law.offset * k;
    const auto mass = law.count.exact_mass(k);
    const auto value = mass ? exact_for_fixed(law.term, k, primitive, rest) : std::nullopt;
    if (!value) return std::nullopt;
    *sum += *mass * (is_stoploss ? Rational(*value - *term_mean * k + rest) : *value);
  }
  return sum;
}

std::optional<Rational> complement_of(const std::optional<Rational>& probability) {
  return probability ? std::optional<Rational>(1 - *probability) : std::nullopt;
}

/// The atom at the end of the tail, which the cdf or the sf exceeds at t.
std::optional<Rational> atom_within(const StandardLaw& law, Primitive tail, const Rational& t) {
  const Support support(law);
  const std::optional<Rational> end = tail == Primitive::sf ? support.top() : Rational(0);
  if (!end || !support.has_atom_at(*end) || (tail == Primitive::cdf && t <= support.start()))
    return std::nullopt;
  return support.exact_mass_at(*end);
}

}  // namespace

std::optional<Rational> exact_primitive(const StandardLaw& law, Primitive primitive, const Rational& t) {
  if (law.count.is_fixed()) return exact_for_fixed(law.term, law.count.n(), primitive, t);
  if (law.count.most() == 1U && t >= law.offset) {
    if (primitive == Primitive::cdf) return complement_of(exact_primitive(law, Primitive::sf, t));
    if (const auto algebraic = algebraic_for_one(law, primitive, t)) return algebraic->rational();
  }
  if (primitive == Primitive::sf) return complement_of(exact_mixture(law, Primitive::cdf, t));
  return exact_mixture(law, primitive, t);
}

std::optional<Rational> exact_limited_mean(const StandardLaw& law, const Rational& t) {
  if (t <= law.offset) {
    const auto none = law.count.exact_mass(0);
    return none ? std::optional<Rational>(t * (1 - *none)) : std::nullopt;
  }
  if (law.offset == 0 && (law.count.is_fixed() || law.count.most() == 1U)) {
    const auto stoploss = [&](const Rational& at) {
      return law.count.is_fixed() ? algebraic_primitive(law.term, law.count.n(), Primitive::stoploss, at)
                                  : algebraic_for_one(law, Primitive::stoploss, at);
    };
    const auto above = stoploss(t);
    if (above) return rational_quotient(stoploss(0).value().numerator - above->numerator, above->denominator);
  }
  const auto above = exact_primitive(law, Primitive::stoploss, t);
  const auto mean = above ? exact_moment(law, Moment::mean) : std::nullopt;
  return mean ? std::optional<Rational>(*mean - *above) : std::nullopt;
}

std::optional<Rational> strict_lower_bound(const StandardLaw& law, Primitive primitive, const Rational& t) {
  return primitive == Primitive::cdf || primitive == Primitive::sf ? atom_within(law, primitive, t)
                                                                   : std::nullopt;
}

std::optional<Rational> strict_upper_bound(const StandardLaw& law, Primitive primitive, const Rational& t) {
  if (primitive == Primitive::sf) return complement_of(atom_within(law, Primitive::cdf, t));
  if (primitive == Primitive::stoploss) return std::nullopt;
  const Term& term = law.term;
  if (law.count.is_fixed() && term.model != Model::truncated && (!term.is_bounded() || t < term.cell_width) &&
      term.alpha * t < Rational(1, 1024)) {
    // A term's density is below alpha, so the cdf is below (alpha t)^n / n!, and the pdf below its
    // derivative.
    std::optional<Rational> bound = rational_power(term.alpha * t, law.count.size());
    if (!bound) return std::nullopt;
    *bound /= Integer::factorial(law.count.size().get_num());
    if (primitive == Primitive::pdf) *bound *= law.count.size() / t;
    return bound;
  }
  return primitive == Primitive::cdf ? complement_of(atom_within(law, Primitive::sf, t)) : std::nullopt;
}

std::optional<Rational> exact_quantile(const StandardLaw& law, const Rational& tail, const Rational& lower,
                                       const Rational& upper) {
  const Term& term = law.term;
  if (law.count.is_fixed() && law.count.n() == 1) {
    const Rational top = 1 + term.cell_width;
    const auto cut = term.model == Model::truncated ? rational_power(top, -term.alpha) : Rational(0);
    if (!cut) return std::nullopt;
    const auto root = term.alpha == 0 ? rational_power(top, 1 - tail)
                                      : rational_power(*cut + tail * (1 - *cut), -1 / term.alpha);
    return root ? std::optional<Rational>(*root - 1) : std::nullopt;
  }
  // A rational root is the simplest fraction of every bracket that is narrow enough.
  const Rational candidate = simplest_between(lower, upper);
  const Support support(law);
  if (candidate <= 0 || (support.top() && candidate >= *support.top())) return std::nullopt;
  if (exact_primitive(law, Primitive::sf, candidate) != tail) return std::nullopt;
  const auto gap = support.gap_at(candidate);
  return gap ? gap->from : candidate;
}

}  // namespace paretosum::detail
