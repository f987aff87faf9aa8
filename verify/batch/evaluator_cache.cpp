#include "batch/evaluator_cache.hpp"

#include <algorithm>

namespace paretosum::batch {
namespace {

constexpr std::uint64_t lightest_law = 1024;
constexpr std::uint64_t weight_budget = 16 * lightest_law;

void mix_into(std::size_t& hash, std::size_t word) {
  hash = (hash ^ word) * 0x9e3779b97f4a7c15U;
  hash ^= hash >> 32U;
}

void mix_into(std::size_t& hash, const Rational& value) {
  for (const mpz_srcptr part : {value.get_num_mpz_t(), value.get_den_mpz_t()}) {
    for (mp_size_t i = 0; i < static_cast<mp_size_t>(mpz_size(part)); ++i) {
      mix_into(hash, mpz_getlimbn(part, i));
    }
  }
}

}  // namespace

std::size_t ByLaw::operator()(const Law* law) const {
  auto hash = static_cast<std::size_t>(law->model());
  for (const Rational* value :
       {&law->count().size(), &law->count().rate(), &law->alpha(), &law->beta(), &law->mu()}) {
    mix_into(hash, *value);
  }
  if (law->is_bounded()) mix_into(hash, law->tau().rational());
  if (law->deductible()) mix_into(hash, *law->deductible());
  return hash;
}

std::uint64_t EvaluatorCache::weight(const Law& law) const {
  // Convolution's set-up, the larger one, has about n^2 polynomials of about digits^2 bytes each.
  // Under a random count it reaches some way past the mean.
  const double terms = law.count().mean().get_d() + (law.count().is_fixed() ? 0 : 32);
  const std::uint64_t size = static_cast<std::uint64_t>(std::min(terms, 256.0)) * std::max(digits_, 30) / 30;
  return std::clamp(size * size, lightest_law, weight_budget / 2);
}

Evaluator EvaluatorCache::get(const Law& law) {
  const std::lock_guard lock(mutex_);
  if (const auto found = index_.find(&law); found != index_.end()) {
    newest_first_.splice(newest_first_.begin(), newest_first_, found->second);
    return newest_first_.front();
  }
  newest_first_.emplace_front(law);
  index_.emplace(&newest_first_.front().law(), newest_first_.begin());
  total_weight_ += weight(law);
  while (total_weight_ > weight_budget) {
    const Law& oldest = newest_first_.back().law();
    total_weight_ -= weight(oldest);
    index_.erase(&oldest);
    newest_first_.pop_back();
  }
  return newest_first_.front();
}

}  // namespace paretosum::batch
