#include "inversion/path/integrand.hpp"

#include <vector>

#include "inversion/power_sums.hpp"
#include "inversion/sizes.hpp"
#include "law/rationals.hpp"

namespace paretosum::detail::inversion {
namespace {

/// The upper terms are summed unless they outnumber the lower by this much, which caps what that loses.
constexpr slong upper_preference = 8;

// docs/proofs/inversion.md, "The end of a path".
SlowKnots find_slow_knots(const StandardLaw& law, const Rational& t, int order) {
  const Rational largest = law.offset + law.term.cell_width;
  const StandardCount& count = law.count;
  std::vector<Rational> knots;
  const auto add = [&](int heads, const Rational& edges) {
    const Rational terms = edges + heads;
    const bool occurs = count.is_fixed() ? terms == count.size() : !count.most() || terms <= count.size();
    if (edges >= 0 && occurs) knots.emplace_back(law.offset * heads + largest * edges);
  };
  for (int heads = 0; heads + order < 2; ++heads) {
    if (law.term.model != Model::censored) {
      add(heads, 0);
      if (heads == 1 && law.term.is_bounded()) add(0, 1);
      continue;
    }
    const Rational below(floor_of((t - law.offset * heads) / largest));
    for (const int step : {-1, 0, 1}) add(heads, below + step);
    add(heads, 0);
    if (count.most()) add(heads, count.size() - heads);
  }
  SlowKnots slow;
  for (const Rational& knot : knots) {
    slow.has_one_at_t = slow.has_one_at_t || knot == t;
    if (knot != t)
      slow.reciprocal_gap = max(slow.reciprocal_gap, 1 / Real(Rational(abs(t - knot)), bound_bits));
  }
  return slow;
}

}  // namespace

Integrand::Integrand(SumTransform& transform, Rational t, int order, std::uint64_t split,
                     const Saddle& saddle)
    : transform_(&transform),
      t_(std::move(t)),
      log2_delay_(rough_log2(std::max(t_, law().offset))),
      order_(order),
      split_(split),
      saddle_(saddle),
      log2_terms_(std::max(saddle.log2_terms, log2_of(split + 1))),
      slow_knots_(find_slow_knots(law(), t_, order)),
      lower_(TermSum::up_to(count(), split)),
      upper_(TermSum::after(count(), split)) {}

bool Integrand::needs_edge(Part part) const {
  return transform_->has_edge() && (split_ > 0 || (part != Part::lower && part != Part::jump));
}

slong Integrand::planning_bits() const { return 56 + whole_bits(log2_terms_); }

slong Integrand::factor_bits(Part part, slong bits, slong length) const {
  const bool may_cancel =
      count().has_pole() && needs_edge(part) && (part == Part::upper || part == Part::jump);
  return bits + 10 + whole_bits(1.6 * log2_terms_) + polynomial_guard_bits(length) +
         (part == Part::whole ? saddle_.tilt.cancelled_bits : 0) +
         (may_cancel ? bits / upper_preference + 8 : 0);
}

slong Integrand::point_bits(double log2_size, slong factor_bits) const {
  return std::max(transform_->term().input_bits(log2_size, factor_bits),
                  factor_bits + whole_bits(log2_size + log2_delay_));
}

bool Integrand::sums_upper(Part part, double log2_ratio, slong bits) const {
  const auto split = static_cast<double>(split_);
  const bool falls = log2_ratio + std::log2(count().rough_power(split) / (split + 1)) < 0;
  if (!falls || !count().has_pole()) return falls;
  // Under a pole the terms fall no faster than a geometric series.
  const double most = (part == Part::lower ? 1 : upper_preference) * (split + 1);
  return log2_ratio < 0 && static_cast<double>(upper_.length(log2_ratio, bits)) <= most;
}

slong Integrand::sum_length(Part part, double log2_ratio, slong bits) const {
  if (!needs_edge(part) || part == Part::whole || part == Part::all_terms) return 1;
  return (sums_upper(part, log2_ratio, bits) ? upper_ : lower_).length(log2_ratio, bits);
}

Complex Integrand::transform_part(Part part, const Complex& s, slong bits, slong factor_bits) {
  TermTransform& term = transform_->term();
  const Complex weight = transform_->weight(s, factor_bits);
  if (part == Part::whole || part == Part::all_terms) return count().at(weight * term.whole(s, factor_bits));
  const Complex head = weight * term.head(s, factor_bits);
  if (!needs_edge(part)) {
    const Complex first = count().at(head);
    return part == Part::jump ? Complex(Real(), first.imag()) : first;
  }

  const Complex edge = weight * term.edge(s, factor_bits);
  const Complex base = count().base(head);
  // Left of the pole, the whole and the lower terms may be on different branches.
  const bool must_sum_lower = count().has_pole() && part == Part::lower && !base.real().is_positive();
  const bool is_upper =
      !must_sum_lower &&
      sums_upper(part, count().ratio(base.at(bound_bits), edge.at(bound_bits)).log2_estimate(), bits);
  TermSum& terms = is_upper ? upper_ : lower_;
  // The whole is real on the cut.
  if (part == Part::jump) return {Real(), terms.imaginary_sum(base, edge, bits) * (is_upper ? -1 : 1)};
  const Complex sum = terms.sum(base, edge, bits);
  return is_upper == (part == Part::upper) ? sum : count().at(head + edge) - sum;
}

Complex Integrand::at(Part part, const Complex& s, slong bits, slong factor_bits) {
  const Complex value =
      transform_part(part, s, bits, factor_bits) * exp(s * Real(t_, s.precision())).at(factor_bits);
  return order_ == 0 ? value : value / pow(s.at(factor_bits), order_);
}

}  // namespace paretosum::detail::inversion
