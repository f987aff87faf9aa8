#pragma once

#include <algorithm>
#include <array>
#include <string_view>

namespace paretosum::gate {

/// The first N fields of a line that we wrote ourselves. Those that it lacks are empty.
template <std::size_t N>
std::array<std::string_view, N> split_fields(std::string_view line, char separator) {
  std::array<std::string_view, N> fields{};
  for (std::string_view& field : fields) {
    field = line.substr(0, line.find(separator));
    line.remove_prefix(std::min(line.size(), field.size() + 1));
  }
  return fields;
}

}  // namespace paretosum::gate
