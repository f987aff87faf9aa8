#include "batch/toml_guard.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "io/cases/row.hpp"
#include "io/text/source.hpp"
#include "system/quoting.hpp"

namespace paretosum::batch {
namespace {

// The limits that docs/reference/tables.md states.
constexpr std::size_t deepest_toml = 16;
constexpr std::size_t most_toml_tables = 100'000;
constexpr std::size_t most_toml_values = 2'000'000;

bool is_continuation(char byte) { return (static_cast<unsigned char>(byte) & 0xc0U) == 0x80U; }

class TomlGuard {
 public:
  TomlGuard(std::string_view text, const std::string& name) : text_(text), name_(name) {}

  void scan() {
    limit(text_.size(), io::usual_text_limit, "bytes");
    for (; at_ < text_.size(); ++at_) {
      const char c = text_[at_];
      if (c == '#') at_ = std::min(text_.find('\n', at_), text_.size()) - 1;
      if (c == '"' || c == '\'') skip_string(c);
      if (c == '.') limit(++dots_ + 1, deepest_toml, "parts in a key");
      if (c == '=' || c == ',') limit(++values_, most_toml_values, "keys and values");
      if (c == '[' || c == '{') limit(++depth_, deepest_toml, "levels of brackets");
      if ((c == ']' || c == '}') && depth_ > 0) --depth_;
      if (c == '[' && depth_ == 1 && !is_value_) ++tables_;
      if (c == '=' || (c == ']' && !is_value_)) tables_ += dots_;
      limit(tables_, most_toml_tables, "sections and dotted keys");
      if (c == '=' || (c == '\n' && depth_ == 0)) is_value_ = c == '=';
      if (std::string_view("=,[]{}\n").find(c) != std::string_view::npos) dots_ = 0;
      require_ascii(c);
    }
  }

 private:
  /// Leaves `at_` on the last quote. An unclosed string is for the parser to refuse.
  void skip_string(char quote) {
    const std::string triple(3, quote);
    const bool is_long = text_.substr(at_).starts_with(triple);
    bool is_escaped = false;
    for (at_ += is_long ? 3 : 1; at_ < text_.size(); ++at_) {
      const char c = text_[at_];
      if (is_long) require_ascii(c);
      if (!is_escaped && !is_long && c == quote) return;
      if (!is_escaped && text_.substr(at_).starts_with(triple)) {
        // Up to two more quotes are the string's own.
        at_ = std::min({text_.find_first_not_of(quote, at_), text_.size(), at_ + 5}) - 1;
        return;
      }
      is_escaped = !is_escaped && c == '\\' && quote == '"';
    }
  }

  void require_ascii(char c) const {
    if (static_cast<unsigned char>(c) < 0x80U) return;
    const std::string_view rest = text_.substr(at_);
    const auto size = std::find_if_not(rest.begin() + 1, rest.end(), is_continuation) - rest.begin();
    io::fail_at(place(), io::quote(rest.substr(0, size)) +
                             " is not ASCII, and may stand only in a comment; write plain quotes, spaces and "
                             "minus signs, and names such as alpha");
  }

  void limit(std::size_t count, std::size_t most, std::string_view what) const {
    if (count <= most) return;
    io::fail_at(place(), fmt::format("a TOML file may have at most {} {}", most, what));
  }

  [[nodiscard]] io::Place place() const {
    const std::string_view before = text_.substr(0, at_);
    const std::string_view line = before.substr(before.rfind('\n') + 1);
    return {std::make_shared<const std::string>(name_),
            static_cast<std::uint64_t>(std::ranges::count(before, '\n')) + 1,
            line.size() - static_cast<std::uint64_t>(std::ranges::count_if(line, is_continuation)) + 1};
  }

  std::string_view text_;
  const std::string& name_;
  std::size_t at_ = 0, dots_ = 0, depth_ = 0, values_ = 0, tables_ = 0;
  /// Whether a bracket here would open a list, and not a section's heading.
  bool is_value_ = false;
};

}  // namespace

void guard_toml(std::string_view text, const std::string& name) { TomlGuard(text, name).scan(); }

}  // namespace paretosum::batch
