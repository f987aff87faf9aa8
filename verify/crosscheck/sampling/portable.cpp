#include <cmath>

#include "crosscheck/sampling/loops.hpp"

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

constinit const Kernel portable_kernel{Loops<PortableMath>::add_terms, Loops<PortableMath>::count_below};

}  // namespace paretosum::crosscheck
