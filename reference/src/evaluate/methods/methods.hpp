#pragma once

#include <atomic>
#include <cstdint>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <string>

#include "convolution/convolution.hpp"
#include "evaluate/methods/guess.hpp"
#include "evaluate/methods/seam.hpp"
#include "inversion/inversion.hpp"
#include "law/support.hpp"

namespace paretosum::detail {

/// One method could not reach a value. Another may.
class Refusal : public NotCertified {
 public:
  Refusal(Method method, const std::string& why) : NotCertified(why), method_(method) {}
  [[nodiscard]] Method method() const { return method_; }

 private:
  Method method_;
};

/// One value of a standard law.
struct Query {
  Primitive primitive = Primitive::cdf;
  Rational t;
  slong bits = 2;
};

/// Made by the first thread that needs it.
template <typename T>
class Lazy {
 public:
  template <typename... Arguments>
  const T& get(const Arguments&... arguments) const {
    if (const T* made = made_.load(std::memory_order_acquire)) return *made;
    const std::scoped_lock lock(mutex_);
    if (!value_) made_.store(&value_.emplace(arguments...), std::memory_order_release);
    return *value_;
  }

 private:
  mutable std::mutex mutex_;
  mutable std::optional<T> value_;
  mutable std::atomic<const T*> made_ = nullptr;
};

/// A sum as the quantities see it: its support, a guess at its quantiles, and enclosures by each method.
/// Thread-safe.
class Methods {
 public:
  Methods(StandardLaw law, Interceptor interceptor);

  /// For the closed forms of law/ and for the checks.
  [[nodiscard]] const StandardLaw& law() const { return law_; }
  [[nodiscard]] const Support& support() const { return support_; }
  [[nodiscard]] const Guess& guess() const { return guess_.get(law_, support_); }

  /// A ball by `method`, for t between 0 and the top, whose accuracy is within 2 bits of the query's.
  /// Throws Refusal.
  [[nodiscard]] Real enclose(Method method, const Query& query, const Stop& stop) const;

  /// The same by inversion, at any t, for a sum of n - 1, n or n + 1 terms.
  [[nodiscard]] Real invert(std::uint64_t terms, const Query& query, const Stop& stop) const;

  /// Checks to `bits` that inversion's cdf and sf in the body, each from its own contour, add up to 1. Throws
  /// Disagreement, and Refusal. See "The total check" in docs/proofs/evaluation.md.
  void check_total(slong bits, const Stop& stop) const;

  struct Costs {
    double inversion, convolution;
  };
  /// For a value that takes `calls` such queries, and for as many more values as are likely to follow.
  [[nodiscard]] Costs costs(const Query& query, std::uint64_t calls) const;
  [[nodiscard]] bool convolution_is_routine(const Query& query) const {
    return convolution_.get(law_).is_routine(query.primitive, query.t, query.bits);
  }
  void expect_points(std::uint64_t count) const { expected_.store(count, std::memory_order_relaxed); }

  /// For a law without a mean: one that has a mean, and is the same up to t. Its terms are censored above t.
  [[nodiscard]] std::shared_ptr<const Methods> stand_in_up_to(const Rational& t) const;
  [[nodiscard]] bool is_stand_in() const { return is_stand_in_; }

 private:
  template <typename Compute>
  Real run(MethodCall call, const Stop& stop, const Compute& compute) const;

  StandardLaw law_;
  Support support_;
  Interceptor interceptor_;
  bool is_stand_in_ = false;
  Lazy<Convolution> convolution_;
  Lazy<Inversion> inversion_, one_fewer_, one_more_;
  Lazy<Guess> guess_;
  mutable std::atomic<std::uint64_t> expected_ = 1, seen_ = 0;
  mutable std::atomic<slong> total_checked_bits_ = 0;
  mutable std::mutex stand_ins_mutex_;
  mutable std::map<slong, std::shared_ptr<const Methods>> stand_ins_;
};

}  // namespace paretosum::detail
