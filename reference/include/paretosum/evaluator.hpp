#pragma once

#include <memory>
#include <string>

#include "paretosum/binary_format.hpp"
#include "paretosum/enclosure.hpp"
#include "paretosum/law.hpp"
#include "paretosum/stop.hpp"

namespace paretosum {

namespace detail {
struct Seam;
}

struct Request {
  int digits = 30;
  Method method = Method::automatic;
  /// Also certify Value::remainder.
  bool remainder = false;
  Stop stop{};
};

/// Each rounding is correct, with ties to even, so none depends on the method or on the enclosure.
struct Value {
  /// To the digits asked, as `7.99906e-01`; or `0`, `inf`, `-inf`; `nan` for an undefined moment.
  std::string decimal{};
  double binary64 = 0;
  /// The true value less `binary64`, as a double. 0 unless requested.
  double remainder = 0;
  Enclosure enclosure{};
};

/// An exact number, such as a knot, rounded as `request` asks.
Value rounded(const Number& number, const Request& request = {});

/// Proved values of one law. It keeps its set-up between calls; copies share that set-up, and any number
/// of threads may use it at once. Calls throw InputError for a point that is not allowed, and NotCertified.
class Evaluator {
 public:
  explicit Evaluator(Law law);

  [[nodiscard]] const Law& law() const;

  /// An enclosure that is exact, or whose width is at most 2^-bits of the value's size.
  [[nodiscard]] Enclosure enclose(Quantity quantity, const Number& x, long bits,
                                  Method method = Method::automatic, const Stop& stop = {}) const;

  [[nodiscard]] Value evaluate(Quantity quantity, const Number& x, const Request& request = {}) const;

  /// Sets `result`, and its precision, to the value correctly rounded to `format`; NaN if undefined.
  Certificate round(mpfr_ptr result, const BinaryFormat& format, Quantity quantity, const Number& x,
                    Method method = Method::automatic, const Stop& stop = {}) const;

  /// A hint that about `count` calls follow, so that `automatic` may choose a dearer set-up.
  void expect_points(std::uint64_t count) const;

 private:
  friend struct detail::Seam;
  struct State;
  std::shared_ptr<State> state_;
};

}  // namespace paretosum
