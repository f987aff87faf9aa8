#pragma once

// Not a public interface: what the three distributions of paretosum.hpp share.

#include <concepts>
#include <cstdint>
#include <memory>
#include <string>
#include <type_traits>

#include "paretosum/detail/real_text.hpp"
#include "paretosum/names.hpp"

namespace paretosum {

class Evaluator;

namespace detail {

enum class Summary {
  lower_end,
  upper_end,
  mean,
  variance,
  standard_deviation,
  skewness,
  kurtosis,
  excess_kurtosis,
  atom
};

/// Takes n in any arithmetic type, so that 1e9 is allowed, and -1 or 2.5 is refused and not converted.
class TermCount {
 public:
  template <class T>
  requires std::is_arithmetic_v<T> TermCount(T n) {  // NOLINT(*-explicit-*)
    if constexpr (std::is_integral_v<T>) {
      text_ = std::to_string(n);
    } else {
      text_ = write_builtin(n);
    }
  }

  [[nodiscard]] const std::string& text() const { return text_; }

 private:
  std::string text_;
};

/// An Evaluator whose arguments and results are exact text.
class TextSum {
 public:
  TextSum(Model model, const std::string& n, const std::string& alpha, const std::string& beta,
          const std::string& mu, const std::string& tau);
  // With no move operations, a law that was moved from stays usable.
  TextSum(const TextSum&) = default;
  TextSum& operator=(const TextSum&) = default;

  [[nodiscard]] std::uint64_t n() const;
  [[nodiscard]] std::string value(Quantity quantity, const std::string& x, const RealFormat& format) const;
  [[nodiscard]] std::string summary(Summary which, const RealFormat& format) const;
  [[nodiscard]] const Evaluator& evaluator() const { return *evaluator_; }

 private:
  std::shared_ptr<const Evaluator> evaluator_;
};

template <class Real>
class Sum {
 public:
  using value_type = Real;

  [[nodiscard]] std::uint64_t n() const { return sum_.n(); }
  [[nodiscard]] const Real& alpha() const { return alpha_; }
  [[nodiscard]] const Real& beta() const { return beta_; }
  [[nodiscard]] const Real& mu() const { return mu_; }
  /// Infinite for the unbounded sum.
  [[nodiscard]] const Real& tau() const { return tau_; }
  /// The enclosure interface to the same law and set-up. Include paretosum/evaluator.hpp to use it.
  [[nodiscard]] const Evaluator& evaluator() const { return sum_.evaluator(); }

 protected:
  using Text = RealText<Real>;

  Sum(Model model, const TermCount& n, const Real& alpha, const Real& beta, const Real& mu, const Real& tau)
      : sum_(model, n.text(), Text::write(alpha), Text::write(beta), Text::write(mu), Text::write(tau)),
        alpha_(alpha),
        beta_(beta),
        mu_(mu),
        tau_(tau) {}

 private:
  friend Real value_of(const Sum& law, Quantity quantity, const Real& x) {
    return Text::read(law.sum_.value(quantity, Text::write(x), Text::format()));
  }

  friend Real summary_of(const Sum& law, Summary which) {
    return Text::read(law.sum_.summary(which, Text::format()));
  }

  TextSum sum_;
  Real alpha_, beta_, mu_, tau_;
};

template <class D>
concept AnySum = std::derived_from<D, Sum<typename D::value_type>>;

template <AnySum D>
struct Complemented {
  D dist;
  typename D::value_type param;
};

}  // namespace detail
}  // namespace paretosum
