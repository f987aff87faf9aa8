#pragma once

#include <functional>

#include "table/make/calculator.hpp"
#include "table/make/shard.hpp"
#include "table/spec/spec.hpp"

namespace paretosum::table {

/// Whether choosing the points takes any quantiles.
bool needs_probes(const Spec& spec);

/// Gives `take` the rows of one shard of a spec, in order, some hundreds of laws at a time. In between,
/// `calculator` finds the quantiles that place the next points.
void expand_spec(const Spec& spec, const Shard& shard, Calculator& calculator,
                 const std::function<void(const JobSource&)>& take);

}  // namespace paretosum::table
