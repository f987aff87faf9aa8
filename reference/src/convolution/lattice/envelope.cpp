#include "convolution/lattice/envelope.hpp"

#include "convolution/lattice/cancellation.hpp"

namespace paretosum::detail::lattice {
namespace {

/// A mass is raised to a power of up to 2^50, and a variance is a difference of masses.
constexpr slong mass_bits = 96;

/// The waves from `low` on: in octaves, for as long as those cost less than `rest` of their next frequency.
/// `rough` is the mass of the sums that are bounded apart.
template <typename Rest>
Real by_octaves(const Cancellation& cancellation, Real low, const Real& rough, const Rest& rest, Work& work) {
  Real octaves, best = Real::unknown(64);
  for (int octave = 0; octave < 100 && octaves.is_finite(); ++octave, low = ldexp(low, 1)) {
    work.spend(2e-4);
    best = least(best, octaves + rest(low));
    if (certainly_less(best, 2 * octaves)) break;
    octaves += low * (cancellation.sum_size(low) + rough) / 3;
  }
  return best;
}

}  // namespace

Envelopes::Envelopes(const StandardLaw& law, const Plan& plan, Work& work)
    : law_(&law),
      plan_(&plan),
      work_(&work),
      count_(law.count, plan.precision),
      quadrature_(mass_bits, work) {}

Piece Envelopes::kept(const Rational& tilt) const {
  return {*law_, tilt, 0, plan_->cut ? plan_->cut : end_of(law_->term), plan_->precision};
}

Real Envelopes::kept_atom(const Rational& tilt) const {
  return plan_->cut ? Real::zero(plan_->precision) : tilted_atom(*law_, tilt, plan_->precision);
}

Piece Envelopes::continued(const Rational& tilt, const Rational& from) const {
  return {*law_, tilt, from, std::nullopt, plan_->precision};
}

Envelope Envelopes::chernoff(const Rational& tilt) {
  const Piece piece = kept(tilt);
  const Real total = mass(piece) + kept_atom(tilt);
  if (plan_->order == 0) return {count_.most(total, 1) * piece.peak(), tilt};
  return {plan_->order == 1 ? count_.most(total) : count_.most(total) / abs(real(tilt)), tilt};
}

Real Envelopes::dropped() const {
  const slong precision = plan_->precision;
  const Rational& cut = plan_->cut.value();
  const Real one(1, precision), mean = count_.at(one, 1), share = term_sf(law_->term, cut, precision);
  if (plan_->order == 0)
    return mean * (term_density(law_->term, cut, precision) + share * term_density(law_->term, 0, precision));
  if (plan_->order == 1 || plan_->tilt < 0) return mean * share;
  return mean * upper_mean(*law_, cut, precision) +
         count_.at(one, 2) * share * upper_mean(*law_, 0, precision);
}

Envelope Envelopes::edge(const Rational& tilt) {
  const Rational& end = law_->term.cell_width;
  const Piece piece = continued(tilt, 0);
  const Real at_end = piece.density(end);
  const Real beyond = at_end * real((1 + end) / law_->term.alpha), total = mass(piece) + beyond;
  if (plan_->order == 0)
    return {at_end * count_.most(total, 1) + beyond * piece.peak() * count_.most(total, 2), tilt};
  const Real size = beyond * count_.most(total, 1);
  return {plan_->order == 1 ? size : size / abs(real(tilt)), tilt};
}

std::vector<Envelope> Envelopes::ripple(const Real& level, const Real& lifted) const {
  const Rational& lift = plan_->lift;
  const Real rate = abs(real(plan_->tilt)), one(1, plan_->precision);
  const Real divisor =
      lift > 0 || plan_->kind == Plan::Kind::split ? min(rate, plan_->kernel.passed()) : rate;
  const Real scale = one / pow(divisor, static_cast<std::uint64_t>(plan_->order));
  const Real swell = exp(real(lift * lift * plan_->kernel.width * plan_->kernel.width / 2));
  return {{scale * level, plan_->tilt}, {scale * swell * lifted, plan_->tilt + lift}};
}

std::vector<Envelope> Envelopes::whole_ripple() {
  const Kernel& kernel = plan_->kernel;
  const Rational tilt = plan_->tilt + plan_->lift;
  const Piece piece = kept(tilt);
  const Real atom = kept_atom(tilt), lift = real(plan_->lift), peak = piece.peak();
  const Cancellation cancellation(*law_, *plan_, piece, atom, quadrature_);
  const Real& total = cancellation.mass();

  // Sums with at most one term that is not an atom.
  const Real rough = count_.most(atom) + count_.most(atom, 1) * (total - atom);
  const Real reach = kernel.cutoff() + lift;
  const Real level = kernel.leak() * reach * rough;
  Real lifted = 3 * (abs(real(plan_->tilt)) + reach) * rough;
  if (plan_->order == 0) lifted += count_.most(atom, 1) * peak;

  const Real descent =
      plan_->lift > 0 ? lift * kernel.leak() * (cancellation.sum_size(kernel.passed()) + rough) : Real();
  const auto rest = [&](const Real& low) {
    return count_.most(cancellation.term_size(low), 2) * peak * total / 2;
  };
  return ripple(level + descent,
                lifted + descent + by_octaves(cancellation, kernel.passed(), rough, rest, *work_));
}

std::vector<Envelope> Envelopes::all_big_ripple() {
  const Kernel& kernel = plan_->kernel;
  const Piece head(*law_, plan_->tilt + plan_->lift, 0, plan_->turn, plan_->precision);
  const Cancellation cancellation(*law_, *plan_, head, Real(), quadrature_);
  const Real lift = real(plan_->lift), none = count_.at(Real()), at_start = head.density(Rational(0));
  const Real descent = lift * kernel.leak() * (cancellation.sum_size(kernel.passed()) + none);
  const auto rest = [&](const Real& low) {
    const Real size = cancellation.term_size(low).upper();
    const Real far = max(max(at_start / size, kernel.cutoff() + lift), low);
    return count_.most(size, 1) * at_start * (log(far / low) + 4) / 3;
  };
  return ripple(descent, descent + by_octaves(cancellation, kernel.passed(), none, rest, *work_));
}

std::vector<Envelope> Envelopes::split_ripple() {
  const Kernel& kernel = plan_->kernel;
  const Rational& cut = plan_->cut.value();
  if (cut == 0) return all_big_ripple();
  const Real passed = kernel.passed(), lift = real(plan_->lift);
  struct Line {
    Real term_size, sum_size, far_size;
  };
  const auto line = [&](const Rational& tilt) {
    // (B1)
    const Piece head(*law_, tilt, 0, plan_->turn, plan_->precision);
    const Real at_cut = head.density(cut);
    const Real size = (mass(head) + (head.density(plan_->turn) + at_cut) / passed).upper();
    return Line{size, count_.most(size, 1) * at_cut, head.density(Rational(0)) + at_cut};
  };
  const Line level = line(plan_->tilt), lifted = line(plan_->tilt + plan_->lift);
  const Real descent = lift * kernel.leak() / passed;
  const Real far = max(lifted.far_size / lifted.term_size, kernel.cutoff() + lift);
  return ripple(descent * level.sum_size / 3, (descent + log(far / passed) + 4) * lifted.sum_size / 3);
}

}  // namespace paretosum::detail::lattice
