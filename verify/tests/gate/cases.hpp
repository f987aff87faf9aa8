#pragma once

#include "batch/golden_row.hpp"
#include "io/cases/case.hpp"

namespace paretosum::gate {

/// `law` has the cells of format 1, between commas.
inline io::Case cdf_case(std::string_view law, const std::string& x, Inputs inputs = Inputs::binary64) {
  const auto cells = std::make_shared<const LawCells>(batch::take_law(law, 1));
  return {std::make_shared<const Law>(make_law(*cells, inputs)),
          Quantity::cdf,
          parse_input(x, inputs),
          inputs,
          cells,
          x};
}

}  // namespace paretosum::gate
