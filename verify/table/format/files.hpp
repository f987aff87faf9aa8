#pragma once

#include <unistd.h>

#include <string>
#include <string_view>
#include <vector>

#include "system/paths.hpp"
#include "system/source.hpp"

namespace paretosum::table {

/// In lower case, with its dot; or empty.
inline std::string extension_of(const std::string& path) {
  const std::size_t dot = path.find_last_of("./");
  std::string extension = dot != std::string::npos && path[dot] == '.' ? path.substr(dot) : "";
  for (char& c : extension) {
    if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
  }
  return extension;
}

inline bool file_exists(const std::string& path) { return ::access(path.c_str(), F_OK) == 0; }

/// Gives a file's bytes to `take`, piece by piece. Throws InputError.
template <class Take>
void read_in_pieces(const std::string& path, const Stop& stop, const Take& take) {
  const auto source = io::open_file(path, stop);
  std::vector<char> buffer(std::size_t{1} << 16U);
  while (const std::size_t size = source->read(buffer)) {
    stop.check();
    take(std::string_view(buffer.data(), size));
  }
}

}  // namespace paretosum::table
