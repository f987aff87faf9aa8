#include <immintrin.h>
#include <sleef.h>

#include "crosscheck/sampling/loops.hpp"

namespace paretosum::crosscheck {
namespace {

struct Avx2Math {
  static void log(Lanes& x) {
    for (std::size_t i = 0; i < lanes; i += 4) {
      _mm256_storeu_pd(&x[i], Sleef_logd4_u35avx2(_mm256_loadu_pd(&x[i])));
    }
  }
  static void exp(Lanes& x) {
    for (std::size_t i = 0; i < lanes; i += 4) {
      _mm256_storeu_pd(&x[i], Sleef_expd4_u10avx2(_mm256_loadu_pd(&x[i])));
    }
  }
};

}  // namespace

constinit const Kernel avx2_kernel{Loops<Avx2Math>::add_terms, Loops<Avx2Math>::count_below};

}  // namespace paretosum::crosscheck
