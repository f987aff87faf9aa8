#pragma once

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

}  // namespace paretosum::batch
