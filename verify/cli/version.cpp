#include "cli/version.hpp"

#include <fmt/core.h>

#include "ball/flint.hpp"

namespace paretosum::cli {

std::string version_text() {
  const char* const flint = flint_version;
#if __FLINT_RELEASE >= 30000
  const std::string arb = fmt::format("{} (part of FLINT)", flint);
#else
  const std::string arb = arb_version;
#endif
  return fmt::format("paretosum {}\nFLINT {}\nArb {}\nMPFR {}\nGMP {}\n", PARETOSUM_PROGRAM_VERSION, flint,
                     arb, mpfr_get_version(), gmp_version);
}

}  // namespace paretosum::cli
