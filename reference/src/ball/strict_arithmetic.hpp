#pragma once

#if defined(__FAST_MATH__) || (defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__)
#error "paretosum's own sources need IEEE arithmetic: compile them without -ffast-math. A caller may use it."
#endif
