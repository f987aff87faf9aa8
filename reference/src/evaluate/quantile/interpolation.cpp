#include "evaluate/quantile/interpolation.hpp"

namespace paretosum::detail {

std::optional<InterpolatedRoot> interpolate_root(const std::vector<InterpolationNode>& nodes) {
  if (nodes.size() < 2) return std::nullopt;
  std::optional<InterpolatedRoot> root;
  // differences[j] is the divided difference of x over the nodes from j to the latest.
  std::vector<Real> differences;
  differences.reserve(nodes.size());
  differences.push_back(nodes.front().x);
  Real weight(1, 2_bits);
  Real previous;
  for (std::size_t k = 1; k < nodes.size(); ++k) {
    differences.push_back(nodes[k].x);
    for (std::size_t j = k; j-- > 0;) {
      differences[j] -= differences[j + 1];
      differences[j] /= nodes[j].y - nodes[k].y;
    }
    weight *= -nodes[k - 1].y;
    Real term = differences.front() * weight;
    if (!term.is_finite() || term.accurate_bits() < 1) break;
    if (root && arf_cmpabs(arb_midref(term.get()), arb_midref(previous.get())) >= 0) break;
    if (!root) root = {nodes.front().x, differences.front().log2_estimate()};
    root->x += term;
    previous = std::move(term);
  }
  return root;
}

}  // namespace paretosum::detail
