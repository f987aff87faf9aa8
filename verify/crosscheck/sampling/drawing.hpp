#pragma once

#include <cstdint>
#include <optional>

#include "crosscheck/sampling/count_sampler.hpp"

namespace paretosum::crosscheck {

/// The first `size` sums of the stream that `seed` names, whatever the number of threads.
struct Sample {
  std::uint64_t size = 0;
  std::uint64_t seed = 1;
  unsigned threads = 1;
  Stop stop{};

  [[nodiscard]] std::uint64_t blocks() const { return (size + lanes - 1) / lanes; }
};

/// About a millisecond of work: so often do threads take new work, and look for a Stop.
inline constexpr std::uint64_t terms_between_pauses = 4096;

/// Gives each sum of a sample its terms: docs/proofs/simulation.md, "The stream".
class Drawing {
 public:
  Drawing(const Count& count, const Kernel& kernel, const TermRecipe& recipe, const Sample& sample);

  /// Lanes past the sample's end have a `rest` of NaN.
  [[nodiscard]] Sums block(std::uint64_t number) const;

 private:
  [[nodiscard]] Sums long_sums(std::uint64_t block) const;
  [[nodiscard]] Sums random_sums(std::uint64_t block) const;

  std::uint64_t n_;
  std::optional<CountSampler> random_count_;
  Kernel kernel_;
  TermRecipe recipe_;
  Sample sample_;
};

}  // namespace paretosum::crosscheck
