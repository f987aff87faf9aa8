#pragma once

#include <sstream>

#include "paretosum/parameters.hpp"

namespace paretosum::testing {

inline Law law_of(const char* model, const char* n, const char* alpha, const char* tau, const char* mu = "0",
                  const char* beta = "1") {
  return parse_law({model, n, alpha, beta, mu, tau});
}

/// From `model=censored count=poisson count_mean=5` and so on.
inline Law law_from(const std::string& text) {
  LawCells cells;
  std::istringstream words(text);
  for (std::string word; words >> word;) {
    for (const ParameterInfo& entry : parameters()) {
      if (word.starts_with(std::string(entry.name) + "="))
        cells[entry.id] = word.substr(entry.name.size() + 1);
    }
  }
  return make_law(cells);
}

inline Law paper_law(const char* model = "censored") { return law_of(model, "10", "0.9", "10"); }

inline Rational exactly(const char* text) { return parse_number(text).rational(); }

}  // namespace paretosum::testing
