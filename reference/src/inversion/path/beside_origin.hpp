#pragma once

#include "inversion/path/integrand.hpp"

namespace paretosum::detail::inversion {

/// For the unbounded model: the imaginary part of the integral along the cut, from 0 to -x. It is narrow
/// only for a small x, and then has about `bits`.
Real integral_beside_origin(Integrand& integrand, const Real& x, slong bits);

}  // namespace paretosum::detail::inversion
