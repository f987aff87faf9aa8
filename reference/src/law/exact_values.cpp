#include "law/exact_values.hpp"

#include "law/masses.hpp"
#include "law/radical_sum.hpp"
#include "law/rationals.hpp"

namespace paretosum::detail {
namespace {

/// Closed forms for one term and for two. For the truncated model they leave out the division by p^n.
class ShortSum {
 public:
  explicit ShortSum(const StandardLaw& law)
      : law_(&law),
        alpha_(law.term.alpha),
        width_(law.term.cell_width),
        top_(1 + width_),
        q_(law.term.is_bounded() ? power(top_) : RadicalSum()),
        cut_(law.term.model == Model::truncated ? q_ : RadicalSum()) {}

  /// The total mass of one term.
  [[nodiscard]] RadicalSum mass() const { return RadicalSum(1) - cut_; }

  [[nodiscard]] RadicalSum pdf1(const Rational& t) const {
    if (t < 0 || past_first_cell(t)) return {};
    return power(1 + t) * Rational(alpha_ / (1 + t));
  }

  [[nodiscard]] RadicalSum sf1(const Rational& t) const {
    if (past_first_cell(t)) return {};
    return t < 0 ? mass() : power(1 + t) - cut_;
  }

  /// For alpha != 1.
  [[nodiscard]] RadicalSum stoploss1(const Rational& t) const {
    if (past_first_cell(t)) return {};
    const Rational from = t < 0 ? Rational(0) : t;
    return (power(1 + from) * Rational(1 + from) - q_ * top_) * Rational(1 / (alpha_ - 1)) -
           cut_ * Rational(width_ - from) + mass() * Rational(from - t);
  }

  /// These three are for half-integer alpha, and the last for alpha != 1/2.
  [[nodiscard]] RadicalSum pdf2(const Rational& t) const {
    const Rational s = t + 2;
    const Rational y = past_first_cell(t) ? top_ : Rational(1 + t);
    const Rational product = y * (s - y);
    Rational integral = 0;  // J(c + 1), over product^-c
    for (Rational c(1, 2); c <= alpha_; ++c) {
      integral = (2 * (2 * y - s) + (4 * c - 2) * integral * product) / (c * s * s);
    }
    const RadicalSum both_below = power(product) * Rational(alpha_ * alpha_ * integral);
    return censored() ? both_below + q_ * pdf1(t - width_) * 2 : both_below;
  }

  [[nodiscard]] RadicalSum sf2(const Rational& t) const {
    const RadicalSum delayed = censored() ? pdf1(t - width_) * Rational(top_ / alpha_) : sf1(t - width_);
    return pdf2(t) * Rational((t + 2) / (2 * alpha_)) + sf1(t) - q_ * delayed;
  }

  [[nodiscard]] RadicalSum stoploss2(const Rational& t) const {
    const RadicalSum delayed = censored() ? sf1(t - width_) * Rational(top_ / alpha_) : stoploss1(t - width_);
    return (sf2(t) * Rational(t + 2) + (stoploss1(t) - q_ * delayed) * Rational(2 * alpha_)) *
           Rational(1 / (2 * alpha_ - 1));
  }

 private:
  [[nodiscard]] RadicalSum power(const Rational& base) const { return RadicalSum::power(base, alpha_); }
  [[nodiscard]] bool censored() const { return law_->term.model == Model::censored; }
  [[nodiscard]] bool past_first_cell(const Rational& t) const {
    return law_->term.is_bounded() && t >= width_;
  }

  const StandardLaw* law_;
  Rational alpha_, width_, top_;
  RadicalSum q_, cut_;
};

bool has_algebraic_form(const StandardLaw& law, Primitive primitive, const Rational& t) {
  // The stop-loss then holds a logarithm (n = 1) or an arctangent (n = 2).
  if (primitive == Primitive::stoploss && law.term.alpha * law.count.n() == 1) return false;
  if (law.count.n() == 1) return true;
  constexpr long affordable_bits = 1L << 16U;
  return law.count.n() == 2 && law.term.alpha.get_den() == 2 &&
         law.term.alpha * (height_bits(t) + height_bits(law.term.cell_width)) <= affordable_bits;
}

}  // namespace

std::optional<Rational> exact_primitive(const StandardLaw& law, Primitive primitive, const Rational& t) {
  if (!has_algebraic_form(law, primitive, t)) return std::nullopt;
  const ShortSum sum(law);
  const bool single = law.count.n() == 1;
  const RadicalSum mass = single ? sum.mass() : sum.mass() * sum.mass();
  if (primitive == Primitive::pdf) return rational_quotient(single ? sum.pdf1(t) : sum.pdf2(t), mass);
  if (primitive == Primitive::stoploss) {
    return rational_quotient(single ? sum.stoploss1(t) : sum.stoploss2(t), mass);
  }
  const RadicalSum above = single ? sum.sf1(t) : sum.sf2(t);
  return rational_quotient(primitive == Primitive::sf ? above : mass - above, mass);
}

std::optional<Rational> strict_lower_bound(const StandardLaw& law, Primitive primitive) {
  return primitive == Primitive::sf && law.term.model == Model::censored ? exact_atom_mass(law)
                                                                         : std::nullopt;
}

std::optional<Rational> strict_upper_bound(const StandardLaw& law, Primitive primitive, const Rational& t) {
  if (law.term.model == Model::truncated || (primitive != Primitive::pdf && primitive != Primitive::cdf))
    return std::nullopt;
  if ((!law.term.is_bounded() || t < law.term.cell_width) && law.term.alpha * t < Rational(1, 1024)) {
    // A term's density is below alpha, so the cdf is below (alpha t)^n / n!, and the pdf below its
    // derivative.
    std::optional<Rational> bound = rational_power(law.term.alpha * t, law.count.n());
    if (!bound) return std::nullopt;
    *bound /= Integer::factorial(law.count.n());
    if (primitive == Primitive::pdf) *bound *= law.count.n() / t;
    return bound;
  }
  const auto atom = primitive == Primitive::cdf ? strict_lower_bound(law, Primitive::sf) : std::nullopt;
  return atom ? std::optional<Rational>(1 - *atom) : std::nullopt;
}

std::optional<Rational> exact_quantile(const StandardLaw& law, const Rational& tail, const Rational& lower,
                                       const Rational& upper) {
  if (law.count.n() == 1) {
    const auto cut = law.term.model == Model::truncated
                         ? rational_power(1 + law.term.cell_width, -law.term.alpha)
                         : Rational(0);
    const auto root = cut ? rational_power(*cut + tail * (1 - *cut), -1 / law.term.alpha) : std::nullopt;
    return root ? std::optional<Rational>(*root - 1) : std::nullopt;
  }
  if (!has_algebraic_form(law, Primitive::sf, lower)) return std::nullopt;
  // A rational root is the simplest fraction of every bracket that is narrow enough.
  const Rational candidate = simplest_between(lower, upper);
  const bool inside = candidate > 0 && (!law.term.is_bounded() || candidate < 2 * law.term.cell_width);
  if (inside && exact_primitive(law, Primitive::sf, candidate) == tail) return candidate;
  return std::nullopt;
}

}  // namespace paretosum::detail
