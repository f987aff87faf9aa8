#pragma once

#include <cstdint>
#include <optional>

#include "paretosum/names.hpp"
#include "paretosum/number.hpp"

namespace paretosum {

/// The law of the number of terms, in exact rationals. Immutable.
class Count {
 public:
  /// Each throws InputError for a value that is not allowed. `size` and `prob` are those of R's dbinom and
  /// dnbinom, so the negative binomial's mean is size (1 - prob) / prob.
  static Count fixed(const Number& n);
  static Count poisson(const Number& mean);
  static Count binomial(const Number& size, const Number& prob);
  static Count negative_binomial(const Number& size, const Number& prob);
  static Count negative_binomial_of_mean(const Number& size, const Number& mean);

  [[nodiscard]] CountKind kind() const { return kind_; }
  [[nodiscard]] bool is_fixed() const { return kind_ == CountKind::fixed; }
  /// n for a fixed count, and 1 for a Poisson one.
  [[nodiscard]] const Rational& size() const { return size_; }
  /// The mean over the size.
  [[nodiscard]] const Rational& rate() const { return rate_; }
  [[nodiscard]] Rational mean() const { return size_ * rate_; }
  /// Of a binomial or negative binomial count.
  [[nodiscard]] Rational prob() const;

  /// The least and the largest value that it can take. The largest is empty where there is none.
  [[nodiscard]] std::uint64_t least() const;
  [[nodiscard]] std::optional<std::uint64_t> most() const;

  friend bool operator==(const Count&, const Count&) = default;

 private:
  Count(CountKind kind, Rational size, Rational rate);

  CountKind kind_;
  Rational size_, rate_;
};

}  // namespace paretosum
