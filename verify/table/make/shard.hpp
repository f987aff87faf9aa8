#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace paretosum::table {

/// From `begin` up to, but without, `end`.
struct Span {
  std::uint64_t begin = 0, end = 0;

  [[nodiscard]] std::uint64_t size() const { return end - begin; }
};

/// One of `count` consecutive parts of a table, numbered from 1. Each law of a spec weighs the same, so a
/// shard need not know the points of the laws that it does not touch. A cases file counts as one law.
struct Shard {
  static constexpr std::uint64_t most = 1'000'000;

  std::uint64_t index = 1, count = 1;

  /// Which of `total` laws may have rows in this shard.
  [[nodiscard]] Span laws(std::uint64_t total) const;
  /// Which of the `rows` rows of law number `law`, out of `total`, are in this shard.
  [[nodiscard]] Span rows(std::uint64_t law, std::uint64_t total, std::uint64_t rows) const;
};

/// Reads `I/N`. Throws InputError.
Shard parse_shard(std::string_view text);

}  // namespace paretosum::table
