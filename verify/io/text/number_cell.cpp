#include "io/text/number_cell.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <optional>

#include "io/text/ascii.hpp"
#include "system/encoding.hpp"
#include "system/quoting.hpp"

namespace paretosum::io {
namespace {

template <class Test>
std::string_view take_while(std::string_view& text, Test test) {
  const auto count = static_cast<std::size_t>(std::ranges::find_if_not(text, test) - text.begin());
  const std::string_view taken = text.substr(0, count);
  text.remove_prefix(count);
  return taken;
}

/// `word` is in lower case.
bool take_word(std::string_view& text, std::string_view word) {
  if (!equals_in_any_case(text.substr(0, word.size()), word)) return false;
  text.remove_prefix(word.size());
  return true;
}

/// Removes a sign, and tells whether it was a minus.
bool take_sign(std::string_view& text) { return !take_word(text, "+") && take_word(text, "-"); }

bool is_one_of(std::string_view text, std::initializer_list<std::string_view> words) {
  return std::ranges::any_of(words, [&](std::string_view word) { return equals_in_any_case(text, word); });
}

bool spells_infinity(std::string_view text) {
  return is_one_of(text, {"inf", "infinity"}) || take_word(text, "1.#inf");
}

bool spells_nan(std::string_view text) {
  return is_one_of(text,
                   {"nan", "qnan", "snan", "na", "n/a", "<na>", "null", "none", "missing", "indeterminate",
                    ".", "#n/a", "#num!", "#div/0!", "#value!", "#ref!", "#name?", "#null!"}) ||
         take_word(text, "nan(") || take_word(text, "1.#qnan") || take_word(text, "1.#snan") ||
         take_word(text, "1.#ind");
}

bool is_hexadecimal_float(std::string_view text) {
  const auto is_hex_digit = [](char c) { return is_digit(c) || (to_lower(c) >= 'a' && to_lower(c) <= 'f'); };
  if (!take_word(text, "0x")) return false;
  std::size_t digits = take_while(text, is_hex_digit).size();
  if (take_word(text, ".")) digits += take_while(text, is_hex_digit).size();
  if (digits == 0) return false;
  if (!take_word(text, "p")) return text.empty();
  take_sign(text);
  return is_whole_number(text);
}

/// Moves the digits before the decimal mark to `out`. False if they are grouped other than in threes.
bool take_whole_part(std::string_view& text, char decimal, std::string& out) {
  const std::string_view first = take_while(text, is_digit);
  out += first;
  if (text.size() < 2 || text[0] == decimal || !is_digit(text[1])) return true;
  const char separator = text[0];
  if (std::string_view(".,' ").find(separator) == std::string_view::npos) return true;
  if (first.empty() || first.size() > 3 || first[0] == '0') return false;
  while (text.starts_with(separator)) {
    text.remove_prefix(1);
    const std::string_view group = take_while(text, is_digit);
    if (group.size() != 3) return false;
    out += group;
  }
  return true;
}

/// The power of ten that `text`, all that follows the digits, stands for.
std::optional<std::int64_t> exponent_of(std::string_view text, bool has_fraction) {
  if (text.empty()) return 0;
  if (trim(text) == "%") return -2;
  // Fortran's E format drops the letter before three digits: 0.5-100.
  const bool bare = has_fraction && text.size() == 4 && (text[0] == '-' || text[0] == '+') && text[1] != '0';
  if (!bare && !take_word(text, "e") && !take_word(text, "d") && !take_word(text, "q") &&
      !take_word(text, "*^")) {
    return std::nullopt;
  }
  const bool negative = take_sign(text);
  constexpr std::size_t longest_exponent = 18;
  if (!is_whole_number(text) || text.size() > longest_exponent) return std::nullopt;
  std::int64_t exponent = 0;
  std::from_chars(text.data(), text.data() + text.size(), exponent);
  return negative ? -exponent : exponent;
}

int significant_digits(std::string_view mantissa) {
  take_while(mantissa, [](char c) { return c < '1' || c > '9'; });
  return static_cast<int>(std::ranges::count_if(mantissa, is_digit));
}

/// Appends the unsigned decimal `text` to `cell.text`, keeping its spelling where that is already ours.
bool read_decimal(std::string_view text, char decimal, Cell& cell) {
  const std::size_t sign_length = cell.text.size();
  if (!take_whole_part(text, decimal, cell.text)) return false;
  const std::string_view fraction = take_word(text, {&decimal, 1}) ? take_while(text, is_digit) : "";
  const bool has_whole_part = cell.text.size() > sign_length;
  const std::optional<std::int64_t> exponent = exponent_of(text, !fraction.empty());
  if (!exponent || (!has_whole_part && fraction.empty())) return false;

  if (!has_whole_part) cell.text += '0';
  if (!fraction.empty()) cell.text.append(".").append(fraction);
  cell.digits = significant_digits(cell.text);
  cell.last_place = *exponent - std::ssize(fraction);
  if (take_word(text, "e")) {
    cell.text.append("e").append(text);
  } else if (!text.empty()) {
    cell.text.append("e").append(std::to_string(*exponent));
  }
  return true;
}

/// Appends a hexadecimal float, or a fraction of those and decimals.
bool read_ratio(std::string_view text, char decimal, std::string& out) {
  Cell part;
  const auto append = [&](std::string_view piece) {
    part.text.clear();
    if (is_hexadecimal_float(piece)) {
      std::ranges::transform(piece, std::back_inserter(part.text), to_lower);
    } else if (!read_decimal(piece, decimal, part)) {
      return false;
    }
    out += part.text;
    return true;
  };
  const std::size_t bar = text.find('/');
  if (!append(text.substr(0, bar))) return false;
  if (bar == std::string_view::npos) return true;
  out += '/';
  if (!append(text.substr(bar + 1))) return false;
  const std::string divisor = part.text.substr(0, part.text.find(part.text.starts_with("0x") ? 'p' : 'e'));
  return divisor.find_first_not_of("0.x") != std::string::npos;
}

}  // namespace

Mark mark_of(std::string_view text) {
  if (const std::size_t bar = text.find('/'); bar != std::string_view::npos) {
    const Mark above = mark_of(text.substr(0, bar));
    return above != Mark::none ? above : mark_of(text.substr(text.rfind('/') + 1));
  }
  take_sign(text);
  const std::string_view mantissa =
      take_while(text, [](char c) { return is_digit(c) || c == '.' || c == ',' || c == '\'' || c == ' '; });
  const auto first = std::ranges::find_if(mantissa, [](char c) { return c == '.' || c == ','; });
  if (first == mantissa.end() || mantissa.size() == 1 || text.starts_with('#')) return Mark::none;
  const bool point_first = *first == '.';
  const std::string_view before(mantissa.begin(), first);
  const std::string_view after(first + 1, mantissa.end());
  // A mark that another one follows can only group.
  if (std::ranges::any_of(after, [](char c) { return c == '.' || c == ','; })) {
    return point_first ? Mark::comma : Mark::point;
  }
  const bool may_group =
      text.empty() && after.size() == 3 && !before.empty() && before.size() <= 3 && before[0] != '0';
  if (may_group) return point_first ? Mark::unclear_point : Mark::unclear_comma;
  return point_first ? Mark::point : Mark::comma;
}

bool read_number(std::string_view text, char decimal, Cell& cell) {
  cell.kind = text.empty() ? Cell::Kind::empty : Cell::Kind::number;
  cell.text.clear();
  cell.digits = 0;
  cell.last_place = 0;
  if (text.empty()) return true;

  std::string_view magnitude = text;
  const std::string_view sign = take_sign(magnitude) ? "-" : "";
  cell.text = sign;
  if (read_decimal(magnitude, decimal, cell)) return true;
  cell.text = sign;
  if (spells_infinity(magnitude)) {
    cell.text += "inf";
  } else if (spells_nan(magnitude)) {
    cell.kind = Cell::Kind::nan;
    cell.text = text;
  } else {
    return read_ratio(magnitude, decimal, cell.text);
  }
  return true;
}

bool looks_like_number(std::string_view text) {
  Cell cell;
  return !text.empty() && (read_number(text, '.', cell) || read_number(text, ',', cell));
}

bool is_same_number(const std::string& a, const std::string& b) {
  try {
    return a == b || parse_number(a) == parse_number(b);
  } catch (const InputError&) {
    return false;
  }
}

std::string option_number(std::string_view text) {
  std::string plain(text);
  make_plain(plain);
  const Mark mark = mark_of(trim(plain));
  if (mark == Mark::unclear_comma && looks_like_number(trim(plain))) {
    throw InputError(quote(text) +
                     " is ambiguous: its comma may be a decimal mark or separate thousands; write it "
                     "with a decimal point, or without the separator");
  }
  try {
    parse_number(text);
  } catch (const InputError&) {
    Cell cell;
    if (read_number(trim(plain), mark == Mark::comma ? ',' : '.', cell) && cell.kind == Cell::Kind::number)
      return cell.text;
  }
  return std::string(text);
}

}  // namespace paretosum::io
