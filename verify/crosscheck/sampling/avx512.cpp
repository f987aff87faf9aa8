#include <immintrin.h>
#include <sleef.h>

#include "crosscheck/sampling/loops.hpp"

namespace paretosum::crosscheck {
namespace {

struct Avx512Math {
  static void log(Lanes& x) {
    for (std::size_t i = 0; i < lanes; i += 8) {
      _mm512_storeu_pd(&x[i], Sleef_logd8_u35avx512f(_mm512_loadu_pd(&x[i])));
    }
  }
  static void exp(Lanes& x) {
    for (std::size_t i = 0; i < lanes; i += 8) {
      _mm512_storeu_pd(&x[i], Sleef_expd8_u10avx512f(_mm512_loadu_pd(&x[i])));
    }
  }
};

}  // namespace

constinit const Kernel avx512_kernel{Loops<Avx512Math>::add_terms, Loops<Avx512Math>::count_below};

}  // namespace paretosum::crosscheck
