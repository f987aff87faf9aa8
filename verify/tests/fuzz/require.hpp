#pragma once

#include <cstdio>
#include <cstdlib>

/// libFuzzer saves the input on an abort.
inline void require(bool holds, const char* property) {
  if (holds) return;
  std::fprintf(stderr, "does not hold: %s\n", property);
  std::abort();
}
