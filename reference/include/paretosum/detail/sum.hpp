#pragma once

// Not a public interface: what the three distributions of paretosum.hpp share.

#include <concepts>
#include <cstdint>
#include <memory>
#include <string>
#include <type_traits>
#include <utility>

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

/// A number of any type that a law may have, or of any arithmetic type, as exact text.
template <class T>
std::string exact_text(const T& x) {
  if constexpr (std::is_integral_v<T>) {
    return std::to_string(x);
  } else {
    return RealText<T>::write(x);
  }
}

/// A count as text. It takes n in any arithmetic type, so that 1e9 is allowed, and -1 or 2.5 is refused and
/// not converted.
struct TermCount {
  template <class T>
  requires std::is_arithmetic_v<T> TermCount(T n) : size(exact_text(n)) {}  // NOLINT(*-explicit-*)
  TermCount(CountKind of_kind, std::string mean_or_size, std::string probability)
      : kind(of_kind), size(std::move(mean_or_size)), prob(std::move(probability)) {}

  CountKind kind = CountKind::fixed;
  /// n, a Poisson count's mean, or the size.
  std::string size{}, prob{};
};

/// An Evaluator whose arguments and results are exact text.
class TextSum {
 public:
  TextSum(Model model, const TermCount& n, const std::string& alpha, const std::string& beta,
          const std::string& mu, const std::string& tau);
  // With no move operations, a law that was moved from stays usable.
  TextSum(const TextSum&) = default;
  TextSum& operator=(const TextSum&) = default;

  void set_deductible(const std::string& deductible);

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

  /// Throws InputError for a random count.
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
      : sum_(model, n, Text::write(alpha), Text::write(beta), Text::write(mu), Text::write(tau)),
        alpha_(alpha),
        beta_(beta),
        mu_(mu),
        tau_(tau) {}

  template <class Derived>
  static Derived deducted(Derived law, const Real& deductible) {
    static_cast<Sum&>(law).sum_.set_deductible(Text::write(deductible));
    return law;
  }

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
