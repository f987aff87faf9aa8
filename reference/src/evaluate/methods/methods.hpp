#pragma once

#include <atomic>
#include <cstdint>
#include <mutex>
#include <optional>
#include <string>

#include "convolution/convolution.hpp"
#include "evaluate/methods/seam.hpp"
#include "evaluate/quantile/guess.hpp"
#include "inversion/inversion.hpp"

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

/// The two methods for one law, and the inversions of its neighbours for the step check. Thread-safe.
class Methods {
 public:
  Methods(const StandardLaw& law, Interceptor interceptor);

  [[nodiscard]] const StandardLaw& law() const { return law_; }
  [[nodiscard]] const Guess& guess() const;

  /// A ball by `method`, for 0 < t < nL, whose accuracy is within 2 bits of the query's. Throws Refusal.
  [[nodiscard]] Real enclose(Method method, const Query& query, const Stop& stop) const;

  /// The same by inversion, at any t, for a sum of n - 1, n or n + 1 terms.
  [[nodiscard]] Real invert(std::uint64_t terms, const Query& query, const Stop& stop) const;

  struct Costs {
    double inversion, convolution;
  };
  /// For a value that takes `calls` such queries, and for as many more values as are likely to follow.
  [[nodiscard]] Costs costs(const Query& query, std::uint64_t calls) const;
  [[nodiscard]] bool convolution_is_routine(const Query& query) const {
    return convolution_.is_routine(query.primitive, query.t, query.bits);
  }
  void expect_points(std::uint64_t count) const { expected_.store(count, std::memory_order_relaxed); }

 private:
  template <typename Engine>
  Real run(const Engine& engine, MethodCall call, const Rational& t, const Stop& stop) const;

  StandardLaw law_;
  Interceptor interceptor_;
  Convolution convolution_;
  Inversion inversion_, one_fewer_, one_more_;
  mutable std::once_flag guessed_;
  mutable std::optional<Guess> guess_;
  mutable std::atomic<std::uint64_t> expected_ = 1, seen_ = 0;
};

}  // namespace paretosum::detail
