#include "paretosum/version.hpp"

#include "ball/flint.hpp"

namespace paretosum {

Versions versions() {
  const std::string flint = &flint_version[0];
#if __FLINT_RELEASE >= 30000
  const std::string& arb = flint;
#else
  const std::string arb = arb_version;
#endif
  return {PARETOSUM_VERSION, flint, arb, mpfr_get_version(), gmp_version};
}

}  // namespace paretosum
