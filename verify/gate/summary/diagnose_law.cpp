#include <fmt/core.h>

#include "batch/auto_points.hpp"
#include "gate/summary/evidence.hpp"

namespace paretosum::gate {
namespace {

/// A case, taken apart so that a mistake can change it. Each mistake returns whether the case is open to it.
struct Mistaken {
  const Inquiry& inquiry;
  Model model;
  Count count;
  Rational alpha, beta, mu;
  Number tau;
  std::optional<Number> deductible;
  Quantity quantity;
  Number x;
  /// The result is scale * value + shift.
  Real scale{1, 64_bits}, shift{};

  [[nodiscard]] Real value(Quantity of, const Number& at) const {
    return inquiry.value({model, count, alpha, beta, mu, tau, deductible}, of, at);
  }
  [[nodiscard]] Rational retained() const { return deductible.value_or(Number()).rational(); }

  bool change_model(Model asked, Model computed) {
    if (computed == Model::unbounded) tau = Number::infinity();
    return std::exchange(model, computed) == asked;
  }
  bool move_tau(const Rational& by) {
    tau = Rational(tau.rational() + by);
    return by != 0;
  }
  bool move_mu(const Rational& by, bool with_tau) {
    mu += by;
    return !with_tau || move_tau(by);
  }
  bool add_to_alpha(int step) {
    alpha += step;
    return true;
  }
  bool take_alpha_for_xi(bool with_sigma) {
    if (alpha <= 0) return false;
    alpha = 1 / alpha;
    if (with_sigma) beta *= alpha;
    return true;
  }
  /// SciPy's upper end is loc + c scale, where loc is mu - beta.
  bool take_tau_for_c() {
    return model == Model::truncated && move_tau(mu - beta + tau.rational() * (beta - 1));
  }
  bool flip_prob() {
    const bool is_binomial = count.kind() == CountKind::binomial;
    if (!is_binomial && count.kind() != CountKind::negative_binomial) return false;
    count =
        (is_binomial ? Count::binomial : Count::negative_binomial)(count.size(), Rational(1 - count.prob()));
    return true;
  }
  bool thin_again() {
    if (!deductible || retained() <= mu) return false;
    const Rational share(
        inquiry.value({model, 1, alpha, beta, mu, tau}, Quantity::sf, *deductible).estimate());
    const Rational mean = count.mean() * share;
    if (count.kind() == CountKind::poisson) {
      count = Count::poisson(mean);
    } else if (count.kind() == CountKind::negative_binomial) {
      count = Count::negative_binomial_of_mean(count.size(), mean);
    } else {
      count = Count::binomial(count.size(), Rational(count.rate() * share));
    }
    return true;
  }
  /// A term given that it exceeds d is the same model, with the scale beta + d - mu.
  bool leave_unthinned() {
    if (!deductible || retained() <= mu) return false;
    beta += retained() - mu;
    mu = retained();
    return true;
  }
  bool drop_atom(bool rescaled) {
    if (!Law(model, count, alpha, beta, mu, tau, deductible).has_atom_at(Number()) || x.sign() < 0)
      return false;
    const Real atom = value(Quantity::cdf, Number());
    const Quantity base = info(quantity).base;
    if (rescaled && batch::takes_probability(quantity)) {
      const Rational mass(atom.estimate());
      x = Rational((quantity == Quantity::isf ? 0 : mass) + x.rational() * (1 - mass));
      return true;
    }
    if (rescaled) scale = 1 / (1 - atom);
    if (base == Quantity::cdf) shift = -atom * scale;
    if (base == Quantity::sf && !rescaled) shift = atom;
    return batch::takes_amount(quantity) || quantity == Quantity::mean;
  }
  bool change_quantity(Quantity asked, Quantity computed) {
    return std::exchange(quantity, computed) == asked;
  }
};

struct MixUp {
  std::string_view name;
  bool (*apply)(Mistaken&);
  /// To follow "The results fit", and then how to mend it.
  std::string_view text, advice{};
};

constexpr std::string_view scipy_advice =
    " Give --as scipy.truncpareto or --as scipy.pareto for SciPy's parameters, and --column c=NAME if its c "
    "has "
    "another heading.";
constexpr std::string_view gpd_advice =
    " Give those numbers as --gpd-xi and --gpd-sigma. For columns, give --as scipy.genpareto, or "
    "--column gpd_xi=NAME and --column gpd_sigma=NAME.";
constexpr std::string_view type_one_advice =
    " Give --minimum for Type I, or --as scipy.pareto or --as scipy.truncpareto for SciPy's parameters.";
constexpr std::string_view atom_advice = " The sum is 0 when there is no term, or none above the deductible.";
constexpr std::string_view count_advice =
    " The count is that of all terms, those below the deductible included.";

// Of two that fit equally well, the earlier is named.
// clang-format off
const std::vector<MixUp> mix_ups{
  {"censored-for-truncated", [](Mistaken& m) { return m.change_model(Model::truncated, Model::censored); },
   "the censored model, min(X, tau), where the truncated one, X given X < tau, is asked for"},
  {"truncated-for-censored", [](Mistaken& m) { return m.change_model(Model::censored, Model::truncated); },
   "the truncated model, X given X < tau, where the censored one, min(X, tau), is asked for"},
  {"unbounded-for-truncated", [](Mistaken& m) { return m.change_model(Model::truncated, Model::unbounded); },
   "the unbounded sum, where the truncated one is asked for: tau is ignored"},
  {"unbounded-for-censored", [](Mistaken& m) { return m.change_model(Model::censored, Model::unbounded); },
   "the unbounded sum, where the censored one is asked for: tau is ignored"},
  {"lomax-for-type-1", [](Mistaken& m) { return m.mu == m.beta && m.move_mu(-m.beta, false); },
   "Lomax terms (mu = 0), where Type I (mu = beta) is asked for"},
  {"lomax-for-type-1", [](Mistaken& m) { return m.mu == m.beta && m.move_mu(-m.beta, true); },
   "Lomax terms (mu = 0) bounded at tau - beta, where Type I (mu = beta) is asked for"},
  {"type-1-for-lomax", [](Mistaken& m) { return m.mu == 0 && m.move_mu(m.beta, false); },
   "Type I terms (mu = beta), where Lomax (mu = 0) is asked for", type_one_advice},
  {"type-1-for-lomax", [](Mistaken& m) { return m.mu == 0 && m.move_mu(m.beta, true); },
   "Type I terms (mu = beta) bounded at tau + beta, where Lomax (mu = 0) is asked for", type_one_advice},
  {"scipy-loc-for-mu", [](Mistaken& m) { return m.mu != 0 && m.move_mu(m.beta, false); },
   "terms that start at mu + beta, as if mu were SciPy's loc", scipy_advice},
  {"scipy-loc-for-mu", [](Mistaken& m) { return m.move_mu(m.beta, false) && m.take_tau_for_c(); },
   "terms from mu + beta to mu + tau beta, as if mu and tau were SciPy's loc and c", scipy_advice},
  {"scipy-c-for-tau", [](Mistaken& m) { return m.take_tau_for_c(); },
   "terms that end at loc + tau scale, as if tau were SciPy's c", scipy_advice},
  {"xi-for-alpha", [](Mistaken& m) { return m.take_alpha_for_xi(true); },
   "the generalised Pareto law whose xi and sigma were given as alpha and beta", gpd_advice},
  {"xi-for-alpha", [](Mistaken& m) { return m.take_alpha_for_xi(false); },
   "the shape 1 / alpha, as if alpha were the generalised Pareto law's xi", gpd_advice},
  {"exponent-for-alpha", [](Mistaken& m) { return m.add_to_alpha(-1); },
   "the shape alpha - 1, as if alpha were the exponent of the density", " Give that number as --exponent, or its column with --column exponent=NAME."},
  {"alpha-for-exponent", [](Mistaken& m) { return m.add_to_alpha(1); },
   "the shape alpha + 1, as if the exponent of the density were alpha", " Give that number as --alpha, or its column with --column alpha=NAME."},
  {"tau-for-cover", [](Mistaken& m) { return m.move_tau(m.retained()); },
   "a layer that is tau wide, where tau is its upper end", " Give the width as --cover."},
  {"cover-for-tau", [](Mistaken& m) { return m.move_tau(-m.retained()); },
   "a layer that ends at the cover, where the cover is its width", " Give the upper end as --tau."},
  {"count-thinned-twice", [](Mistaken& m) { return m.thin_again(); },
   "a count that was thinned twice by the chance of exceeding the deductible", count_advice},
  {"count-not-thinned", [](Mistaken& m) { return m.leave_unthinned(); },
   "a count that was not thinned, so that every term exceeds the deductible", count_advice},
  {"one-minus-prob", [](Mistaken& m) { return m.flip_prob(); },
   "a count with 1 - prob in place of prob", " --count-prob is the prob of R's dbinom and dnbinom."},
  {"atom-at-zero-left-out", [](Mistaken& m) { return m.drop_atom(false); },
   "the law without its atom at 0", atom_advice},
  {"atom-at-zero-left-out", [](Mistaken& m) { return m.drop_atom(true); },
   "the law given that the sum is above 0, so without its atom at 0", atom_advice},
  {"excess-for-kurtosis", [](Mistaken& m) { return m.change_quantity(Quantity::kurtosis, Quantity::excess_kurtosis); },
   "the excess kurtosis, where ours is 3 for a normal law", " Give --quantity excess-kurtosis."},
};
// clang-format on

std::optional<Real> mistaken_value(const Inquiry& inquiry, const MixUp& mix_up, const io::Case& where) {
  const Law& law = *where.law;
  Mistaken m{inquiry,  law.model(), law.count(),      law.alpha(),    law.beta(),
             law.mu(), law.tau(),   law.deductible(), where.quantity, where.x};
  if (!mix_up.apply(m)) return std::nullopt;
  if (is_exactly_zero(m.shift) && is_exactly_zero(m.scale - 1)) return m.value(m.quantity, m.x);
  const Real plain = m.scale * m.value(info(m.quantity).base, m.x) + m.shift;
  return info(m.quantity).is_logarithm() ? log(plain) : plain;
}

}  // namespace

std::optional<Suspicion> suspect_law(const Inquiry& inquiry) {
  constexpr double rounding = 1e-9;
  constexpr int plenty = 6;
  std::optional<Suspicion> best;
  Evidence strongest;
  for (const MixUp& mix_up : mix_ups) {
    if (best && strongest.fitting_share() == 1 && strongest.rows() >= plenty &&
        strongest.unexplained < rounding)
      break;
    const Evidence evidence = inquiry.examine(
        [&](const Inquiry& asking, const io::Case& where) { return mistaken_value(asking, mix_up, where); });
    const bool is_better = evidence.fitting == strongest.fitting
                               ? 10 * evidence.unexplained + rounding < strongest.unexplained
                               : evidence.fitting > strongest.fitting;
    if (!is_better || !evidence.convinces()) continue;
    strongest = evidence;
    best = {
        {std::string(mix_up.name), fmt::format("The results fit {} ({} of {} rows examined).{}", mix_up.text,
                                               evidence.fitting, evidence.rows(), mix_up.advice)},
        evidence};
  }
  return best;
}

}  // namespace paretosum::gate
