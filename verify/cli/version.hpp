#pragma once

#include <string>

namespace paretosum::cli {

/// Our version and those of the libraries in use, one to a line.
std::string version_text();

}  // namespace paretosum::cli
