#pragma once

#include "paretosum/law.hpp"

namespace paretosum::testing {

inline Law law_of(const char* model, const char* n, const char* alpha, const char* tau, const char* mu = "0",
                  const char* beta = "1") {
  return parse_law({model, n, alpha, beta, mu, tau});
}

inline Law paper_law(const char* model = "censored") { return law_of(model, "10", "0.9", "10"); }

inline Rational exactly(const char* text) { return parse_number(text).rational(); }

}  // namespace paretosum::testing
