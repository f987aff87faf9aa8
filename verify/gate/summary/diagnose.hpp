#pragma once

#include "gate/summary/report.hpp"
#include "gate/verdict/judge.hpp"

namespace paretosum::gate {

/// Looks for known mistakes in any number of findings (docs/reference/gate.md, "Diagnoses").
class Diagnostician {
 public:
  explicit Diagnostician(const FloatFormat& format) : format_(format) {}

  void add(const Finding& finding);
  std::vector<Diagnosis> diagnoses(batch::EvaluatorCache& evaluators, const Work& work) const;

 private:
  using Sample = std::vector<std::pair<std::uint64_t, Finding>>;

  /// How the values were printed.
  struct Printing {
    int most_digits = 0;
    std::int64_t finest_place = std::numeric_limits<std::int64_t>::max();
    /// Among the values that reach the finest place.
    int fewest_digits_there = 0, most_digits_there = 0;

    void add(const Finding& finding);
    [[nodiscard]] bool has_fixed_places() const;
    /// The power of ten to which this value was rounded, if that can be told.
    [[nodiscard]] std::optional<std::int64_t> rounded_at(const Finding& finding) const;
  };

  /// Small values of sf and logsf.
  struct SmallTails {
    std::uint64_t failed = 0, zeros = 0, multiples = 0;
    bool has_finer_value = false;
  };

  void add_small_tail(const Finding& finding);
  [[nodiscard]] std::optional<Diagnosis> too_few_digits() const;
  [[nodiscard]] std::optional<Diagnosis> one_minus_cdf(bool rounding_explains_zeros) const;

  FloatFormat format_;
  Sample failed_, passed_;
  Printing printing_;
  SmallTails tails_;
};

}  // namespace paretosum::gate
