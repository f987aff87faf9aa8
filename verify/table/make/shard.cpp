#include "table/make/shard.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>

#include "law/rationals.hpp"
#include "paretosum/errors.hpp"
#include "system/quoting.hpp"

namespace paretosum::table {
namespace {

using detail::floor_of;
using detail::whole;

/// 0 for anything but digits.
std::uint64_t whole_number(std::string_view text) {
  std::uint64_t value = 0;
  const auto parsed = std::from_chars(text.data(), text.data() + text.size(), value);
  return parsed.ptr == text.data() + text.size() ? value : 0;
}

Integer ceiling_of(const Rational& value) { return -floor_of(-value); }

}  // namespace

Span Shard::laws(std::uint64_t total) const {
  const Rational length = whole(total) / whole(count);
  return {floor_of(length * whole(index - 1)).get_ui(), ceiling_of(length * whole(index)).get_ui()};
}

Span Shard::rows(std::uint64_t law, std::uint64_t total, std::uint64_t rows) const {
  if (count == 1) return {0, rows};
  const auto first_row_after = [&](std::uint64_t shards) {
    const Rational part =
        std::clamp<Rational>(whole(total) * whole(shards) / whole(count) - whole(law), 0, 1);
    return ceiling_of(part * whole(rows)).get_ui();
  };
  return {first_row_after(index - 1), first_row_after(index)};
}

Shard parse_shard(std::string_view text) {
  const std::size_t slash = text.find('/');
  if (slash != std::string_view::npos) {
    const Shard shard{whole_number(text.substr(0, slash)), whole_number(text.substr(slash + 1))};
    if (shard.index >= 1 && shard.index <= shard.count && shard.count <= Shard::most) return shard;
  }
  throw InputError(fmt::format("a shard must be I/N with 1 <= I <= N <= {}, such as 2/8, not {}", Shard::most,
                               io::quote(text)));
}

}  // namespace paretosum::table
