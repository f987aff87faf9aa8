#pragma once

#include <string>

#include "paretosum/describe.hpp"

namespace paretosum::report {

std::string description_text(const Law& law, const Description& description);
std::string description_json(const Law& law, const Description& description, int digits);

}  // namespace paretosum::report
