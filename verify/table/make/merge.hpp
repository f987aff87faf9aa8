#pragma once

#include <string>
#include <vector>

#include "paretosum/stop.hpp"

namespace paretosum::table {

/// Joins all the shards of one table, given in any order, and their manifests. Throws InputError, and writes
/// nothing, if a shard is missing, doubled, from another table or changed since it was made.
void merge_shards(const std::vector<std::string>& paths, const std::string& output, const Stop& stop = {});

}  // namespace paretosum::table
