#include <cstdint>
#include <optional>
#include <string>

#include "io/text/number_cell.hpp"
#include "paretosum/errors.hpp"
#include "paretosum/number.hpp"
#include "require.hpp"

namespace {

using paretosum::Number;

/// Nothing for a number past the limits. Throws InputError for what is no number.
std::optional<Number> parse_within_limits(const std::string& text) {
  try {
    return paretosum::parse_number(text);
  } catch (const paretosum::PastLimit&) {
    return std::nullopt;
  }
}

void check_exact_parser(const std::string& text) {
  std::optional<Number> number;
  try {
    number = parse_within_limits(text);
  } catch (const paretosum::InputError&) {
    return;
  }
  if (!number) return;
  const auto again = parse_within_limits(to_string(*number));
  require(!again || *again == *number, "to_string reads back");

  paretosum::io::Cell cell;
  if (paretosum::io::read_number(text, '.', cell)) {
    require(parse_within_limits(cell.text).value_or(*number) == *number,
            "a cell keeps the value of a plain number");
  }
  char* end = nullptr;
  const double by_libc = std::strtod(text.c_str(), &end);
  require(*end != '\0' || nearest_double(*number) == by_libc, "the nearest double is strtod's");
}

void check_cell(const std::string& text) {
  using namespace paretosum::io;
  static_cast<void>(mark_of(text));
  for (const char decimal : {'.', ','}) {
    Cell cell;
    if (!read_number(text, decimal, cell) || cell.kind != Cell::Kind::number) continue;
    static_cast<void>(parse_within_limits(cell.text));
    Cell again;
    require(read_number(cell.text, '.', again) && again.text == cell.text && again.digits == cell.digits &&
                again.last_place == cell.last_place,
            "respelling twice changes nothing");
  }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string text(reinterpret_cast<const char*>(data), size);
  check_exact_parser(text);
  check_cell(text);
  return 0;
}
