#pragma once

#include <string>

#include "convolution/lattice/table.hpp"
#include "support/laws.hpp"

namespace paretosum::detail::lattice {

inline StandardLaw standard_law_of(const std::string& text) {
  return standardised(make_law(testing::cells_from(text)));
}
inline Rational number(const std::string& text) { return parse_number(text).rational(); }

}  // namespace paretosum::detail::lattice
