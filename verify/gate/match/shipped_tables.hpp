#pragma once

#include <string>

namespace paretosum::gate {

/// `name` itself if it is a file or `-`, and otherwise the path of the shipped table of that name.
/// Throws an InputError that lists the shipped tables.
std::string find_table(const std::string& name);

}  // namespace paretosum::gate
