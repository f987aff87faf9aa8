#include "inversion/cell_sum.hpp"

#include "inversion/polynomial.hpp"
#include "inversion/sizes.hpp"
#include "inversion/term_transform.hpp"

// docs/proofs/inversion.md, "The hyperbola".
namespace paretosum::detail::inversion {
namespace {

/// Past this, the table of powers costs more than the expansions save.
constexpr slong most_expansion_bits = 330;
constexpr slong fixed_guard_bits = 10;
constexpr double memo_bytes = 12e6;

/// The e with 4^e <= u < 4^(e+1).
slong scale_of(const Rational& u) {
  const auto gap = static_cast<slong>(mpz_sizeinbase(u.get_num_mpz_t(), 2)) -
                   static_cast<slong>(mpz_sizeinbase(u.get_den_mpz_t(), 2));
  const bool reaches = gap >= 0 ? u.get_num() >= (u.get_den() << gap) : (u.get_num() << -gap) >= u.get_den();
  return (reaches ? gap : gap - 1) >> 1;
}

/// Row r holds Im and Re of node(k)^r / 2^balance(k) for each k, so that a dot product gives an Im.
std::vector<FixedVector> balanced_powers(const Hyperbola& hyperbola, slong rows, slong bits) {
  std::vector<RealVector> table;
  for (slong row = 0; row < rows; ++row) table.emplace_back(2 * hyperbola.size());
  for (slong k = 0; k < hyperbola.size(); ++k) {
    const ComplexVector powers = powers_of(hyperbola.node(k).at(bits + 8), rows);
    for (slong row = 0; row < rows; ++row) {
      arb_mul_2exp_si(table[row][2 * k], acb_imagref(powers[row]), -hyperbola.balance(k));
      arb_mul_2exp_si(table[row][2 * k + 1], acb_realref(powers[row]), -hyperbola.balance(k));
    }
  }
  std::vector<FixedVector> fixed;
  for (slong row = 0; row < rows; ++row) fixed.emplace_back(table[row][0], 2 * hyperbola.size(), bits);
  return fixed;
}

ComplexVector balanced_exponentials(const Hyperbola& hyperbola, const Rational& u, slong precision) {
  ComplexVector values = hyperbola.exponentials(u, precision);
  for (slong k = 0; k < hyperbola.size(); ++k) acb_mul_2exp_si(values[k], values[k], hyperbola.balance(k));
  return values;
}

}  // namespace

CellSum::Settings CellSum::settings_for(std::uint64_t n, slong bits) {
  const Hyperbola::Shape shape = Hyperbola::shape_for(bits, n);
  const double growth = 4 * shape.scale * (1 - std::sin(shape.angle)) / nats_per_bit;
  return {shape, bits + 40, bits > most_expansion_bits ? 0 : bits,
          bits + whole_bits(growth + 1.5 * log2_of(n)) + 6};
}

CellSum::CellSum(StandardLaw law, const Settings& settings, const Stop& stop)
    : law_(std::move(law)),
      settings_(settings),
      precision_(settings.precision),
      hyperbola_(settings.shape, precision_ + 16 + whole_bits(log2_of(law_.term.alpha)), stop),
      mass_(pow(term_mass(law_, precision_ + 16), law_.count.n())),
      transforms_(std::max(memo_bytes, 8 * bytes(4 * hyperbola_.size()))),
      rules_(memo_bytes),
      panel_exponentials_(memo_bytes),
      expansions_(memo_bytes) {
  if (settings.expansion_bits == 0) return;
  slong rows = 0;
  for (int index = 0; index < Hyperbola::panel_count; ++index) {
    panels_.push_back(Hyperbola::panel(index));
    rows = std::max(rows, hyperbola_.taylor_terms(panels_.back(), settings.expansion_bits));
  }
  node_powers_ = balanced_powers(hyperbola_, rows, precision_ + fixed_guard_bits);
}

double CellSum::scale_seconds(std::uint64_t n, slong bits) {
  const auto size = static_cast<double>(bits);
  const double nodes = 0.7 * size + 3 * static_cast<double>(n);
  return nodes * (900 + 2.5 * size) * product_seconds(bits + bits / 2);
}

double CellSum::bytes(slong balls) const {
  return static_cast<double>(balls) * (64 + static_cast<double>(precision_) / 8);
}

Real CellSum::term_weight(std::uint64_t knot) const {
  if (knot == 0) return {1, precision_};
  const slong precision = precision_ + 24 + whole_bits(log2_of(law_.term.alpha));
  const Real log_q = -Real(law_.term.alpha, precision) * log1p(Real(law_.term.cell_width, precision));
  return (binomial(law_.count.n(), knot, precision) * exp(log_q * knot)).at(precision_);
}

void CellSum::complete_transforms(Transforms& values, slong scale, const Stop& stop) const {
  TermTransform transform(law_, stop);
  // Only a point past the first knot needs D, and such a point has u < (n - 1) L.
  const bool needs_edge = law_.term.is_bounded() && law_.count.n() > 1 &&
                          scale <= scale_of(law_.term.cell_width * Rational(Integer(law_.count.n() - 1)));
  values.complete([&](std::size_t index) {
    const auto k = static_cast<slong>(index);
    stop.check();
    const Complex s = ldexp(hyperbola_.node(k), -2 * scale);
    // exp(su) has already made the far nodes small, so they need fewer bits.
    const double spare = -hyperbola_.node(k).real().estimate() / nats_per_bit;
    const slong bits =
        spare > 0 ? std::max(settings_.transform_bits - whole_bits(spare), slong{24}) : precision_;
    NodeTransform value{transform.head(s, std::min(bits, precision_)), std::nullopt};
    if (needs_edge) value.edge_factor = transform.edge_factor(s, std::min(bits, precision_));
    return value;
  });
}

Real CellSum::rule_error(const Term& term) const {
  const Real alpha(law_.term.alpha, bound_bits);
  const Real stretch(Rational(law_.term.cell_width + 1), bound_bits);
  Real error = Real::zero(bound_bits);
  for (const Hyperbola::Region& region : hyperbola_.regions()) {
    // |A(s)| <= secant alpha / (alpha + |s|), and |1 - A(s)| <= secant.
    const Real size = ldexp(region.least_size, -2 * term.scale);
    Real bound = pow(region.secant, law_.count.n()) *
                 pow(alpha / (alpha + size), law_.count.n() - term.knot) /
                 pow(size, static_cast<std::uint64_t>(term.order));
    if (law_.term.model == Model::truncated) bound *= pow(alpha / (alpha + stretch * size), term.knot);
    error += region.weight * bound;
  }
  return error;
}

CellSum::Rule CellSum::build_rule(const Term& term, const Stop& stop) const {
  const auto kept = transforms_.get(term.scale, bytes(4 * hyperbola_.size()),
                                    [&] { return std::make_unique<Transforms>(hyperbola_.size()); });
  Transforms& values = **kept;
  complete_transforms(values, term.scale, stop);
  const Real factor = ldexp(term_weight(term.knot), -2 * term.scale);
  Rule rule{ComplexVector(hyperbola_.size()), Real::zero(bound_bits),
            rule_error(term) * factor.at(bound_bits)};
  for (slong k = 0; k < hyperbola_.size(); ++k) {
    stop.check();
    Complex product = pow(values[k].head, law_.count.n() - term.knot);
    if (term.knot > 0) product *= pow(values[k].edge_factor.value(), term.knot);
    const slong precision = product.precision();
    product *= hyperbola_.weight(k).at(precision) * factor.at(precision);
    if (term.order > 0) product /= pow(ldexp(hyperbola_.node(k).at(precision), -2 * term.scale), term.order);
    // A radius counts only as much as exp(su) lets it.
    rule.error += product.radius() * hyperbola_.largest_exponential(k);
    rule.size += product.size_above();
    acb_get_mid(rule.weights[k], product.get());
  }
  return rule;
}

std::shared_ptr<const CellSum::Rule> CellSum::rule(const Term& term, const Stop& stop) const {
  return rules_.get(term, bytes(2 * hyperbola_.size()), [&] { return build_rule(term, stop); });
}

CellSum::Expansion CellSum::build_expansion(const Term& term, int panel, const Stop& stop) const {
  const slong size = hyperbola_.size();
  const auto term_rule = rule(term, stop);
  const auto exponentials = panel_exponentials_.get(panel, bytes(2 * size), [&] {
    return balanced_exponentials(hyperbola_, panels_[panel].centre, precision_ + 16);
  });
  ComplexVector at_centre(size);
  for (slong k = 0; k < size; ++k)
    acb_mul(at_centre[k], term_rule->weights[k], (*exponentials)[k], precision_);

  const FixedVector fixed(acb_realref(at_centre[0]), 2 * size, precision_ + fixed_guard_bits);
  const slong terms = hyperbola_.taylor_terms(panels_[panel], settings_.expansion_bits);
  Expansion expansion{RealVector(terms)};
  Real factorial(1, precision_);
  for (slong r = 0; r < terms; ++r) {
    // Each further term is worth at least a bit less.
    const Real sum = fixed.dot(node_powers_.at(r), precision_ + fixed_guard_bits - r);
    arb_div(expansion.coefficients[r], sum.get(), factorial.get(), std::max(precision_ - r, slong{40}));
    arb_mul_ui(factorial.get(), factorial.get(), r + 1, precision_);
  }
  const Real error = term_rule->error + term_rule->size * hyperbola_.taylor_rest(panels_[panel], terms);
  arb_add_error(expansion.coefficients[0], error.get());
  return expansion;
}

Real CellSum::term_at(int order, std::uint64_t knot, const Rational& u, const Stop& stop) const {
  const Term term{scale_of(u), knot, order};
  const Rational scaled =
      term.scale >= 0 ? Rational(u >> (2 * term.scale)) : Rational(u << (-2 * term.scale));
  if (panels_.empty()) {
    const auto term_rule = rule(term, stop);
    const ComplexVector exponentials = hyperbola_.exponentials(scaled, precision_ + 16, stop);
    Complex sum = Complex::zero(precision_);
    acb_dot(sum.get(), nullptr, 0, term_rule->weights[0], 1, exponentials[0], 1, hyperbola_.size(),
            precision_);
    sum.add_error(term_rule->error);
    return sum.imag();
  }
  const int panel = Hyperbola::panel_index(scaled);
  const auto expansion = expansions_.get({term, panel}, bytes(static_cast<slong>(node_powers_.size())),
                                         [&] { return build_expansion(term, panel, stop); });
  const Real offset(Rational(scaled - panels_[panel].centre), precision_);
  Real value = Real::zero(precision_);
  _arb_poly_evaluate_rectangular(value.get(), expansion->coefficients[0], expansion->coefficients.size(),
                                 offset.get(), precision_);
  return value;
}

Real CellSum::at(int order, const Rational& t, const Stop& stop) const {
  Real sum = term_at(order, 0, t, stop);
  if (!law_.term.is_bounded()) return sum;
  std::uint64_t knot = 1;
  Rational u = t - law_.term.cell_width;
  for (; sgn(u) > 0; u -= law_.term.cell_width, ++knot) sum += term_at(order, knot, u, stop);
  return is_at_jump(law_, order, t) ? sum + density_jump(law_, precision_) : sum;
}

Real CellSum::normalised_at(int order, const Rational& t, const Stop& stop) const {
  return at(order, t, stop) / mass_;
}

}  // namespace paretosum::detail::inversion
