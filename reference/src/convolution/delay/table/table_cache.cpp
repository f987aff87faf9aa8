#include "convolution/delay/table/table_cache.hpp"

#include <algorithm>
#include <chrono>

namespace paretosum::detail::delay {
namespace {

constexpr std::size_t most_tables = 48;
constexpr std::size_t most_cached_bytes = std::size_t{128} << 20U;

bool are_complements(Primitive a, Primitive b) {
  return (a == Primitive::cdf && b == Primitive::sf) || (a == Primitive::sf && b == Primitive::cdf);
}

}  // namespace

TableCache::Claim::Claim(TableCache& cache, const Plan& plan) : cache_(cache), plan_(plan) {
  std::unique_lock lock(cache.mutex_);
  granted_ = std::none_of(cache.claimed_.begin(), cache.claimed_.end(), [&](const Plan* other) {
    return other->primitive == plan.primitive && other->first_cell <= plan.first_cell &&
           other->last_cell >= plan.last_cell;
  });
  if (granted_) {
    cache.claimed_.push_back(&plan);
  } else {
    cache.claim_ended_.wait_for(lock,
                                std::chrono::milliseconds(5));  // briefly: the caller has a Stop to check
  }
}

TableCache::Claim::~Claim() {
  if (!granted_) return;
  const std::lock_guard lock(cache_.mutex_);
  std::erase(cache_.claimed_, &plan_);
  cache_.claim_ended_.notify_all();
}

std::shared_ptr<const TableCache::Entries> TableCache::snapshot() const {
  const std::lock_guard lock(mutex_);
  return entries_;
}

std::optional<Real> TableCache::find(Primitive primitive, const Rational& t, slong bits,
                                     const Stop& stop) const {
  const auto entries = snapshot();
  for (const bool complement : {false, true}) {
    for (const Entry& entry : *entries) {
      const bool serves =
          complement ? are_complements(entry.primitive, primitive) : entry.primitive == primitive;
      std::optional<Real> value = serves ? entry.table->read(t, bits, stop) : std::nullopt;
      if (!value) continue;
      if (complement) value = 1 - *value;
      if (value->accurate_bits() < bits) continue;
      if (!is_busy()) found_.fetch_add(1, std::memory_order_relaxed);
      return value;
    }
  }
  return std::nullopt;
}

bool TableCache::may_have(Primitive primitive, const Rational& t, slong bits) const {
  const auto entries = snapshot();
  return std::any_of(entries->begin(), entries->end(), [&](const Entry& entry) {
    return (entry.primitive == primitive || are_complements(entry.primitive, primitive)) &&
           entry.table->may_reach(t, bits);
  });
}

void TableCache::add(Primitive primitive, Table table, double seconds) {
  const Entry added{primitive, std::make_shared<const Table>(std::move(table)), seconds};
  const std::lock_guard lock(mutex_);

  // The new table stays, with the dearest of the others that fit. Their worth fades, so that none stays for
  // ever.
  constexpr double fading = 0.98;
  Entries kept;
  std::size_t bytes = added.table->bytes();
  for (const Entry& entry : *entries_) {
    if (kept.size() + 1 == most_tables || bytes + entry.table->bytes() > most_cached_bytes) continue;
    bytes += entry.table->bytes();
    kept.push_back({entry.primitive, entry.table, entry.seconds * fading});
  }
  kept.insert(
      std::find_if(kept.begin(), kept.end(), [&](const Entry& entry) { return entry.seconds < seconds; }),
      added);
  entries_ = std::make_shared<const Entries>(std::move(kept));
}

double TableCache::spend(Primitive primitive, slong bits, double seconds) {
  const std::lock_guard lock(mutex_);
  Spending& spent = spent_.at(static_cast<std::size_t>(primitive));
  if (bits > spent.bits) spent = {bits, 0};
  return spent.seconds += seconds;
}

}  // namespace paretosum::detail::delay
