#pragma once

#include <concepts>
#include <cstdint>
#include <deque>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace paretosum::cli {

/// One option or positional argument.
class Option {
 public:
  /// The names are as in `-o,--output`; a name without dashes, such as `X`, is positional.
  std::string names, placeholder, help;
  /// Shown by --help.
  std::string default_text{};
  std::function<void(const std::string&)> read{};
  bool is_flag = false, is_required = false, repeats = false;

  [[nodiscard]] std::string_view long_name() const {
    return std::string_view(names).substr(names.rfind(',') + 1);
  }

  Option& required();
  Option& shows_default(std::string text);

  // Each binds the target, which keeps its value unless the option is given.
  Option& text(std::string& target);
  Option& text(std::optional<std::string>& target);
  Option& texts(std::vector<std::string>& target);
  Option& choice(std::string& target, std::vector<std::string> allowed);
  /// Finite and at least 0.
  Option& real(double& target);
  Option& real(std::optional<double>& target);
  /// `parse` throws InputError, whose message is shown after the option's name.
  Option& parsed(std::function<void(const std::string&)> parse);

  /// A whole number from `low` to `high`, which may be written as `1e6`.
  template <std::integral I>
  Option& count(I& target, std::uint64_t low, std::uint64_t high) {
    default_text = std::to_string(target);
    return counted([&target](std::uint64_t value) { target = static_cast<I>(value); }, low, high);
  }
  template <std::integral I>
  Option& count(std::optional<I>& target, std::uint64_t low, std::uint64_t high) {
    return counted([&target](std::uint64_t value) { target = static_cast<I>(value); }, low, high);
  }

 private:
  Option& counted(std::function<void(std::uint64_t)> store, std::uint64_t low, std::uint64_t high);
};

/// What a command accepts, as in `options.add("--seed", "S", "Seed of the search").count(seed_, 0, max)`.
class Options {
 public:
  Option& add(std::string names, std::string placeholder, std::string help);
  /// `--name=true` is `--name`. Any other value is refused.
  void flag(std::string names, std::string help, bool& target);

  [[nodiscard]] const std::deque<Option>& all() const { return options_; }
  /// By any of its names; null if there is none.
  [[nodiscard]] const Option* find(std::string_view name) const;

 private:
  std::deque<Option> options_;
};

/// Throws InputError unless `text` is a whole number from `low` to `high`.
std::uint64_t parse_count(const std::string& text, std::uint64_t low, std::uint64_t high);

}  // namespace paretosum::cli
