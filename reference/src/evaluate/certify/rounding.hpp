#pragma once

#include <optional>
#include <string>

#include "evaluate/certify/estimate.hpp"
#include "law/mpfr_scope.hpp"
#include "paretosum/binary_format.hpp"
#include "paretosum/enclosure.hpp"

namespace paretosum::detail {

/// The correct roundings of a value, each empty where the estimate does not decide it.
/// See "Rounding" in docs/proofs/evaluation.md. The caller holds an MpfrScope.
class Roundings {
 public:
  /// `estimate` must outlive this. Throws NotCertified for an exponent that does not fit 60 bits.
  explicit Roundings(const Estimate& estimate);

  [[nodiscard]] std::optional<std::string> decimal(int digits) const;
  [[nodiscard]] std::optional<double> binary64() const;
  /// The value less `nearest`, as a double that is never -0.
  [[nodiscard]] std::optional<double> remainder(double nearest) const;
  [[nodiscard]] bool binary(mpfr_ptr result, const BinaryFormat& format) const;

  /// For an estimate that is exact or finite. An exact value's ends are rounded outwards to `bits`.
  [[nodiscard]] Enclosure enclosure(slong bits) const;

 private:
  template <typename Rounder>
  auto decide(const Rounder& rounder, slong bits) const -> std::optional<decltype(rounder(Number()))>;

  const Estimate* estimate_;
  Float lower_, upper_;
};

}  // namespace paretosum::detail
