#include "cli/eval_points.hpp"

#include <algorithm>

#include "batch/decimal.hpp"
#include "cli/options.hpp"
#include "io/text/number_cell.hpp"
#include "paretosum/limits.hpp"
#include "report/value_text.hpp"
#include "system/quoting.hpp"

namespace paretosum::cli {
namespace {

/// Repeated multiplication would make ever longer decimals.
constexpr long geometric_digits = 15;

std::string plain_point(const std::string& text) {
  if (std::count(text.begin(), text.end(), ',') == 1 && !text.ends_with('%')) {
    throw InputError(io::quote(text) +
                     " is ambiguous: put spaces between points, and write a decimal mark as a dot");
  }
  return io::option_number(text);
}

}  // namespace

EvalPoints::EvalPoints(const std::vector<std::string>& arguments, Inputs inputs, const Stop& stop)
    : inputs_(inputs), stop_(stop) {
  for (const std::string& text : arguments) {
    Argument& argument = arguments_.emplace_back(Argument{text, std::nullopt});
    if (text.find(':') != std::string::npos) {
      argument.range = blaming("X", [&] { return parse_range(text); });
    } else if (text != "-") {
      argument.text = parse(text).text;
    }
  }
}

EvalPoints::Range EvalPoints::parse_range(const std::string& text) {
  std::vector<std::string> parts = report::split_at(':', text);
  if (parts.size() == 2) parts.emplace_back("1");
  const auto refuse = [&text](const std::string& why) {
    throw InputError(io::quote(text) + " is not a range FROM:TO, FROM:TO:STEP or FROM:TO:xFACTOR" + why);
  };
  if (parts.size() != 3) refuse("");
  const bool multiplies = parts[2].starts_with('x');
  const auto number = [](const std::string& part) {
    return Rational(parse_number(io::option_number(part)).rational());
  };
  Range range{number(parts[0]), number(parts[1]), number(parts[2].substr(multiplies ? 1 : 0)), multiplies};
  if (multiplies && (range.at <= 0 || range.to <= 0 || range.step <= 0 || abs(range.step - 1) < 1e-9))
    refuse(": a factor needs ends above 0, and must be above 0 and not near 1");
  const Rational second = multiplies ? Rational(range.at * range.step) : Rational(range.at + range.step);
  if (second == range.at || second < std::min(range.at, range.to) || second > std::max(range.at, range.to))
    refuse(": its first step does not lead towards TO, or passes it");
  return range;
}

Point EvalPoints::parse(std::string text) const {
  return blaming("X", [&]() -> Point {
    try {
      Number x = parse_input(text, inputs_);
      return {std::move(text), std::move(x)};
    } catch (const InputError&) {
      text = plain_point(text);  // which is slower, and so comes second
    }
    return {text, parse_input(text, inputs_)};
  });
}

std::optional<Point> EvalPoints::next() {
  for (; current_ < arguments_.size(); ++current_) {
    std::string text = take_from(arguments_[current_]);
    if (text.empty()) continue;
    gave_any_ = true;
    return parse(std::move(text));
  }
  if (!gave_any_) throw InputError("standard input holds no points");
  return std::nullopt;
}

std::string EvalPoints::take_from(Argument& argument) {
  if (!argument.range) return argument.text == "-" ? next_word() : std::exchange(argument.text, {});
  Range& range = *argument.range;
  const bool rises = range.step > (range.multiplies ? 1 : 0);
  const Rational x = range.multiplies ? batch::rounded_to_digits(range.at, geometric_digits) : range.at;
  if (rises ? x > range.to : x < range.to) return {};
  range.at = range.multiplies ? batch::rounded_to_digits(range.at * range.step, 2 * geometric_digits)
                              : Rational(x + range.step);
  return to_string(x);
}

std::string EvalPoints::next_word() {
  if (!input_) input_.emplace(*(source_ = io::open_file("-", stop_)));
  const auto is_space = [](char c) { return c == ' ' || (c >= '\t' && c <= '\r'); };
  std::string word;
  // A word that is too long is cut, and then refused as a number.
  for (auto text = input_->peek(); !text.empty() && word.size() <= limits::number_length;
       text = input_->peek()) {
    const auto start = word.empty() ? std::find_if_not(text.begin(), text.end(), is_space) : text.begin();
    const auto end = std::find_if(start, text.end(), is_space);
    word.append(start, end);
    input_->skip(end - text.begin());
    if (end != text.end()) break;
  }
  return word;
}

}  // namespace paretosum::cli
