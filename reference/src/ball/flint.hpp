#pragma once

// The one place that includes FLINT. It declares its stdio, GMP and MPFR functions only after these.
// clang-format off
#include <cstdio>
#include <gmp.h>
#include <mpfr.h>
#include <flint/flint.h>
// clang-format on

#include "ball/strict_arithmetic.hpp"

#if !FLINT_USES_TLS
#error "paretosum needs a FLINT with thread-local storage, or its threads would share FLINT's caches"
#endif

#include <flint/fmpq.h>
#include <flint/fmpz.h>
#include <flint/fmpz_vec.h>

#if __FLINT_RELEASE >= 30000
#include <flint/acb.h>
#include <flint/acb_calc.h>
#include <flint/acb_hypgeom.h>
#include <flint/acb_poly.h>
#include <flint/arb.h>
#include <flint/arb_hypgeom.h>
#include <flint/arb_poly.h>
#include <flint/arf.h>
#include <flint/mag.h>
#else
#include <acb.h>
#include <acb_calc.h>
#include <acb_hypgeom.h>
#include <acb_poly.h>
#include <arb.h>
#include <arb_hypgeom.h>
#include <arb_poly.h>
#include <arf.h>
#include <mag.h>
#endif
