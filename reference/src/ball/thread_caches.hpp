#pragma once

#include "ball/flint.hpp"

namespace paretosum::detail {

/// Has FLINT's and MPFR's caches for the calling thread freed when that thread ends.
inline void free_caches_at_thread_exit() {
  struct Cleanup {
    Cleanup() = default;
    Cleanup(const Cleanup&) = delete;
    Cleanup& operator=(const Cleanup&) = delete;
    ~Cleanup() { flint_cleanup(); }
  };
  thread_local const Cleanup cleanup;
}

}  // namespace paretosum::detail
