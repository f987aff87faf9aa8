#include "inversion/nearby_counts.hpp"

#include "inversion/count_window.hpp"
#include "inversion/sizes.hpp"
#include "inversion/term_transform.hpp"
#include "law/masses.hpp"
#include "law/moments.hpp"
#include "law/rationals.hpp"

// docs/proofs/shared-contours.md, "The counts near a point".
namespace paretosum::detail::inversion {
namespace {

/// For a value that only bounds the counts beyond it.
constexpr slong rough_bits = 8;

/// The sum over the counts from `low_` to `high_`, which grows on the side whose rest is larger.
class CountRun {
 public:
  CountRun(const StandardLaw& law, Primitive primitive, const Rational& t, slong bits,
           const FixedCountValue& fixed_value, const Stop& stop)
      : law_(&law),
        primitive_(primitive),
        t_(t),
        bits_(bits + 8),
        fixed_value_(&fixed_value),
        stop_(&stop),
        low_(central_count()),
        high_(low_),
        sum_(weighted(low_)),
        below_(rest_below()),
        above_(rest_above()) {}

  Real run(std::uint64_t most_counts) {
    while (high_ - low_ + 1 < most_counts && !is_complete()) {
      if (certainly_less(above_.upper(), below_.upper())) {
        sum_ += weighted(--low_);
        below_ = rest_below();
      } else {
        sum_ += weighted(++high_);
        above_ = rest_above();
      }
    }
    Real total = sum_ + beyond();
    total.add_error(below_ + above_);
    return total;
  }

 private:
  [[nodiscard]] Real step_mean(slong bits) const {
    return sum_mean({law_->term, 1}, bits) + Real(law_->offset, bits);
  }

  [[nodiscard]] std::uint64_t central_count() const {
    const bool has_mean = law_->term.is_bounded() || law_->term.alpha > 1;
    const Rational count = t_ / (has_mean ? midpoint_rational(step_mean(80)) : law_->offset);
    return std::clamp<std::uint64_t>(checked_index(Rational(floor_of(count))), 1,
                                     law_->count.most().value_or(std::numeric_limits<std::uint64_t>::max()));
  }

  [[nodiscard]] Real value(std::uint64_t k, Primitive primitive, const Rational& t, slong bits) const {
    stop_->check();
    const Rational rest = t - law_->offset * whole(k);
    auto known = edge_value({law_->term, k}, primitive, rest, bits, *stop_);
    return known ? *known : (*fixed_value_)(k, primitive, rest, bits);
  }

  [[nodiscard]] Real weighted(std::uint64_t k) const {
    return law_->count.mass(k, bits_) * value(k, primitive_, t_, bits_);
  }

  /// How far the counts below the run can be from those whose sums never reach t.
  [[nodiscard]] Real rest_below() const {
    const Term& term = law_->term;
    if (low_ == 1 || (term.is_bounded() && (law_->offset + term.cell_width) * whole(low_ - 1) < t_))
      return {};
    const Real terms = terms_below(law_->count, low_);
    if (primitive_ != Primitive::pdf)
      return terms * value(low_, primitive_ == Primitive::cdf ? Primitive::sf : primitive_, t_, rough_bits);
    const Real densest = terms * greatest_density(term);
    return term.is_bounded() ? densest * value(low_, Primitive::sf, t_ - term.cell_width, rough_bits)
                             : densest;
  }

  /// How far the counts above it can be from those whose sums always pass t.
  [[nodiscard]] Real rest_above() const {
    if (law_->offset * whole(high_ + 1) > t_) return {};
    Real rest = terms_above(law_->count, high_) * value(high_, Primitive::cdf, t_, rough_bits);
    if (primitive_ == Primitive::pdf) return rest * greatest_density(law_->term);
    return primitive_ == Primitive::stoploss ? rest * Real(t_, bound_bits) : rest;
  }

  [[nodiscard]] bool is_complete() const {
    Real least = sum_;
    if (primitive_ == Primitive::cdf) least += law_->count.mass(low_ - 1, bound_bits);
    if (primitive_ == Primitive::sf) least += law_->count.mass(high_ + 1, bound_bits);
    if (primitive_ == Primitive::stoploss) {
      least += law_->count.mass(high_ + 1, bound_bits) *
               (step_mean(bits_ + 64) * (high_ + 1) - Real(t_, bits_ + 64));
    }
    const Real rest = (below_ + above_).upper();
    return !rest.is_positive() || certainly_less(ldexp(rest, bits_), least);
  }

  /// What the counts outside the run would add, if they were all far from t.
  [[nodiscard]] Real beyond() const {
    const StandardCount& count = law_->count;
    if (primitive_ == Primitive::pdf) return {};
    if (primitive_ == Primitive::cdf) return count_tails(count, low_ - 1, bits_, *stop_).up_to;
    const slong precision = bits_ + whole_bits(log2_of(high_ + 1)) + 8;
    Real above = count_tails(count, high_, precision, *stop_).above;
    if (primitive_ == Primitive::sf) return above;
    const Real terms = count.mean(precision) * above +
                       count.mass(high_ + 1, precision) * (high_ + 1) * count.spread(precision);
    return terms * step_mean(precision) - above * Real(t_, precision);
  }

  const StandardLaw* law_;
  Primitive primitive_;
  Rational t_;
  slong bits_;
  const FixedCountValue* fixed_value_;
  const Stop* stop_;
  std::uint64_t low_, high_;
  Real sum_, below_, above_;
};

}  // namespace

Real mix_nearby_counts(const StandardLaw& law, Primitive primitive, const Rational& t, slong bits,
                       std::uint64_t most_counts, const FixedCountValue& fixed_value, const Stop& stop) {
  return CountRun(law, primitive, t, bits, fixed_value, stop).run(most_counts);
}

double nearby_count_estimate(const StandardLaw& law, const Rational& t, slong bits) {
  const double nats = static_cast<double>(bits) * nats_per_bit;
  const Real point(t, bound_bits);
  const Real offset(law.offset, bound_bits);
  const double all =
      std::fmin(1 + (point / offset).estimate(),
                static_cast<double>(law.count.most().value_or(std::numeric_limits<std::uint64_t>::max())));
  // A heavy tail reaches far, so that all counts with any mass matter.
  if (!law.term.is_bounded()) return std::fmin(all, 2 + std::sqrt(8 * nats * (point / offset).estimate()));
  const Real width(law.term.cell_width, bound_bits);
  const Real step = sum_mean({law.term, 1}, bound_bits) + offset;
  const Real variance = moment_of({law.term, 1}, Moment::variance, 16, {}) * point / step;
  const double by_bernstein =
      std::sqrt(8 * nats) * (sqrt(variance) / step).estimate() + nats / 4 * (width / step).estimate();
  return std::fmin(all,
                   2 + std::fmin(by_bernstein, (point * width / (offset * (offset + width))).estimate()));
}

}  // namespace paretosum::detail::inversion
