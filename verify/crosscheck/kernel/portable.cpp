#include <cmath>

#include "crosscheck/kernel/add_terms.hpp"

namespace paretosum::crosscheck {
namespace {

struct PortableMath {
  static void log(Lanes& x) {
    for (double& lane : x) lane = std::log(lane);
  }
  static void exp(Lanes& x) {
    for (double& lane : x) lane = std::exp(lane);
  }
};

}  // namespace

void add_terms_portable(const TermRecipe& recipe, const TermRange& range, Sums& sums) {
  TermAdder<PortableMath>::add_terms(recipe, range, sums);
}

}  // namespace paretosum::crosscheck
