#include "inversion/path/walker.hpp"

#include <limits>

#include "inversion/path/beside_origin.hpp"
#include "inversion/sizes.hpp"
#include "law/rationals.hpp"

namespace paretosum::detail::inversion {
namespace {

constexpr double straight_up = half_turn / 2;
/// Under an eighth of a turn from the vertical, where a bell-shaped integrand still falls.
constexpr double widest_lean = 0.21 * half_turn;
/// Flat enough to get back inside the wedge before a revival.
constexpr double retreat_angle = 0.14 * half_turn;
/// How many nats below the tolerance a skirting path keeps.
constexpr double skirting_margin = 10;
constexpr double first_shortening = 0.7;
/// The largest radius of a chord's disc, over the size of its centre.
constexpr double widest_reach = 0.55;

std::complex<double> direction_of(double angle) {
  if (angle == straight_up) return {0, 1};
  return angle == half_turn ? std::complex<double>(-1, 0) : std::polar(1.0, angle);
}

/// log2 of the longest chord whose disc keeps clear of the origin.
double longest_chord(const Complex& from, double angle, double half_chords) {
  const std::complex<double> start = std::polar(1.0, from.angle_estimate());
  double half = 1.2;
  while (half_chords * half > widest_reach * std::abs(start + half * direction_of(angle))) half *= 0.95;
  return from.log2_estimate() + std::log2(2 * half);
}

double within(double angle, double least, double most) {
  const double middle = (least + most) / 2;
  const double turn = std::remainder(angle - middle, 2 * half_turn);
  if (!(turn > least - middle)) return least;
  return turn < most - middle ? middle + turn : most;
}

}  // namespace

Walker::Walker(Integrand& integrand, Real log_tolerance, long budget, const Stop& stop)
    : integrand_(&integrand), log_tolerance_(std::move(log_tolerance)), budget_(budget), stop_(&stop) {
  plan_.rest = Real::zero(bound_bits);
}

double Walker::over_tolerance(const Real& log_size) const {
  if (!log_size.is_finite()) return std::numeric_limits<double>::infinity();
  return std::max((log_size - log_tolerance_).upper().estimate(), -1e300);
}

void Walker::start(Part part, const Complex& from) {
  part_ = part;
  position_ = from;
  climb_left_ = 6;
  log2_reach_ = 1;
  reach_growth_ = 0;
  sample_ = sample_at(*integrand_, part, from);
  log2_length_ = part == Part::whole ? integrand_->saddle().width.log2_estimate() + 2 : from.log2_estimate();
  if (part != Part::jump && from.is_real() &&
      acb_equal(from.get(), Complex(integrand_->saddle().x).get()) != 0) {
    log2_length_ = integrand_->saddle().width.log2_estimate() + 2;
  }
}

Complex Walker::chord_end(double angle, double log2_length, const Complex* target) const {
  if (target != nullptr && (*target - position_).log2_estimate() < log2_length + 0.01) return *target;
  const std::complex<double> direction = direction_of(angle);
  const Complex move = Complex(Real(direction.real(), 2_bits), Real(direction.imag(), 2_bits)) *
                       near_power_of_two(log2_length, corner_bits);
  Complex end = (position_ + move).at(corner_bits).midpoint();
  if (end.imag().is_negative()) arb_zero(acb_imagref(end.get()));
  return end;
}

std::optional<double> Walker::try_negligible(const Chord& chord, double excess) {
  const Real log_size =
      log_bound_on(*integrand_, part_, chord, Cover::chord, sample_, std::max(1.0, -excess / 8)) +
      log(ldexp(chord.half().size_above(), 1));
  const double over = over_tolerance(log_size);
  if (over > 0) return std::nullopt;
  // The tolerance stands in for the bound, which can be too small for exp.
  plan_.rest.add_error(exp(log_tolerance_ + Real(std::max(std::ceil(over), -20.0) + 1, 2_bits)));
  return over < excess / 2 ? 3 : 1.5;
}

double Walker::try_gauss(const Chord& chord, double excess, bool& taken) {
  const Real log_scale =
      log_bound_on(*integrand_, part_, chord, Cover::ellipse, sample_, 1) + log(chord.half().size_above());
  const double needed = over_tolerance(log_scale);
  // A longer chord has a larger bound on its ellipse, and so needs more nodes.
  const double allowed = 14 + 0.35 * std::max(excess, 0.0);
  const double growth = std::max(needed - std::max(excess, 0.0), 1.0);
  taken = growth <= allowed;
  if (!taken) return std::clamp(0.9 * std::sqrt(allowed / growth), 1.0 / 16, 0.7);

  Segment segment{part_, chord, exp(log_scale.upper()).at(bound_bits)};
  segment.bits = whole_bits(needed / nats_per_bit) + 1;
  segment.degree = gauss_degree(segment.bits);
  // The sum is longest where the ratio of its terms is nearest to 1.
  const double log2_end_ratio = sample_at(*integrand_, part_, chord.to).log2_ratio;
  const slong length = std::max(integrand_->sum_length(part_, sample_.log2_ratio, segment.bits),
                                integrand_->sum_length(part_, log2_end_ratio, segment.bits));
  if (length >= TermSum::longest) budget_ = 0;
  segment.factor_bits = integrand_->factor_bits(part_, segment.bits, length);
  const double products = 1200 + 5 * static_cast<double>(segment.factor_bits) + static_cast<double>(length);
  plan_.seconds += static_cast<double>(segment.degree) * products * product_seconds(segment.factor_bits);
  plan_.segments.push_back(std::move(segment));
  return std::clamp(0.9 * std::sqrt(allowed / growth), 1.0, 3.0);
}

double Walker::learn_reach(bool taken, double scaling) {
  // A chord fails all at once where its ellipse reaches a far larger term, and a little less often does.
  const bool is_first_failure = !taken && reach_growth_ > 0;
  if (is_first_failure) log2_reach_ = log2_length_ - position_.log2_estimate() + std::log2(first_shortening);
  reach_growth_ = taken ? std::clamp(2 * reach_growth_, 0.02, 2.0) : 0;
  log2_reach_ = std::min(log2_reach_ + reach_growth_, 1.0);
  return is_first_failure ? std::max(scaling, first_shortening) : scaling;
}

bool Walker::step(double angle, const Complex* target) {
  const double log_size = over_tolerance(sample_.log_size);
  if (!std::isfinite(log_size)) return false;
  while (budget_-- > 0 && log2_length_ > position_.log2_estimate() - 70) {
    stop_->check();
    log2_length_ = std::min(log2_length_, longest_chord(position_, angle, 1));
    const double excess = log_size + log2_length_ * nats_per_bit;
    Chord chord{position_, chord_end(angle, log2_length_, target)};
    const std::optional<double> skipped = excess < 0 ? try_negligible(chord, excess) : std::nullopt;
    bool taken = skipped.has_value();
    double scaling = skipped.value_or(0.4);
    if (!taken && excess > -8) {
      log2_length_ = std::min({log2_length_, longest_chord(position_, angle, ellipse_along),
                               position_.log2_estimate() + log2_reach_});
      chord.to = chord_end(angle, log2_length_, target);
      scaling = try_gauss(chord, log_size + log2_length_ * nats_per_bit, taken);
      scaling = learn_reach(taken, scaling);
    }
    log2_length_ += std::log2(scaling);
    if (taken && budget_ > 0) {
      position_ = chord.to;
      sample_ = sample_at(*integrand_, part_, position_);
      return true;
    }
  }
  return false;
}

double Walker::steer(Heading heading) {
  if (heading == Heading::up) return straight_up;
  if (heading == Heading::skirting) return skirt();
  // Under a pole, or for a rising density, the upper terms are huge near the axis until they are further
  // right.
  const bool is_steep = integrand_->count().has_pole() || integrand_->law().term.alpha <= -1;
  const bool keeps_height = part_ == Part::upper && is_steep && sample_.log2_ratio > -2;
  return keeps_height ? std::max(descend(heading), 0.0) : descend(heading);
}

double Walker::skirt() {
  // A revival is passed at its saddle, and approached within a wedge like that by which it is left.
  const Winding& winding = sample_.winding;
  if (winding.phase > 0 && winding.overshoot > 0) {
    const double log2_distance =
        std::log2(std::max(winding.phase, winding.overshoot) / 2) - winding.log2_rate;
    log2_length_ =
        std::min(log2_length_, std::max(log2_distance, integrand_->saddle().width.log2_estimate()));
    if (winding.overshoot > winding.phase * std::tan(widest_lean)) return retreat_angle;
  }
  const double log2_rest =
      std::max({position_.log2_estimate(), dying_length(*integrand_, position_).log2_estimate(),
                rough_log2(integrand_->law().term.alpha)});
  const double excess = over_tolerance(sample_.log_size) + log2_rest * nats_per_bit + skirting_margin;
  if (excess < 0) return straight_up;
  const double log2_fall =
      sample_.slope.real().log2_estimate() + std::min(log2_length_, position_.log2_estimate());
  const double enough = std::asin(std::min(1.0, (excess + skirting_margin) * std::exp2(-log2_fall)));
  return std::min(descend(Heading::up_and_left), straight_up + enough);
}

double Walker::descend(Heading heading) {
  const double upright =
      heading == Heading::clockwise ? position_.angle_estimate() - straight_up : straight_up;
  const double lean = heading == Heading::up_and_left ? widest_lean : -widest_lean;
  const double slope_angle = sample_.slope.angle_estimate();

  // Leaning makes the other terms fall, where they would only oscillate. That is worth a small climb.
  const double climb =
      std::exp2(sample_.slope.log2_estimate() + log2_length_) * std::cos(slope_angle + upright + lean);
  if (climb > 0 && climb < climb_left_ / 2) {
    climb_left_ -= climb;
    return upright + lean;
  }
  return within(half_turn - slope_angle + lean, std::min(upright, upright + lean),
                std::max(upright, upright + lean));
}

bool Walker::ends_here() {
  if (over_tolerance(sample_.log_size) + log2_length_ * nats_per_bit > 8) return false;
  if (over_tolerance(log_bound_beyond(*integrand_, part_, position_)) > -1) return false;
  plan_.rest.add_error(exp(log_tolerance_));
  return true;
}

bool Walker::leaps() {
  const Rational& alpha = integrand_->law().term.alpha;
  const bool is_far = alpha > 0 && position_.log2_estimate() < rough_log2(alpha) - 16;
  if (!is_far || part_ != Part::lower || integrand_->needs_edge(part_)) return false;
  const Real height = Real(alpha, corner_bits).midpoint();
  if (over_tolerance(log_bound_above(*integrand_, position_) + log(height)) > -1) return false;
  plan_.rest.add_error(exp(log_tolerance_));
  start(part_, Complex(position_.real(), height));
  return true;
}

bool Walker::straight(Part part, const Complex& from, const Complex& to) {
  start(part, from);
  const double angle = to.is_real() ? half_turn : straight_up;
  while (acb_equal(position_.get(), to.get()) == 0) {
    if (!step(angle, &to)) return false;
  }
  return true;
}

bool Walker::away(Part part, const Complex& from, Heading heading) {
  start(part, from);
  while (!(heading == Heading::clockwise && position_.is_real() && position_.real().is_positive())) {
    if (ends_here()) return true;
    if (heading == Heading::skirting && leaps()) continue;
    if (!step(steer(heading), nullptr)) return false;
  }
  return true;
}

bool Walker::along_cut_from_origin(const Real& before, const Real& end) {
  for (Real x = ldexp(before, -2); budget_-- > 0; x = ldexp(x, -2)) {
    stop_->check();
    const Real rough = integral_beside_origin(*integrand_, x, bound_bits);
    // Until then, the closed form is no guide to the precision that it needs.
    if (rough.accurate_bits() < 1) continue;
    const slong bits = whole_bits(over_tolerance(log(abs(rough.midpoint()))) / nats_per_bit);
    if (bits > most_gamma_bits) return false;
    const Real integral = integral_beside_origin(*integrand_, x, bits + 8);
    if (over_tolerance(log(integral.radius())) < 0) {
      plan_.rest += integral;
      return straight(Part::jump, Complex(-x), Complex(-end));
    }
  }
  return false;
}

bool Walker::up_with_whole(const Complex& from, Heading heading) {
  start(Part::whole, from);
  const auto is_negligible = [&](const Sample& sample) {
    return over_tolerance(sample.log_size) + position_.log2_estimate() * nats_per_bit < -4;
  };
  // Near the real axis the terms can still grow upwards, and their sum is dear to integrate.
  const auto terms_stay_negligible = [&] {
    const Complex ahead(position_.real(), position_.imag() + position_.size_above());
    const Sample here = sample_at(*integrand_, Part::all_terms, position_);
    return terms_converge_well(*integrand_, here, position_) && is_negligible(here) &&
           is_negligible(sample_at(*integrand_, Part::all_terms, ahead.midpoint()));
  };
  while (!is_negligible(sample_) || !terms_stay_negligible()) {
    if (!step(steer(heading), nullptr)) return false;
  }
  return away(Part::all_terms, Complex(position_), heading);
}

}  // namespace paretosum::detail::inversion
