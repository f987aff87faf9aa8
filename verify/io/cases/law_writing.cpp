#include "io/cases/law_writing.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "system/quoting.hpp"

namespace paretosum::io {

std::vector<Parameter> spoken_parameters(const LawCells& law) {
  std::vector<Parameter> given;
  for (const ParameterInfo& entry : parameters()) {
    if (law.has(entry.id) && law[entry.id] != "inf") given.push_back(entry.id);
  }
  std::stable_partition(given.begin(), given.end(), [](Parameter parameter) {
    return parameter <= Parameter::n || name(parameter).starts_with(name(Parameter::count));
  });
  return given;
}

std::string law_sentence(const LawCells& law) {
  std::string text;
  for (const Parameter parameter : spoken_parameters(law)) {
    if (!text.empty()) text += ", ";
    text += parameter == Parameter::model ? law[parameter]
                                          : fmt::format("{} = {}", name(parameter), law[parameter]);
  }
  return text;
}

nlohmann::ordered_json law_json(const LawCells& law, int format) {
  nlohmann::ordered_json json;
  for (const ParameterInfo& entry : stored_parameters(std::max(format, law.format())))
    json[std::string(entry.name)] = law[entry.id];
  for (const Parameter parameter : spoken_parameters(law))
    json[std::string(name(parameter))] = law[parameter];
  return json;
}

nlohmann::ordered_json law_json_with_number(const LawCells& law) {
  nlohmann::ordered_json json = law_json(law);
  json["n"] = nullptr;
  if (law.has(Parameter::n)) json["n"] = parse_number(law[Parameter::n]).rational().get_num().get_ui();
  return json;
}

std::string eval_command(const LawCells& law, Quantity quantity, std::string_view x,
                         const EvalOptions& options) {
  std::string line = "paretosum eval";
  const auto add = [&line](std::string_view option, std::string_view value, std::string_view usual = {}) {
    if (value != usual) line += fmt::format(" {} {}", option, shell_word(value));
  };
  for (const Parameter parameter : spoken_parameters(law))
    add(option_name(parameter), law[parameter], info(parameter).usual);
  const EvalOptions usual;
  add("--quantity", name(quantity));
  add("--inputs", name(options.inputs), name(usual.inputs));
  add("--digits", std::to_string(options.digits), std::to_string(usual.digits));
  add("--method", name(options.method), name(usual.method));
  return x.empty() ? line : line + " " + shell_word(x);
}

}  // namespace paretosum::io
