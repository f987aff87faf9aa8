#include "inversion/line/cutoff.hpp"

#include "inversion/sizes.hpp"
#include "law/rationals.hpp"

// docs/proofs/shared-contours.md, "Where a line ends".
namespace paretosum::detail::inversion {
namespace {

/// Each stretch of the line gets this share of the tolerance, in nats.
constexpr int stretch_margin = 4;
constexpr int most_height_doublings = 24;

/// Walks down a line from far above, for as long as the transform is surely negligible.
class LineDescent {
 public:
  LineDescent(const StandardLaw& law, const Tilting& tilt, Real step, int order, Real log_tolerance,
              const Stop& stop)
      : law_(&law),
        tilt_(&tilt),
        stop_(&stop),
        bits_(tilt.bits),
        order_(order),
        series_(law.count, bits_),
        parts_(law, bits_, stop),
        step_(std::move(step)),
        log_tolerance_(std::move(log_tolerance)),
        distance_(abs(Real(tilt.x, bits_))),
        density_(tilted_density_bound(law, tilt.x, bits_)),
        atom_(parts_.atom() * delay(law.offset + law.term.cell_width)) {}

  std::optional<Cutoff> run(slong most_nodes) {
    const Real highest = (step_ * most_nodes).midpoint();
    if (!is_negligible_at(term_at(highest), highest) || !start_far_above()) return std::nullopt;
    moment_ = second_moment();
    Complex here = term_at(height_);
    Real width = ldexp(height_, -1);
    for (slong trials = 100 + most_nodes / 8; trials > 0 && certainly_less(step_, width); --trials) {
      stop_->check();
      const Real lower = (height_ - width).at(bound_bits).midpoint();
      const Complex there = term_at(lower);
      if (take_stretch(lower, here, there)) {
        here = there;
        width = min(width * 3 / 2, ldexp(height_, -1)).midpoint();
      } else if (certainly_less(width * 20, height_) && !is_negligible_at(there, lower)) {
        break;
      } else {
        width = (width / 3).midpoint();
      }
    }
    // The rule keeps every node up to the height, and perhaps one more.
    const double nodes = std::floor((height_ / step_).upper().estimate()) + 1;
    if (!(nodes <= static_cast<double>(most_nodes))) return std::nullopt;
    return Cutoff{static_cast<slong>(nodes), error_};
  }

 private:
  [[nodiscard]] Real delay(const Rational& z) const {
    const Rational exponent = -tilt_->x * z;
    return exp(Real(exponent, bits_ + whole_bits(rough_log2(exponent))));
  }

  Complex term_at(const Real& y) { return parts_.whole(tilt_->x, y, bits_); }

  /// The log of what nodes in a stretch of this width, from `y` up, add for each unit of the transform.
  [[nodiscard]] Real log_share(const Real& width, const Real& y) const {
    return log((width + step_).at(bound_bits) / 3) - log(max(y, distance_).at(bound_bits)) * order_;
  }

  [[nodiscard]] bool is_negligible(const Real& log_error) const {
    return log_error.is_finite() && certainly_less(log_error + stretch_margin, log_tolerance_);
  }

  [[nodiscard]] bool is_negligible_at(const Complex& term, const Real& y) const {
    return is_negligible(series_.log_size_near(term, term, Real()) + log_share(ldexp(y, -4), y));
  }

  /// Finds a height above which the terms' density alone makes the transform small.
  bool start_far_above() {
    height_ = max(density_ / tilt_->term, 4 * step_).at(bound_bits).upper();
    for (int doublings = 0; doublings < most_height_doublings; ++doublings) {
      height_ = ldexp(height_, 1);
      const Real smooth = density_ / height_;
      const Real factor = 2 * max(tilt_->term / smooth, Real(1, 2_bits)) * (height_ + step_ + distance_) /
                          pow(distance_, static_cast<std::uint64_t>(order_));
      const Real log_error = series_.log_shape(0, atom_ + smooth) + log(factor);
      if (!is_negligible(log_error)) continue;
      error_ = exp(log_error.upper()).at(bound_bits);
      return true;
    }
    return false;
  }

  /// A bound on |M''| along the line, since z^2 d^2 <= exp(dz) - 2 + exp(-dz).
  Real second_moment() {
    const Rational& x = tilt_->x;
    const Rational reach =
        law_->offset + (x < 0 || law_->term.alpha < -1 ? law_->term.cell_width : Rational(0));
    const Rational d = 1 / std::max(reach, Rational(4 / abs(x)));
    const Complex outer = parts_.whole(x - d, Real(), bits_) + parts_.whole(x + d, Real(), bits_);
    return ((outer.real() - 2 * tilt_->term) / Real(Rational(d * d), bits_)).upper();
  }

  /// A bound on |M| at y and above.
  Real envelope(const Real& y) {
    Real bound = atom_ + density_ / y;
    if (tilt_->x < 0 || law_->term.alpha < -1) return bound;
    const Complex s(Real(tilt_->x, parts_.input_bits(bits_)), y);
    const Real edge =
        law_->term.model == Model::censored ? parts_.atom() : abs(parts_.overhang(s, bound_bits));
    return min(bound,
               (abs(parts_.head(s, bits_)) + edge * delay(law_->term.cell_width)) * delay(law_->offset));
  }

  /// Moves down to `lower`, if the nodes on the way are negligible. M is `here` and `there` at the ends.
  bool take_stretch(const Real& lower, const Complex& here, const Complex& there) {
    const Real width = Real(height_.get(), bits_) - lower;
    const Real share = log_share(width, lower);
    Real log_error = series_.log_size_near(here, there, ldexp(moment_ * width * width, -3)) + share;
    if (!is_negligible(log_error)) log_error = series_.log_shape(0, envelope(lower).upper()) + share;
    if (!is_negligible(log_error)) return false;
    error_ += exp(log_error.upper()).at(bound_bits);
    height_ = lower;
    return true;
  }

  const StandardLaw* law_;
  const Tilting* tilt_;
  const Stop* stop_;
  slong bits_;
  int order_;
  CountSeries series_;
  TermParts parts_;
  Real step_, log_tolerance_;
  /// |x|; and under the tilt, the bound on a term's density, and its atom.
  Real distance_, density_, atom_;
  Real moment_;
  /// Exact. The nodes above it are in the error.
  Real height_, error_;
};

}  // namespace

std::optional<Cutoff> find_cutoff(const StandardLaw& law, const Tilting& tilt, const Real& step, int order,
                                  const Real& log_tolerance, slong most_nodes, const Stop& stop) {
  return LineDescent(law, tilt, step, order, log_tolerance, stop).run(most_nodes);
}

}  // namespace paretosum::detail::inversion
