#include "gate/verdict/tolerance.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "io/text/number_cell.hpp"
#include "system/quoting.hpp"

namespace paretosum::gate {
namespace {

template <class T>
bool rule_covers(const std::vector<T>& list, T item) {
  return list.empty() || std::find(list.begin(), list.end(), item) != list.end();
}

void override_with(Tolerance& tolerance, const Tolerance& rule) {
  if (rule.has_limits()) {
    tolerance.max_ulps = rule.max_ulps;
    tolerance.rtol = rule.rtol;
    tolerance.atol = rule.atol;
  }
  if (rule.condition) tolerance.condition = rule.condition;
  if (rule.allow_noise) tolerance.allow_noise = rule.allow_noise;
}

}  // namespace

Tolerance Policy::stated(Quantity quantity, Region region) const {
  Tolerance result = tolerance;
  for (const ToleranceRule& rule : rules) {
    if (rule_covers(rule.quantities, quantity) && rule_covers(rule.regions, region)) {
      override_with(result, rule.tolerance);
    }
  }
  return result;
}

Tolerance Policy::completed(Tolerance asked) const {
  if (!asked.has_limits()) asked.rtol = Rational(1, format.is_single() ? 100'000L : 1'000'000'000'000L);
  return asked;
}

Rational parse_limit(std::string_view what, std::string_view text) {
  std::optional<Number> number;
  try {
    number = parse_number(io::option_number(std::string(text)));
  } catch (const InputError&) {
    number.reset();
  }
  if (!number || !number->is_finite() || number->sign() < 0) {
    throw InputError(fmt::format("{} is {}; it must be a finite number, 0 or more", what, io::quote(text)));
  }
  return number->rational();
}

std::string to_string(const Tolerance& tolerance) {
  std::string text;
  const auto add = [&](std::string_view joint, std::string_view before, const std::optional<Rational>& value,
                       std::string_view after) {
    if (!value) return;
    text += fmt::format("{}{}{}{}", text.empty() ? "" : joint, before, paretosum::to_string(Number(*value)),
                        after);
  };
  add("", "", tolerance.max_ulps, " ulps");
  add(" or ", "atol ", tolerance.atol, "");
  add(tolerance.atol ? " + " : " or ", "rtol ", tolerance.rtol, "");
  add(", ", "condition ", tolerance.condition, "");
  return tolerance.allow_noise.value_or(false) ? text + ", noise allowed" : text;
}

}  // namespace paretosum::gate
