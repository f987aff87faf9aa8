#pragma once

#include <deque>
#include <string>
#include <vector>

#include "gate/match/spool.hpp"

namespace paretosum::gate {

/// Sorts any number of lines in about `memory` bytes, by merging sorted runs on the disk.
class LineSorter {
 public:
  explicit LineSorter(std::size_t memory = std::size_t{32} << 20U) : memory_(memory) {}

  /// Only before the first call of next().
  void add(std::string line);
  bool next(std::string& line);

 private:
  struct Head {
    std::string line;
    Spool::Cursor rest;
  };

  void spill();
  void start_reading();

  std::size_t memory_, held_ = 0;
  std::vector<std::string> lines_;
  std::deque<Spool> runs_;
  std::vector<Head> heap_;
  bool reading_ = false;
};

}  // namespace paretosum::gate
