#pragma once

#include <vector>

#include "inversion/lomax/transform.hpp"

namespace paretosum::detail::inversion {

/// The transform at a run of close points, to about `bits`: each from the one before, where that is cheaper.
std::vector<Complex> lomax_at_run(LomaxTransform& lomax, const std::vector<Complex>& points, slong bits);

}  // namespace paretosum::detail::inversion
