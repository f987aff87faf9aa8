#include "io/text/suggest.hpp"

#include <algorithm>
#include <vector>

#include "io/text/ascii.hpp"
#include "system/quoting.hpp"

namespace paretosum::io {
namespace {

/// Insertions, deletions, changes and swaps of neighbours, in any letter case.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  const auto same = [&](std::size_t i, std::size_t j) { return to_lower(a[i - 1]) == to_lower(b[j - 1]); };
  std::vector<std::vector<std::size_t>> edits(a.size() + 1, std::vector<std::size_t>(b.size() + 1));
  for (std::size_t i = 0; i <= a.size(); ++i) {
    for (std::size_t j = 0; j <= b.size(); ++j) {
      std::size_t& best = edits[i][j];
      best = std::max(i, j);
      if (i == 0 || j == 0) continue;
      best = std::min({edits[i - 1][j] + 1, edits[i][j - 1] + 1, edits[i - 1][j - 1] + (same(i, j) ? 0 : 1)});
      if (i > 1 && j > 1 && same(i, j - 1) && same(i - 1, j)) best = std::min(best, edits[i - 2][j - 2] + 1);
    }
  }
  return edits.back().back();
}

}  // namespace

std::string_view closest(std::string_view typed, std::span<const std::string_view> choices) {
  std::string_view best;
  std::size_t least = typed.size();
  for (const std::string_view choice : choices) {
    if (typed.size() > 2 * choice.size()) continue;
    const std::size_t distance = edit_distance(typed, choice);
    const bool abbreviates = typed.size() >= 3 && choice.starts_with(typed);
    const bool near = distance <= std::max<std::size_t>(1, std::max(typed.size(), choice.size()) / 3);
    if ((near || abbreviates) && distance < least) {
      best = choice;
      least = distance;
    }
  }
  return best;
}

std::string did_you_mean(std::string_view typed, std::span<const std::string_view> choices) {
  const std::string_view choice = closest(typed, choices);
  return choice.empty() ? "" : "; did you mean " + quote(choice) + "?";
}

}  // namespace paretosum::io
