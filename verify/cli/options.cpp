#include "cli/options.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "io/text/number_cell.hpp"
#include "law/rationals.hpp"
#include "system/quoting.hpp"

namespace paretosum::cli {
namespace {

std::optional<Rational> finite_number(const std::string& text) {
  const std::string plain = io::option_number(text);
  try {
    return parse_number(plain).rational();
  } catch (const InputError&) {
    return std::nullopt;
  }
}

[[noreturn]] void refuse_value(const std::string& text, const std::string& advice) {
  throw InputError(io::quote(text) + " is not allowed: give " + advice);
}

std::string without_dashes(std::string_view name) {
  std::string letters(name);
  std::erase_if(letters, [](char c) { return c == '-' || c == '_'; });
  return letters;
}

}  // namespace

double parse_real(const std::string& text) {
  const auto number = finite_number(text);
  if (number && *number >= 0 && std::isfinite(nearest_double(*number))) return nearest_double(*number);
  refuse_value(text, "a finite number, 0 or more");
}

std::uint64_t parse_count(const std::string& text, std::uint64_t low, std::uint64_t high) {
  const auto number = finite_number(text);
  if (number && number->get_den() == 1 && *number >= detail::whole(low) && *number <= detail::whole(high))
    return number->get_num().get_ui();
  refuse_value(text, fmt::format("a whole number from {} to {}", low, high));
}

Option& Option::required() {
  is_required = true;
  return *this;
}

Option& Option::shows_default(std::string text) {
  default_text = std::move(text);
  return *this;
}

Option& Option::parsed(std::function<void(const std::string&)> parse) {
  read = std::move(parse);
  return *this;
}

Option& Option::texts(std::vector<std::string>& target) {
  repeats = true;
  return parsed([&target](const std::string& text) { target.push_back(text); });
}

Option& Option::choice(std::string& target, std::vector<std::string> allowed) {
  return into(target, [allowed = std::move(allowed)](const std::string& text) {
    if (std::find(allowed.begin(), allowed.end(), text) != allowed.end()) return text;
    refuse_value(text, fmt::format("one of {}", fmt::join(allowed, ", ")));
  });
}

Option& Options::add(std::string names, std::string placeholder, std::string help) {
  return options_.emplace_back(Option{std::move(names), std::move(placeholder), std::move(help)});
}

void Options::flag(std::string names, std::string help, bool& target) {
  Option& option = add(std::move(names), "", std::move(help));
  option.is_flag = true;
  option.read = [&target](const std::string& text) {
    constexpr std::array yes{"true", "True", "TRUE", "yes", "Yes", "YES", "on", "On", "ON", "1"};
    target = std::find(yes.begin(), yes.end(), text) != yes.end();
    if (!target) refuse_value(text, "the flag alone, or leave it out");
  };
}

const Option* Options::find(std::string_view name) const {
  const std::string letters = without_dashes(name);
  const bool is_long = name.starts_with("--") && !letters.empty() && name.find(' ') == std::string_view::npos;
  for (const Option& option : options_) {
    if (!option.names.starts_with('-')) continue;
    if (name == option.names.substr(0, option.names.find(','))) return &option;
    if (!is_long) continue;
    if (letters == without_dashes(option.long_name()) ||
        option.aliases.find(' ' + letters + ' ') != std::string::npos)
      return &option;
  }
  return nullptr;
}

}  // namespace paretosum::cli
