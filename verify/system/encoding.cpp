#include "system/encoding.hpp"

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <nlohmann/json.hpp>
#include <utility>

#include "paretosum/errors.hpp"

namespace paretosum::io {
namespace {

bool is_ascii(std::string_view text) {
  unsigned bits = 0;
  for (const char c : text) bits |= static_cast<unsigned char>(c);
  return bits < 0x80;
}

/// U+FF01 to U+FF5E are the printable ASCII characters again, as East Asian keyboards type them.
std::string without_full_width(std::string_view utf8) {
  std::string text;
  while (!utf8.empty()) {
    const auto payload = [&](std::size_t i) { return static_cast<unsigned char>(utf8[i]) & 0x3FU; };
    const unsigned code = utf8.front() == '\xEF' ? 0xF000U | (payload(1) << 6U) | payload(2) : 0;
    const bool full_width = code >= 0xFF01 && code <= 0xFF5E;
    text += full_width ? static_cast<char>(code - 0xFF01 + '!') : utf8.front();
    utf8.remove_prefix(full_width ? 3 : 1);
  }
  return text;
}

}  // namespace

Decoder::Decoder(const char* encoding) : converter_(iconv_open("UTF-8", encoding)) {
  if (reinterpret_cast<std::intptr_t>(converter_) == -1) {
    throw InputError(std::string("this system's iconv cannot read ") + encoding + "; save the file as UTF-8");
  }
}

Decoder::~Decoder() { iconv_close(converter_); }

void Decoder::convert(std::string& bytes, std::string& out, std::size_t unit) {
  char* from = bytes.data();
  std::size_t left = bytes.size();
  std::array<char, 4096> piece{};
  while (left > 0) {
    char* to = piece.data();
    std::size_t room = piece.size();
    const bool failed = iconv(converter_, &from, &left, &to, &room) == static_cast<std::size_t>(-1);
    const int error = failed ? errno : 0;
    out.append(piece.data(), piece.size() - room);
    if (error == EINVAL) break;
    if (error == EILSEQ) {
      out += "\uFFFD";
      const std::size_t bad = std::min(unit, left);
      from += bad;
      left -= bad;
    }
  }
  bytes.erase(0, bytes.size() - left);
}

std::string to_utf8(std::string_view bytes) {
  std::string text(bytes);
  if (is_ascii(bytes)) return text;
  // It is UTF-8 if nothing is there to ignore or replace. iconv would let characters past U+10FFFF through.
  const nlohmann::json json = text;
  using Invalid = nlohmann::json::error_handler_t;
  if (json.dump(-1, ' ', false, Invalid::ignore) == json.dump(-1, ' ', false, Invalid::replace)) return text;
  std::string converted;
  Decoder("WINDOWS-1252").convert(text, converted, 1);
  return converted;
}

void replace_all(std::string& text, std::string_view from, std::string_view to) {
  std::string replaced;
  std::size_t start = 0;
  for (auto at = text.find(from); at != std::string::npos; at = text.find(from, start)) {
    replaced.append(text, start, at - start).append(to);
    start = at + from.size();
  }
  if (start != 0) text = replaced.append(text, start);
}

void make_plain(std::string& text) {
  if (is_ascii(text)) return;
  static constexpr std::array<std::pair<std::string_view, std::string_view>, 11> plain_forms{
      {{"\u00A0", " "},
       {"\u2009", " "},
       {"\u202F", " "},
       {"\u3000", " "},
       {"\u200B", ""},
       {"\uFEFF", ""},
       {"\u2212", "-"},
       {"\u2013", "-"},
       {"\u2018", "'"},
       {"\u2019", "'"},
       {"\u221E", "inf"}}};
  text = without_full_width(to_utf8(text));
  for (const auto& [typographic, plain] : plain_forms) replace_all(text, typographic, plain);
}

}  // namespace paretosum::io
