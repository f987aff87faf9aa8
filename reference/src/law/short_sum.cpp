#include "law/short_sum.hpp"

#include "law/rationals.hpp"

namespace paretosum::detail {
namespace {

/// Closed forms for one term and for two. For the truncated model they leave out the division by p^n.
class ShortSum {
 public:
  explicit ShortSum(const Term& term)
      : term_(&term),
        alpha_(term.alpha),
        width_(term.cell_width),
        top_(1 + width_),
        q_(term.is_bounded() ? power(top_) : RadicalSum()),
        cut_(term.model == Model::truncated ? q_ : RadicalSum()) {}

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
  [[nodiscard]] bool censored() const { return term_->model == Model::censored; }
  [[nodiscard]] bool past_first_cell(const Rational& t) const { return term_->is_bounded() && t >= width_; }

  const Term* term_;
  Rational alpha_, width_, top_;
  RadicalSum q_, cut_;
};

bool has_algebraic_form(const Term& term, std::uint64_t n, Primitive primitive, const Rational& t) {
  // These hold a logarithm (n = 1) or an arctangent (n = 2).
  if (term.alpha == 0 || (primitive == Primitive::stoploss && term.alpha * whole(n) == 1)) return false;
  if (n == 1) return true;
  constexpr long affordable_bits = 1L << 16U;
  return n == 2 && term.alpha > 0 && term.alpha.get_den() == 2 &&
         term.alpha * whole(height_bits(t) + height_bits(term.cell_width)) <= affordable_bits;
}

}  // namespace

std::optional<RadicalQuotient> algebraic_primitive(const Term& term, std::uint64_t n, Primitive primitive,
                                                   const Rational& t) {
  if (!has_algebraic_form(term, n, primitive, t)) return std::nullopt;
  const ShortSum sum(term);
  const bool single = n == 1;
  const RadicalSum mass = single ? sum.mass() : sum.mass() * sum.mass();
  if (primitive == Primitive::pdf) return {{single ? sum.pdf1(t) : sum.pdf2(t), mass}};
  if (primitive == Primitive::stoploss) return {{single ? sum.stoploss1(t) : sum.stoploss2(t), mass}};
  const RadicalSum above = single ? sum.sf1(t) : sum.sf2(t);
  return {{primitive == Primitive::sf ? above : mass - above, mass}};
}

}  // namespace paretosum::detail
