#pragma once

#include <cstdint>
#include <string_view>

#include "paretosum/errors.hpp"
#include "paretosum/names.hpp"
#include "paretosum/number.hpp"

namespace paretosum {

/// The law of a sum of n independent Pareto Type II terms, in exact rationals. Immutable.
class Law {
 public:
  /// Throws InputError for a parameter that is not allowed. `tau` is infinite just when unbounded.
  Law(Model model, std::uint64_t n, const Number& alpha, const Number& beta, const Number& mu,
      const Number& tau = Number::infinity());

  [[nodiscard]] Model model() const { return model_; }
  [[nodiscard]] std::uint64_t n() const { return n_; }
  [[nodiscard]] const Rational& alpha() const { return alpha_; }
  [[nodiscard]] const Rational& beta() const { return beta_; }
  [[nodiscard]] const Rational& mu() const { return mu_; }
  [[nodiscard]] const Number& tau() const { return tau_; }
  [[nodiscard]] bool is_bounded() const { return model_ != Model::unbounded; }

  [[nodiscard]] Rational lower_end() const;
  [[nodiscard]] Number upper_end() const;
  /// n mu + j (tau - mu), for a bounded law and 0 <= j <= n.
  [[nodiscard]] Rational knot(std::uint64_t j) const;

  friend bool operator==(const Law&, const Law&) = default;

 private:
  Model model_;
  std::uint64_t n_;
  Rational alpha_, beta_, mu_;
  Number tau_;
};

/// A law as a user wrote it. An empty `beta` is 1, an empty `mu` is 0, and an empty `tau` is missing.
struct LawText {
  std::string_view model, n, alpha, beta, mu, tau;
};

/// Throws an InputError that names the parameter, its value and what is allowed.
Law parse_law(const LawText& text, Inputs inputs = Inputs::exact);

/// parse_number, and then the rounding that `inputs` asks for.
Number parse_input(std::string_view text, Inputs inputs);

}  // namespace paretosum
