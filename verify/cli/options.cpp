#include "cli/options.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "io/text/writing.hpp"
#include "paretosum/errors.hpp"
#include "paretosum/number.hpp"

namespace paretosum::cli {
namespace {

std::optional<Rational> finite_number(const std::string& text) {
  try {
    return parse_number(text).rational();
  } catch (const InputError&) {
    return std::nullopt;
  }
}

double parse_real(const std::string& text) {
  const auto number = finite_number(text);
  if (number && *number >= 0) {
    const double value = nearest_double(*number);
    if (std::isfinite(value)) return value;
  }
  throw InputError(fmt::format("{} is not allowed: give a finite number, 0 or more", io::quote(text)));
}

}  // namespace

std::uint64_t parse_count(const std::string& text, std::uint64_t low, std::uint64_t high) {
  const auto number = finite_number(text);
  if (number && number->get_den() == 1 && *number >= static_cast<unsigned long>(low) &&
      *number <= static_cast<unsigned long>(high))
    return number->get_num().get_ui();
  throw InputError(
      fmt::format("{} is not allowed: give a whole number from {} to {}", io::quote(text), low, high));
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

Option& Option::text(std::string& target) {
  default_text = target;
  return parsed([&target](const std::string& text) { target = text; });
}

Option& Option::text(std::optional<std::string>& target) {
  return parsed([&target](const std::string& text) { target = text; });
}

Option& Option::texts(std::vector<std::string>& target) {
  repeats = true;
  return parsed([&target](const std::string& text) { target.push_back(text); });
}

Option& Option::choice(std::string& target, std::vector<std::string> allowed) {
  default_text = target;
  return parsed([&target, allowed = std::move(allowed)](const std::string& text) {
    if (std::find(allowed.begin(), allowed.end(), text) == allowed.end()) {
      std::string list;
      for (const std::string& word : allowed) list += (list.empty() ? "" : ", ") + word;
      throw InputError(fmt::format("{} is not allowed: give one of {}", io::quote(text), list));
    }
    target = text;
  });
}

Option& Option::real(double& target) {
  default_text = fmt::format("{}", target);
  return parsed([&target](const std::string& text) { target = parse_real(text); });
}

Option& Option::real(std::optional<double>& target) {
  return parsed([&target](const std::string& text) { target = parse_real(text); });
}

Option& Option::counted(std::function<void(std::uint64_t)> store, std::uint64_t low, std::uint64_t high) {
  return parsed([store = std::move(store), low, high](const std::string& text) {
    store(parse_count(text, low, high));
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
    if (!target) throw InputError(io::quote(text) + " is not allowed: give the flag alone, or leave it out");
  };
}

const Option* Options::find(std::string_view name) const {
  for (const Option& option : options_) {
    if (fmt::format(",{},", option.names).find(fmt::format(",{},", name)) != std::string::npos)
      return &option;
  }
  return nullptr;
}

}  // namespace paretosum::cli
