#include "gate/match/line_sorter.hpp"

#include <algorithm>
#include <functional>

namespace paretosum::gate {
namespace {

constexpr auto least_line_on_top = [](const auto& a, const auto& b) { return a.line > b.line; };

}  // namespace

void LineSorter::add(std::string line) {
  held_ += line.capacity() + 2 * sizeof(std::string);
  lines_.push_back(std::move(line));
  if (held_ > memory_) spill();
}

void LineSorter::spill() {
  std::sort(lines_.begin(), lines_.end());
  Spool& run = runs_.emplace_back();
  for (const std::string& line : lines_) run.add(line);
  lines_.clear();
  held_ = 0;
}

void LineSorter::start_reading() {
  reading_ = true;
  if (runs_.empty()) return std::sort(lines_.begin(), lines_.end(), std::greater<>());
  spill();
  lines_.shrink_to_fit();
  for (const Spool& run : runs_) {
    Head head{{}, Spool::Cursor(run)};
    if (head.rest.next(head.line)) heap_.push_back(std::move(head));
  }
  std::make_heap(heap_.begin(), heap_.end(), least_line_on_top);
}

bool LineSorter::next(std::string& line) {
  if (!reading_) start_reading();
  if (!lines_.empty()) {
    line = std::move(lines_.back());
    lines_.pop_back();
    return true;
  }
  if (heap_.empty()) return false;
  std::pop_heap(heap_.begin(), heap_.end(), least_line_on_top);
  Head& head = heap_.back();
  line.swap(head.line);
  if (head.rest.next(head.line)) {
    std::push_heap(heap_.begin(), heap_.end(), least_line_on_top);
  } else {
    heap_.pop_back();
  }
  return true;
}

}  // namespace paretosum::gate
