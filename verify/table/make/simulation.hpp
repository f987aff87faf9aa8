#pragma once

#include "table/format/manifest.hpp"
#include "table/make/journal.hpp"

namespace paretosum::table {

/// Runs the Monte Carlo check of each law, or recalls it from the journal, and notes the result in its
/// record. Throws Disagreement if one fails.
void simulate_laws(Manifest& manifest, Method method, int threads, Journal& journal, const Stop& stop);

}  // namespace paretosum::table
