#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "batch/toml.hpp"
#include "paretosum/parameters.hpp"

namespace paretosum::table {

inline constexpr std::uint64_t most_laws = 1'000'000'000;

/// One grid of a spec. It takes the keys that it lacks from the top of the file, which may be itself.
struct Section {
  const batch::TomlNode &own, &top;

  [[nodiscard]] const batch::TomlNode* find(std::string_view key) const;
  /// Throws an InputError about the grid as a whole.
  [[noreturn]] void fail(const std::string& problem) const;
};

/// The product of a grid's lists of parameters. The model changes slowest, then the kind of count, and then
/// the others in the order of the columns. A law leaves out what its model or its count has no use for.
class LawGrid {
 public:
  /// Throws InputError, at the value's place, unless every law is valid. `check` may refuse more laws.
  LawGrid(const Section& section, Inputs inputs, const std::function<void(const Law&)>& check);

  /// Saturates somewhere past most_laws.
  [[nodiscard]] std::uint64_t size() const { return size_; }
  [[nodiscard]] LawCells operator[](std::uint64_t index) const;
  [[nodiscard]] int format() const { return format_; }

 private:
  /// The laws of one model and one kind of count.
  struct Block {
    LawCells words{};
    std::vector<Parameter> numbers{};
    std::uint64_t size = 1;
  };

  std::array<std::vector<std::string>, parameter_count> lists_;
  std::vector<Block> blocks_;
  std::uint64_t size_ = 0;
  int format_ = 1;
};

}  // namespace paretosum::table
