#pragma once

#include <string>

namespace paretosum {

/// Ours, and those of the libraries loaded at run time. From FLINT 3 on, Arb's version is FLINT's.
struct Versions {
  std::string paretosum, flint, arb, mpfr, gmp;
};

Versions versions();

}  // namespace paretosum
