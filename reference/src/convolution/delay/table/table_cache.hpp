#pragma once

#include <array>
#include <atomic>
#include <condition_variable>
#include <memory>
#include <mutex>
#include <optional>
#include <vector>

#include "convolution/delay/plan/plan.hpp"
#include "convolution/delay/table/table.hpp"

namespace paretosum::detail::delay {

/// The tables of one law, in bounded memory, for any number of threads. No lock is held while a table is
/// made or read.
class TableCache {
 public:
  /// The right to make a table. Other threads that need its cells wait until this ends.
  class Claim {
   public:
    Claim(TableCache& cache, const Plan& plan);
    Claim(const Claim&) = delete;
    Claim& operator=(const Claim&) = delete;
    ~Claim();

    /// False if this waited for another thread's table instead, which may serve.
    [[nodiscard]] bool is_granted() const { return granted_; }

   private:
    TableCache& cache_;
    const Plan& plan_;
    bool granted_ = false;
  };

  /// A value accurate to `bits`, if a table has one.
  [[nodiscard]] std::optional<Real> find(Primitive primitive, const Rational& t, slong bits,
                                         const Stop& stop) const;
  /// Whether `find` is likely to succeed.
  [[nodiscard]] bool may_have(Primitive primitive, const Rational& t, slong bits) const;

  /// Whether so many values were found that a curve seems to be wanted.
  [[nodiscard]] bool is_busy() const { return found_.load(std::memory_order_relaxed) >= values_of_a_curve; }

  void add(Primitive primitive, Table table, double seconds);
  /// Adds to, and returns, the estimated time of the tables made for a primitive since more bits were last
  /// asked of it: a table that was only too coarse says nothing of how many points are wanted.
  double spend(Primitive primitive, slong bits, double seconds);

 private:
  struct Entry {
    Primitive primitive;
    std::shared_ptr<const Table> table;
    double seconds;
  };
  struct Spending {
    slong bits = 0;
    double seconds = 0;
  };
  using Entries = std::vector<Entry>;

  static constexpr int values_of_a_curve = 40;

  [[nodiscard]] std::shared_ptr<const Entries> snapshot() const;

  mutable std::mutex mutex_;
  std::condition_variable claim_ended_;
  /// Dearest first. Replaced, never changed.
  std::shared_ptr<const Entries> entries_ = std::make_shared<Entries>();
  std::vector<const Plan*> claimed_;
  std::array<Spending, 4> spent_{};
  mutable std::atomic<int> found_ = 0;
};

}  // namespace paretosum::detail::delay
