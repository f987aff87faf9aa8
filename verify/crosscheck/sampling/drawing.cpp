#include "crosscheck/sampling/drawing.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include "batch/parallel.hpp"

namespace paretosum::crosscheck {

Drawing::Drawing(const Count& count, const Kernel& kernel, const TermRecipe& recipe, const Sample& sample)
    : n_(count.least()), kernel_(kernel), recipe_(recipe), sample_(sample) {
  if (!count.is_fixed()) random_count_.emplace(count, sample.stop);
}

Sums Drawing::block(std::uint64_t number) const {
  Sums sums;
  if (random_count_) {
    sums = random_sums(number);
  } else if (n_ > terms_between_pauses) {
    sums = long_sums(number);
  } else {
    kernel_.add_terms(recipe_, {sample_.seed, number, 0, n_}, sums);
  }
  if (!random_count_) sums.terms.fill(static_cast<double>(n_));
  for (std::uint64_t spare = sample_.size - number * lanes; spare < lanes; ++spare) sums.rest[spare] = NAN;
  return sums;
}

/// A large n leaves few blocks, so the spare threads share the terms of each.
Sums Drawing::long_sums(std::uint64_t block) const {
  constexpr std::size_t part_count =
      16;  // fixed, so that the order of additions does not depend on the threads
  const auto threads = static_cast<unsigned>(sample_.threads / sample_.blocks());
  std::vector<Sums> parts(part_count);
  batch::parallel_for(part_count, std::max(threads, 1U), [&](std::uint64_t part) {
    const std::uint64_t end = n_ * (part + 1) / part_count;
    for (std::uint64_t first = n_ * part / part_count; first < end; first += terms_between_pauses) {
      sample_.stop.check();
      kernel_.add_terms(recipe_, {sample_.seed, block, first, std::min(end, first + terms_between_pauses)},
                        parts[part]);
    }
  });
  Sums sums;
  for (const Sums& part : parts) {
    for (std::size_t i = 0; i < lanes; ++i) {
      sums.censored[i] += part.censored[i];
      sums.rest[i] += part.rest[i];
    }
  }
  return sums;
}

/// The sums take the block's terms in turn, so that no lane waits for the longest.
Sums Drawing::random_sums(std::uint64_t block) const {
  Sums sums{.terms = random_count_.value().draw(sample_.seed, block)};
  Sums pool;  // each lane holds `depth` terms
  std::uint64_t row = 0, depth = 0, taken = lanes;
  for (std::size_t i = 0; i < lanes && block * lanes + i < sample_.size; ++i) {
    for (auto left = static_cast<std::uint64_t>(sums.terms[i]); left > 0; left -= depth, ++taken) {
      if (taken == lanes) {
        depth = std::clamp<std::uint64_t>(left / lanes, 1, terms_between_pauses);
        if (depth == terms_between_pauses) sample_.stop.check();
        pool.censored = pool.rest = {};
        kernel_.add_terms(recipe_, {sample_.seed, block, row, row + depth}, pool);
        row += depth;
        taken = 0;
      }
      sums.censored[i] += pool.censored[taken];
      sums.rest[i] += pool.rest[taken];
    }
  }
  return sums;
}

}  // namespace paretosum::crosscheck
