#pragma once

#include <algorithm>
#include <vector>

namespace paretosum::gate {

/// Keeps `leaders` as the first `most` of the items offered, in the order of `precedes`. Ties stay in order.
template <class Item, class Precedes>
void offer(std::vector<Item>& leaders, const Item& item, std::size_t most, Precedes precedes) {
  const auto position = std::upper_bound(leaders.begin(), leaders.end(), item, precedes);
  if (static_cast<std::size_t>(position - leaders.begin()) >= most) return;
  leaders.insert(position, item);
  if (leaders.size() > most) leaders.pop_back();
}

}  // namespace paretosum::gate
