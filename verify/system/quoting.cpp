#include "system/quoting.hpp"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "system/encoding.hpp"

namespace paretosum::io {

std::string json_string(std::string_view text) { return nlohmann::json(to_utf8(text)).dump(); }

std::string shell_word(std::string_view text) {
  constexpr std::string_view harmless =
      "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz+-./:,_@%";
  std::string word(text);
  if (!text.empty() && text.find_first_not_of(harmless) == std::string_view::npos) return word;
  replace_all(word, "'", "'\\''");
  return fmt::format("'{}'", word);
}

std::string printable(std::string_view text) {
  std::string out;
  for (const char c : to_utf8(text)) {
    const auto byte = static_cast<unsigned char>(c);
    // U+0080 to U+009F are control characters too.
    const bool high_control = out.ends_with('\xC2') && byte < 0xA0;
    if (high_control) out.pop_back();
    if (high_control || ((byte < 0x20 || byte == 0x7F) && c != '\n' && c != '\t')) {
      out += fmt::format("\\x{:02x}", byte);
    } else {
      out += c;
    }
  }
  // XML allows neither of these.
  replace_all(out, "\xEF\xBF\xBE", "\uFFFD");
  replace_all(out, "\xEF\xBF\xBF", "\uFFFD");
  return out;
}

std::string quote(std::string_view text) {
  constexpr std::size_t longest = 80;
  std::string shown = printable(text);
  replace_all(shown, "\n", "\\n");
  if (shown.size() > longest) {
    std::size_t end = longest;
    while ((static_cast<unsigned char>(shown[end]) & 0xC0U) == 0x80) --end;
    shown.resize(end);
    shown += "...";
  }
  return fmt::format("'{}'", shown);
}

}  // namespace paretosum::io
