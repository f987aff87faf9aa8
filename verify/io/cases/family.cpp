#include "io/cases/family.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "io/cases/synonyms.hpp"
#include "io/text/suggest.hpp"
#include "system/encoding.hpp"
#include "system/quoting.hpp"

namespace paretosum::io {
namespace {

constexpr auto known_families = [] {
  using enum Family::Form;
  using enum Model;
  return std::to_array<Family>({
      {"scipy.pareto", type_one, unbounded, " b ", " scale ", " loc location "},
      {"scipy.lomax", type_two, unbounded, " c ", " scale ", " loc "},
      {"scipy.truncpareto", scaled_bound, truncated, " b ", " scale ", " loc location ", " c "},
      {"scipy.genpareto", generalised, unbounded, " c shape xi ξ ", " scale sigma σ ", " loc "},
      {"numpy.pareto", type_two, unbounded, " a "},
      {"actuar.pareto", type_two, unbounded, " shape ", " scale "},
      {"actuar.pareto1", type_one, unbounded, " shape ", " min "},
      {"actuar.pareto2", type_two, unbounded, " shape ", " scale ", " min "},
      {"vgam.pareto", type_one, unbounded, " shape ", " scale "},
      {"vgam.lomax", type_two, unbounded, " shape3q ", " scale "},
      {"vgam.paretoII", type_two, unbounded, " shape ", " scale ", " location "},
      {"vgam.truncpareto", type_one, truncated, " shape ", " lower ", "", " upper "},
      {"boost.pareto", type_one, unbounded, " shape ", " scale "},
      {"openturns.pareto", type_one, unbounded, " alpha ", " beta ", " gamma γ "},
      {"openturns.generalizedpareto", generalised, unbounded, " xi ξ shape ", " sigma σ scale ", " u "},
      {"aggregate.lomax", type_two, unbounded, " seva ", " sevscale ", " sevloc ", " sevub ", " explimit "},
  });
}();

/// So that a name may also be written as in its library: scipy.stats.pareto, actuar::ppareto1.
std::string family_key(std::string_view text) {
  std::string key = plain_name(text);
  for (const char* part : {"stats", "random", "generator", "math", "distribution"})
    replace_all(key, part, "");
  for (const std::string function : {"pareto", "lomax", "truncpareto"})
    replace_all(key, "p" + function, function);
  return key;
}

Rational finite_cell(const LawCells& cells, Parameter parameter, Inputs inputs) {
  try {
    return parse_input(cells.has(parameter) ? cells[parameter] : info(parameter).usual, inputs).rational();
  } catch (const PastLimit&) {
    throw;
  } catch (const InputError&) {
    throw InputError(quote(cells[parameter]) + " is not allowed: it must be a finite number", parameter);
  }
}

std::string cell_text(const Number& value, Inputs inputs) {
  return inputs == Inputs::exact ? paretosum::to_string(value) : shortest_decimal(nearest_double(value));
}

/// mu = location + scale, and with `scaled_bound` tau = location + c scale.
void shift_by_scale(const Row& row, bool scaled_bound, LawCells& cells, Inputs& inputs) {
  using enum Parameter;
  const auto is_theirs = [&](Parameter parameter) {
    return row[parameter].in_family && !row[parameter].text.empty();
  };
  const Rational scale = finite_cell(cells, cells.has(minimum) ? minimum : beta, inputs);
  Rational start = cells.has(minimum) ? scale : finite_cell(cells, mu, inputs);
  std::vector<std::pair<Parameter, Number>> converted;
  if (is_theirs(mu) || (!cells.has(mu) && !cells.has(minimum))) converted.emplace_back(mu, start += scale);
  if (scaled_bound && is_theirs(tau) && cells.has(tau)) {
    const Rational multiple = finite_cell(cells, tau, inputs);
    if (multiple <= 1)
      throw InputError("c = " + quote(cells[tau]) + " is not allowed: it must be greater than 1", tau);
    converted.emplace_back(tau, Rational(start + (multiple - 1) * scale));
  }
  const auto is_double = [](const auto& entry) {
    return Number::from_double(nearest_double(entry.second)) == entry.second;
  };
  if (inputs == Inputs::binary64 && !std::ranges::all_of(converted, is_double)) {
    for (const ParameterInfo& entry : parameters()) {
      if (entry.kind != ParameterInfo::Kind::real || !cells.has(entry.id) || cells[entry.id] == "inf")
        continue;
      cells[entry.id] = paretosum::to_string(finite_cell(cells, entry.id, inputs));
    }
    inputs = Inputs::exact;
  }
  for (const auto& [parameter, value] : converted) cells[parameter] = cell_text(value, inputs);
}

}  // namespace

std::optional<Parameter> Family::parameter_named(std::string_view plain) const {
  if (is_among(plain, shape)) return form == Form::generalised ? Parameter::gpd_xi : Parameter::alpha;
  if (is_among(plain, scale)) return form == Form::generalised ? Parameter::gpd_sigma : Parameter::beta;
  if (is_among(plain, location)) return Parameter::mu;
  if (is_among(plain, bound)) return Parameter::tau;
  if (is_among(plain, cover)) return Parameter::cover;
  return std::nullopt;
}

void Family::refuse_unclear(const ReadOptions& options) const {
  const auto refuse = [&](std::string_view option, std::string_view advice) {
    throw InputError(
        fmt::format("beside --as {}, {} could have our meaning or that library's; {}", name, option, advice));
  };
  const LawCells& law = options.law;
  if (form == Form::generalised && law.has(Parameter::alpha))
    refuse("--shape or --alpha", "give its shape with --gpd-xi");
  if (form == Form::generalised && law.has(Parameter::beta))
    refuse("--scale or --beta", "give its scale with --gpd-sigma");
  if (is_converted(Parameter::mu) && !location.empty() && law.has(Parameter::mu))
    refuse("--loc or --mu",
           "put its location in a column, or leave out --as and give location + scale as --mu");
  if (const auto asked = quantity_named(options.quantity); asked && quantity_meant(*asked) != *asked)
    refuse("--quantity kurtosis", "give --quantity excess-kurtosis for that library's");
}

void Family::to_our_meaning(const Row& row, LawCells& cells, Inputs& inputs) const {
  if (!cells.has(Parameter::n) && !cells.has(Parameter::count)) cells[Parameter::n] = "1";
  // Where either bound may be given, the one that is finite says the model.
  Model implied = model;
  for (const Parameter limit : {Parameter::tau, Parameter::cover}) {
    if (cover.empty() || !row[limit].in_family) continue;
    if (cells[limit] == "inf") cells[limit].clear();
    if (cells.has(limit)) implied = limit == Parameter::tau ? Model::truncated : Model::censored;
  }
  if (!cells.has(Parameter::model)) cells[Parameter::model] = paretosum::name(implied);
  if (form == Form::type_one || form == Form::scaled_bound)
    shift_by_scale(row, form == Form::scaled_bound, cells, inputs);
}

void Family::to_their_meaning(const FamilyHeadings& headings, LawCells& cells, Inputs inputs) const {
  using enum Parameter;
  if (headings.contains(Parameter::cover) && !cells.has(Parameter::cover)) cells[Parameter::cover] = "inf";
  if (headings.contains(tau) && !cells.has(tau)) cells[tau] = "inf";
  if (!is_converted(mu)) return;
  const Rational unit = finite_cell(cells, cells.has(minimum) ? minimum : beta, inputs);
  const Rational origin = cells.has(minimum) ? Rational(0) : finite_cell(cells, mu, inputs) - unit;
  if (headings.contains(tau) && is_converted(tau) && cells[tau] != "inf")
    cells[tau] = cell_text(Rational((finite_cell(cells, tau, inputs) - origin) / unit), inputs);
  if (headings.contains(mu)) cells[mu] = cell_text(origin, inputs);
}

std::vector<std::string_view> family_names() {
  std::vector<std::string_view> names;
  names.reserve(known_families.size());
  for (const Family& family : known_families) names.push_back(family.name);
  return names;
}

const Family& family_named(std::string_view text) {
  for (const Family& family : known_families) {
    if (family_key(family.name) == family_key(text)) return family;
  }
  throw InputError(fmt::format("--as: unknown family {}: it must be one of {}{}", quote(text),
                               fmt::join(family_names(), ", "), did_you_mean(text, family_names())));
}

}  // namespace paretosum::io
