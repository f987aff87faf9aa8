#pragma once

#include <array>
#include <optional>
#include <string_view>
#include <vector>

#include "io/cases/reader.hpp"
#include "io/cases/record.hpp"

namespace paretosum::io {

/// Which field of a record holds what.
struct Layout {
  struct QuantityField {
    std::string_view quantity;
    std::size_t field;
  };

  std::array<std::optional<std::size_t>, column_count> fields{};
  /// Only for a wide file. In the order of Quantity, so that the order of columns changes no report.
  std::vector<QuantityField> quantities{};

  std::optional<std::size_t>& operator[](Column column) {
    return fields.at(static_cast<std::size_t>(column));
  }
  const std::optional<std::size_t>& operator[](Column column) const {
    return fields.at(static_cast<std::size_t>(column));
  }
};

/// Throws InputError where two columns mean the same, or one that `contents` needs is missing.
Layout make_layout(const Header& header, Contents contents);

}  // namespace paretosum::io
