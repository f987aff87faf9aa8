#pragma once

// The one table of quantities. Options, columns, specs and messages all follow it.

#include <span>
#include <string_view>

#include "paretosum/names.hpp"

namespace paretosum {

struct QuantityInfo {
  /// What x is. A moment has none, and ignores the x that it is given.
  enum class Argument { point, probability, frequency, none };

  Quantity id{};
  std::string_view name{};
  Argument argument = Argument::point;
  /// The quantity of which this is the logarithm, or else itself.
  Quantity base{};
  /// Other names, between spaces, in lower case and without punctuation.
  std::string_view aliases{};
  /// A name in which the case of the letters matters, such as `F(x)`.
  std::string_view symbol{};

  [[nodiscard]] bool is_logarithm() const { return base != id; }
};

/// In the order of Quantity.
std::span<const QuantityInfo> quantities();
const QuantityInfo& info(Quantity quantity);

inline bool is_moment(Quantity quantity) { return info(quantity).argument == QuantityInfo::Argument::none; }

}  // namespace paretosum
