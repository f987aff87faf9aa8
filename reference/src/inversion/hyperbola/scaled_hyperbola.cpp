#include "inversion/hyperbola/scaled_hyperbola.hpp"

#include "law/rationals.hpp"

namespace paretosum::detail::inversion {
namespace {

/// The e with 2^e <= u < 2^(e+1).
slong octave_of(const Rational& u) {
  const auto gap = static_cast<slong>(mpz_sizeinbase(u.get_num_mpz_t(), 2)) -
                   static_cast<slong>(mpz_sizeinbase(u.get_den_mpz_t(), 2));
  const bool reaches = gap >= 0 ? u.get_num() >= (u.get_den() << gap) : (u.get_num() << -gap) >= u.get_den();
  return reaches ? gap : gap - 1;
}

}  // namespace

HyperbolaTables::HyperbolaTables(const HyperbolaPlan& plan, slong node_precision, const Stop& stop)
    : hyperbola(plan.shape, node_precision, stop) {
  if (plan.expansion_bits > 0) expander.emplace(hyperbola, plan.expansion_bits, plan.precision);
}

ScaledHyperbola::ScaledHyperbola(const StandardLaw& law, Rational shift, const HyperbolaScale& scale,
                                 const HyperbolaPlan& plan, std::shared_ptr<const HyperbolaTables> tables,
                                 const Stop& stop)
    : law_(&law),
      shift_(std::move(shift)),
      exponent_(scale.exponent),
      plan_(plan),
      tables_(std::move(tables)),
      heads_((plan.shape.nodes + run_length - 1) / run_length),
      overhangs_((plan.shape.nodes + run_length - 1) / run_length) {
  SectorBounder bounder(law, shift_, exponent_, scale.most, stop);
  for (const Hyperbola::Region& region : hyperbola().regions())
    bounds_.push_back(bounder.on(region.sector, plan.shape.drift));
  for (slong k = 0; k < hyperbola().size(); ++k) {
    stop.check();
    const slong bits = std::min(hyperbola().bits_at(k, plan.transform_bits) + 4, plan.precision);
    const Complex reciprocal = inverse(point(hyperbola().node(k).at(bits)));
    Complex weight = ldexp(hyperbola().weight(k).at(bits), -exponent_);
    for (std::vector<Complex>& weights : weights_)
      weights.push_back(std::exchange(weight, weight * reciprocal));
  }
  limit_guard_ = whole_bits(-bounds_.front().head.log2_estimate()) +
                 whole_bits(-law.count.mean(bound_bits).log2_estimate());
}

Complex ScaledHyperbola::point(const Complex& node) const {
  const Complex scaled = ldexp(node, -exponent_);
  return shift_ == 0 ? scaled : scaled + Real(shift_, node.precision());
}

void ScaledHyperbola::complete(bool with_overhangs, const Stop& stop) const {
  std::optional<TermParts> parts;
  const auto values_of = [&](bool is_head) {
    return [&, is_head](std::size_t run) {
      if (!parts) parts.emplace(*law_, plan_.precision, stop);
      const slong first = static_cast<slong>(run) * run_length;
      std::vector<Complex> points;
      for (slong k = first; k < std::min(first + run_length, hyperbola().size()); ++k)
        points.push_back(point(hyperbola().node(k)));
      const slong bits = std::min(hyperbola().bits_at(first, plan_.transform_bits), plan_.precision);
      return is_head ? parts->heads(points, bits) : parts->overhangs(std::move(points), bits);
    };
  };
  heads_.complete(values_of(true));
  if (with_overhangs) overhangs_.complete(values_of(false));
}

Hyperbolas::Hyperbolas(StandardLaw law, slong level, const Stop& stop, Adjust adjust)
    : law_(std::move(law)),
      level_(level),
      octaves_(hyperbola_octaves(law_, level)),
      shift_(hyperbola_shift(law_, stop)),
      adjust_(std::move(adjust)),
      plans_(cache_bytes),
      tables_(cache_bytes),
      contours_(2 * cache_bytes) {}

slong Hyperbolas::exponent_for(const Rational& u, const Rational& top) const {
  const slong octave = octave_of(u);
  if (octaves_ == 2) return octave - (octave & 1);
  // Without expansions the transforms are the main cost, so the ladder starts where one scale serves the
  // most.
  const slong ceiling = octave_of(top) + 1;
  return ceiling - round_up(ceiling - octave, octaves_);
}

HyperbolaPlan Hyperbolas::plan(const HyperbolaScale& scale, const Stop& stop) const {
  return *plans_.get(scale, 256, [&] {
    HyperbolaPlan plan = plan_hyperbola(law_, shift_, scale, level_, stop);
    if (adjust_) adjust_(plan);
    return plan;
  });
}

std::shared_ptr<const ScaledHyperbola> Hyperbolas::contour(const HyperbolaScale& scale,
                                                           const Stop& stop) const {
  const HyperbolaPlan chosen = plan(scale, stop);
  const double bytes = bytes_of_balls(4 * chosen.shape.nodes, chosen.precision);
  const double table_bytes = bytes * (chosen.expansion_bits > 0 ? 24 : 1);
  return *contours_.get(scale, 2.5 * bytes + table_bytes, [&] {
    const auto tables = tables_.get(chosen, table_bytes, [&] {
      const slong precision = chosen.precision + 16 + whole_bits(rough_log2(law_.term.alpha));
      return std::make_shared<const HyperbolaTables>(chosen, precision, stop);
    });
    return std::make_shared<const ScaledHyperbola>(law_, shift_, scale, chosen, *tables, stop);
  });
}

double Hyperbolas::contour_seconds(const HyperbolaPlan& plan) const {
  if (plan.precision == 0) return std::numeric_limits<double>::infinity();
  const double transforms = lomax_seconds(plan.precision) * (law_.term.is_bounded() ? 2 : 1);
  const double tables = 4 * static_cast<double>(plan.expansion_bits) * product_seconds(plan.precision);
  return static_cast<double>(plan.shape.nodes) * (transforms + tables);
}

}  // namespace paretosum::detail::inversion
