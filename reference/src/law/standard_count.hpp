#pragma once

#include <cstdint>
#include <optional>

#include "law/radical_sum.hpp"
#include "law/term.hpp"
#include "paretosum/count.hpp"

namespace paretosum::detail {

/// The number N of terms that a deductible leaves. Its mean is size * rate.
///
///     kind                size   rate     dispersion   E z^N
///     fixed               n      1        -1           z^n
///     binomial            m      p < 1    -1           (1 + p (z - 1))^m
///     poisson             1      lambda    0           exp(lambda (z - 1))
///     negative_binomial   r      c         1           (1 - c (z - 1))^-r
///
/// Each ball has a relative accuracy of about `bits`.
class StandardCount {
 public:
  /// A fixed count. No method sees n = 0.
  StandardCount(std::uint64_t n = 1);  // NOLINT(*-explicit-*)
  explicit StandardCount(const Count& count);
  /// Of `count` terms like `term`, those that exceed `level`, for 0 < level < L.
  StandardCount(const Count& count, Term term, Rational level);

  [[nodiscard]] CountKind kind() const { return kind_; }
  [[nodiscard]] bool is_fixed() const { return kind_ == CountKind::fixed; }
  /// Of a fixed count alone.
  [[nodiscard]] std::uint64_t n() const {
    if (!is_fixed()) refuse_n();
    return *most_;
  }
  /// The largest value, of a fixed or binomial count.
  [[nodiscard]] std::optional<std::uint64_t> most() const { return most_; }
  [[nodiscard]] const Rational& size() const { return size_; }
  [[nodiscard]] int dispersion() const { return most_ ? -1 : kind_ == CountKind::poisson ? 0 : 1; }

  /// Thinning makes the rate irrational, as a rule.
  [[nodiscard]] Real rate(slong bits) const;
  [[nodiscard]] RadicalQuotient algebraic_rate() const;
  [[nodiscard]] std::optional<Rational> exact_rate() const { return algebraic_rate().rational(); }
  /// 1 + dispersion * rate, the variance over the mean: 0, 1 - p, 1 or 1 + c.
  [[nodiscard]] Real spread(slong bits) const;
  [[nodiscard]] Real mean(slong bits) const { return rate(bits) * Real(size_, bits + 8); }

  /// P(N = k), and P(N > 0).
  [[nodiscard]] Real mass(std::uint64_t k, slong bits) const;
  [[nodiscard]] std::optional<Rational> exact_mass(std::uint64_t k) const;
  [[nodiscard]] Real mass_of_some(slong bits) const;

 private:
  struct Thinning {
    Term term;
    Rational level;
  };

  [[noreturn]] static void refuse_n();
  [[nodiscard]] Real log_spread(slong bits) const;
  /// log P(N = 0), of a random count.
  [[nodiscard]] Real log_mass_of_none(slong bits) const;

  CountKind kind_;
  std::optional<std::uint64_t> most_;
  Rational size_, unthinned_rate_;
  std::optional<Thinning> thinning_;
};

}  // namespace paretosum::detail
