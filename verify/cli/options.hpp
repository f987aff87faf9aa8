#pragma once

#include <cstdint>
#include <deque>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

#include "paretosum/errors.hpp"
#include "paretosum/number.hpp"

namespace paretosum::cli {

/// Each throws InputError unless `text` is a whole number from `low` to `high`, or a finite number, 0 or
/// more.
std::uint64_t parse_count(const std::string& text, std::uint64_t low, std::uint64_t high);
double parse_real(const std::string& text);

/// Calls `read`, and puts `culprit` before the message of any InputError.
template <class Read>
auto blaming(std::string_view culprit, Read read) {
  try {
    return read();
  } catch (const PastLimit& error) {
    throw PastLimit(std::string(culprit) + ": " + error.what());
  } catch (const InputError& error) {
    throw InputError(std::string(culprit) + ": " + error.what());
  }
}

/// One option or positional argument.
class Option {
 public:
  /// The names are as in `-o,--output`; a name without dashes, such as `X`, is positional.
  std::string names, placeholder, help;
  /// Shown by --help.
  std::string default_text{};
  /// Other long names, between spaces and without punctuation.
  std::string aliases{};
  std::function<void(const std::string&)> read{};
  bool is_flag = false, is_required = false, repeats = false;

  [[nodiscard]] std::string_view long_name() const {
    return std::string_view(names).substr(names.rfind(',') + 1);
  }

  Option& required();
  Option& shows_default(std::string text);
  /// `parse` throws InputError, whose message is shown after the option's name.
  Option& parsed(std::function<void(const std::string&)> parse);

  /// Binds the target, which keeps its value unless the option is given. A plain target holds the default,
  /// which --help shows. An optional one tells whether it was given.
  template <class Target, class Parse>
  Option& into(Target& target, Parse parse) {
    if constexpr (std::is_same_v<Target, std::string>) default_text = target;
    if constexpr (std::is_integral_v<Target>) default_text = std::to_string(target);
    if constexpr (std::is_floating_point_v<Target>) default_text = shortest_decimal(target);
    if constexpr (std::is_enum_v<Target>) default_text = name(target);
    return parsed([&target, parse](const std::string& text) { target = parse(text); });
  }

  Option& text(auto& target) { return into(target, std::identity()); }
  Option& real(auto& target) { return into(target, parse_real); }
  Option& count(auto& target, std::uint64_t low, std::uint64_t high) {
    return into(target, [low, high](const std::string& text) { return parse_count(text, low, high); });
  }
  Option& texts(std::vector<std::string>& target);
  Option& choice(std::string& target, std::vector<std::string> allowed);
};

/// What a command accepts, as in `options.add("--seed", "S", "Seed of the search").count(seed_, 0, max)`.
class Options {
 public:
  Option& add(std::string names, std::string placeholder, std::string help);
  /// `--name=true` is `--name`. Any other value is refused.
  void flag(std::string names, std::string help, bool& target);

  [[nodiscard]] const std::deque<Option>& all() const { return options_; }
  /// By any of its names or aliases, whatever dashes and underscores stand inside a long one; or null.
  [[nodiscard]] const Option* find(std::string_view name) const;

 private:
  std::deque<Option> options_;
};

}  // namespace paretosum::cli
