#include "io/cases/reading.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "system/quoting.hpp"

namespace paretosum::io {

std::vector<std::string> in_words(const Reading& reading) {
  std::vector<std::string> used;
  used.reserve(reading.used.size());
  for (const auto& [heading, meaning] : reading.used) {
    used.push_back(
        heading == meaning ? heading : (heading.empty() ? "each number" : quote(heading)) + " as " + meaning);
  }
  std::vector<std::string> ignored(reading.ignored.size());
  std::ranges::transform(reading.ignored, ignored.begin(), quote);
  if (used.empty()) used.emplace_back("no column");
  if (ignored.empty()) ignored.emplace_back("no column");
  std::vector<std::string> sentences{fmt::format(
      "From {}: used {}; ignored {}; skipped {} line{}.", printable(reading.file), fmt::join(used, ", "),
      fmt::join(ignored, ", "), reading.skipped_lines, reading.skipped_lines == 1 ? "" : "s")};
  sentences.insert(sentences.end(), reading.notes.begin(), reading.notes.end());
  return sentences;
}

void require_chosen_columns(const ReadOptions& options, std::span<const Reading> readings) {
  for (const std::string& choice : options.columns) {
    const auto lacks = [&](const Reading& reading) {
      return std::ranges::count(reading.absent_choices, choice) > 0;
    };
    if (std::ranges::all_of(readings, lacks))
      throw InputError("--column " + quote(choice) + ": no file has such a column");
  }
}

}  // namespace paretosum::io
