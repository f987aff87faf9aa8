#pragma once

#include <functional>
#include <span>

#include "gate/summary/report.hpp"
#include "gate/verdict/judge.hpp"
#include "gate/verdict/oracle.hpp"

namespace paretosum::gate {

/// Rows that speak for a mistake, against it, or neither way although the mistake would show there.
struct Evidence {
  int fitting = 0, contrary = 0, unclear = 0;
  /// Some fitting row is other than 0 or 1, which many a broken program prints.
  bool is_specific = false;
  /// The largest share of a fitting row's error that the mistake leaves unexplained.
  double unexplained = 0;

  [[nodiscard]] int rows() const { return fitting + contrary + unclear; }
  [[nodiscard]] double fitting_share() const { return static_cast<double>(fitting) / rows(); }
  [[nodiscard]] bool convinces() const {
    return is_specific && fitting >= 3 * contrary && 3 * fitting >= rows();
  }
  /// `asked` is the true value, and `other` is what the mistake gives.
  void weigh(const Real& value, const Real& asked, const Real& other);
};

/// Samples of the rows, on which to try one mistake after another.
struct Inquiry {
  /// The value that a mistake gives for a case, if the case is open to it.
  using Prediction = std::function<std::optional<Real>(const Inquiry&, const io::Case&)>;

  std::span<const Finding> failed, passed;
  batch::EvaluatorCache& evaluators;
  const Work& work;
  long bits = usual_bits;

  /// Throws NotCertified, also for a value that is not finite.
  [[nodiscard]] Real value(const Law& law, Quantity quantity, const Number& x) const;
  [[nodiscard]] Evidence examine(const Prediction& predict) const;
};

struct Suspicion {
  Diagnosis diagnosis{};
  Evidence evidence{};
};

/// The results fit another law that is often taken for the one asked.
std::optional<Suspicion> suspect_law(const Inquiry& inquiry);
/// The results fit the law wrapped around a circle, as too short an FFT leaves it.
std::optional<Suspicion> suspect_wrapping(const Inquiry& inquiry);

}  // namespace paretosum::gate
