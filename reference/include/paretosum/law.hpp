#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "paretosum/count.hpp"
#include "paretosum/errors.hpp"
#include "paretosum/names.hpp"
#include "paretosum/number.hpp"

namespace paretosum {

/// The law of a sum of a fixed or random number of independent Pareto Type II terms, in exact rationals.
/// Immutable.
class Law {
 public:
  /// Throws InputError for a parameter that is not allowed. `tau` is infinite just when unbounded.
  Law(Model model, std::uint64_t n, const Number& alpha, const Number& beta, const Number& mu,
      const Number& tau = Number::infinity());
  /// With a deductible d, each term is max(X - d, 0), where X is already bounded at `tau`. Under a random
  /// count no term may be negative.
  Law(Model model, Count count, const Number& alpha, const Number& beta, const Number& mu,
      const Number& tau = Number::infinity(), const std::optional<Number>& deductible = std::nullopt);

  /// The same law with this deductible, in place of any that it has.
  [[nodiscard]] Law with_deductible(const Number& deductible) const;

  [[nodiscard]] Model model() const { return model_; }
  [[nodiscard]] const Count& count() const { return count_; }
  /// Throws InputError for a random count.
  [[nodiscard]] std::uint64_t n() const;
  [[nodiscard]] const Rational& alpha() const { return alpha_; }
  [[nodiscard]] const Rational& beta() const { return beta_; }
  [[nodiscard]] const Rational& mu() const { return mu_; }
  [[nodiscard]] const Number& tau() const { return tau_; }
  [[nodiscard]] const std::optional<Rational>& deductible() const { return deductible_; }
  /// Whether a term is. A sum of a random number of them may still have no upper end.
  [[nodiscard]] bool is_bounded() const { return model_ != Model::unbounded; }

  /// The ends of one term's support, after the deductible.
  [[nodiscard]] Rational least_term() const;
  [[nodiscard]] Number largest_term() const;

  [[nodiscard]] Rational lower_end() const;
  [[nodiscard]] Number upper_end() const;
  /// The least sum in which j terms are the largest: n mu + j (tau - mu) for a fixed n without a deductible.
  /// For a bounded law, and j up to the largest count.
  [[nodiscard]] Rational knot(std::uint64_t j) const;
  /// Whether P(S = x) > 0.
  [[nodiscard]] bool has_atom_at(const Number& x) const;

  friend bool operator==(const Law&, const Law&) = default;

 private:
  Model model_;
  Count count_;
  Rational alpha_, beta_, mu_;
  Number tau_;
  std::optional<Rational> deductible_;
};

/// A law of a fixed count as a user wrote it. An empty `beta` is 1, an empty `mu` is 0, and an empty `tau` is
/// missing. paretosum/parameters.hpp reads every law.
struct LawText {
  std::string_view model, n, alpha, beta, mu, tau;
};

/// Throws an InputError that names the parameter, its value and what is allowed.
Law parse_law(const LawText& text, Inputs inputs = Inputs::exact);

/// parse_number, and then the rounding that `inputs` asks for.
Number parse_input(std::string_view text, Inputs inputs);

}  // namespace paretosum
