#pragma once

#include <sstream>
#include <string>
#include <utility>

#include "paretosum/parameters.hpp"

namespace paretosum::testing {

/// From "model n alpha beta mu tau", where the last may be left out, and then words such as "deductible=2".
/// In place of n may stand "poisson:MEAN", "binomial:SIZE:PROB" or "negative-binomial:SIZE:PROB".
inline LawCells cells_from(const std::string& text) {
  std::istringstream words(text);
  LawCells cells;
  std::size_t place = 0;
  for (std::string word; words >> word;) {
    const std::size_t equals = word.find('=');
    if (equals == std::string::npos) cells[parameters()[place++].id] = word;
    for (const ParameterInfo& parameter : parameters()) {
      if (equals != std::string::npos && word.substr(0, equals) == parameter.name)
        cells[parameter.id] = word.substr(equals + 1);
    }
  }
  if (cells[Parameter::n].find(':') == std::string::npos) return cells;
  std::istringstream count(std::exchange(cells[Parameter::n], ""));
  std::getline(count, cells[Parameter::count], ':');
  std::getline(count,
               cells[cells[Parameter::count] == "poisson" ? Parameter::count_mean : Parameter::count_size],
               ':');
  if (!count.eof()) std::getline(count, cells[Parameter::count_prob]);
  return cells;
}

}  // namespace paretosum::testing
