#pragma once

#include "batch/old_names.hpp"

#include <array>
#include <cstdint>
#include <string>
#include <string_view>

namespace paretosum::batch {

/// `1 row`, `12,345 rows`.
inline std::string counted(std::uint64_t count, std::string_view noun) {
  std::string text = std::to_string(count);
  for (std::size_t at = text.size(); at > 3; at -= 3) text.insert(at - 3, 1, ',');
  return text.append(" ").append(noun).append(count == 1 ? "" : "s");
}

/// The first N cells of a line that we wrote ourselves, which has no quotes. Missing cells are empty.
template <std::size_t N>
std::array<std::string_view, N> cells_of(std::string_view line) {
  std::array<std::string_view, N> cells;
  for (std::string_view& cell : cells) {
    cell = line.substr(0, line.find(','));
    line.remove_prefix(cell.size() + (cell.size() < line.size() ? 1 : 0));
  }
  return cells;
}

}  // namespace paretosum::batch
