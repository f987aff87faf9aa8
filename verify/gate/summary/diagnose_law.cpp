#include <fmt/core.h>

#include "gate/summary/diagnose.hpp"
#include "gate/verdict/oracle.hpp"
#include "gate/verdict/written.hpp"

namespace paretosum::gate {
namespace {

/// After so many failures of which none fits, a mix-up is given up.
constexpr int patience = 8;

/// The law that the results follow under a mix-up, if `law` is open to it.
using Confusion = std::optional<Law> (*)(const Law& law);

template <Model Asked, Model Computed>
std::optional<Law> other_model(const Law& law) {
  if (law.model() != Asked) return std::nullopt;
  return Law(Computed, law.n(), law.alpha(), law.beta(), law.mu(),
             Computed == Model::unbounded ? Number::infinity() : law.tau());
}

std::optional<Law> relocated(const Law& law, const Rational& mu, bool tau_moves) {
  const Number tau = tau_moves && law.is_bounded() ? Number(law.tau().rational() + mu - law.mu()) : law.tau();
  if (tau <= Number(mu)) return std::nullopt;
  return Law(law.model(), law.n(), law.alpha(), law.beta(), mu, tau);
}

template <bool TauMoves>
std::optional<Law> lomax_instead(const Law& law) {
  return law.mu() == law.beta() ? relocated(law, 0, TauMoves) : std::nullopt;
}

template <bool TauMoves>
std::optional<Law> type_one_instead(const Law& law) {
  return law.mu() == 0 ? relocated(law, law.beta(), TauMoves) : std::nullopt;
}

struct MixUp {
  std::string_view name, text;
  Confusion confusion;
};

constexpr std::array<MixUp, 8> mix_ups{{
    {"censored-for-truncated",
     "the censored model, min(X, tau), where the truncated one, X given X < tau, is asked for",
     other_model<Model::truncated, Model::censored>},
    {"truncated-for-censored",
     "the truncated model, X given X < tau, where the censored one, min(X, tau), is asked for",
     other_model<Model::censored, Model::truncated>},
    {"unbounded-for-truncated", "the unbounded sum, where the truncated one is asked for: tau is ignored",
     other_model<Model::truncated, Model::unbounded>},
    {"unbounded-for-censored", "the unbounded sum, where the censored one is asked for: tau is ignored",
     other_model<Model::censored, Model::unbounded>},
    {"lomax-for-type-1", "Lomax terms (mu = 0), where Type I (mu = beta) is asked for", lomax_instead<false>},
    {"lomax-for-type-1", "Lomax terms (mu = 0) bounded at tau - beta, where Type I (mu = beta) is asked for",
     lomax_instead<true>},
    {"type-1-for-lomax", "Type I terms (mu = beta), where Lomax (mu = 0) is asked for",
     type_one_instead<false>},
    {"type-1-for-lomax", "Type I terms (mu = beta) bounded at tau + beta, where Lomax (mu = 0) is asked for",
     type_one_instead<true>},
}};

/// Rows that speak for a mix-up, against it, or neither way although the two laws differ there.
struct Evidence {
  int fitting = 0, contrary = 0, unclear = 0;
  /// Some fitting row is other than 0 or 1, which many a broken program prints.
  bool is_specific = false;

  [[nodiscard]] int rows() const { return fitting + contrary + unclear; }
  [[nodiscard]] bool convinces() const {
    return is_specific && fitting >= 3 * contrary && 3 * fitting >= rows();
  }

  void weigh(const Real& value, const Real& asked, const Real& other) {
    const Real gap = abs(other - asked);
    if (!certainly_less(ldexp(abs(asked), -46), gap)) return;
    const Real miss = abs(value - other);
    if (certainly_less(miss * 10, gap) && certainly_at_most(miss * 10, abs(other))) {
      ++fitting;
      is_specific = is_specific || (!is_exactly_zero(value) && !is_exactly_zero(value - 1));
    } else {
      ++(certainly_less(abs(value - asked) * 10, gap) &&
                 certainly_at_most(abs(value - asked) * 10, abs(asked))
             ? contrary
             : unclear);
    }
  }
};

void examine(const Finding& finding, Confusion confusion, batch::EvaluatorCache& evaluators, const Work& work,
             Evidence& evidence) {
  const Law& law = *finding.where.law;
  const std::optional<Law> other_law = confusion(law);
  const Written value(finding.value);
  if (!other_law || !value.is_finite()) return;
  const auto truth_under = [&](const Law& candidate) {
    const Evaluator evaluator = evaluators.get(candidate);
    return Oracle{evaluator, work.method, work.stop}.truth(finding.where.quantity, finding.where.x);
  };
  try {
    const Truth asked = truth_under(law);
    const Truth other = truth_under(*other_law);
    if (asked.infinite != 0 || other.infinite != 0) return;
    evidence.weigh(value.value(asked.precision()), asked.ball(), other.ball());
  } catch (const NotCertified&) {
    return;  // This row tells nothing.
  }
}

}  // namespace

std::optional<Diagnosis> diagnose_law(const std::vector<Finding>& failed, const std::vector<Finding>& passed,
                                      batch::EvaluatorCache& evaluators, const Work& work) {
  std::optional<Diagnosis> best;
  int most_fitting = 0;
  for (const MixUp& mix_up : mix_ups) {
    Evidence evidence;
    for (const Finding& finding : failed) {
      if (evidence.fitting == 0 && evidence.rows() >= patience) break;
      examine(finding, mix_up.confusion, evaluators, work, evidence);
    }
    if (evidence.fitting <= most_fitting) continue;
    for (const Finding& finding : passed) examine(finding, mix_up.confusion, evaluators, work, evidence);
    if (!evidence.convinces()) continue;
    most_fitting = evidence.fitting;
    best = {std::string(mix_up.name), fmt::format("The results fit {} ({} of {} rows examined).", mix_up.text,
                                                  evidence.fitting, evidence.rows())};
  }
  return best;
}

}  // namespace paretosum::gate
