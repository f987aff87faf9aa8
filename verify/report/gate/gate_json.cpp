#include <nlohmann/json.hpp>

#include "io/cases/law_writing.hpp"
#include "report/gate/gate_report.hpp"
#include "report/gate/gate_words.hpp"

namespace paretosum::report {
namespace {

using GateJson = nlohmann::ordered_json;

constexpr int gate_json_version = 1;

/// A number where a double holds it, and otherwise a string.
GateJson size_json(gate::Magnitude size) {
  const std::string text = to_string(size, 6);
  return size.is_zero() || std::abs(size.log10) < 307 ? GateJson(nearest_double(parse_number(text)))
                                                      : GateJson(text);
}

GateJson text_or_null(const std::string& text) { return text.empty() ? GateJson() : GateJson(text); }

GateJson region_json(const std::optional<gate::Region>& region) {
  return region ? GateJson(name(*region)) : GateJson();
}

GateJson errors_json(const gate::Errors& errors) {
  const double digits = errors.relative.log10 < 0 ? std::floor(-100 * errors.relative.log10) / 100 : 0.0;
  return {{"ulps", size_json(errors.ulps)},
          {"relative", size_json(errors.relative)},
          {"absolute", size_json(errors.absolute)},
          {"digits", errors.relative.is_zero() ? GateJson("inf") : GateJson(digits)}};
}

GateJson counts_json(const gate::StatusCounts& counts) {
  GateJson json{{"rows", counts.rows}};
  for (std::size_t status = 0; status < gate::status_count; ++status) {
    json[std::string(name(static_cast<gate::Status>(status)))] = counts.by_status[status];
  }
  return json;
}

GateJson finding_json(const gate::Finding& finding) {
  GateJson json = io::law_json(*finding.where.law_text);
  json.update({{"quantity", name(finding.where.quantity)},
               {"x", finding.where.x_text},
               {"inputs", name(finding.where.inputs)},
               {"line", finding.line == 0 ? GateJson() : GateJson(finding.line)},
               {"region", region_json(finding.region)},
               {"status", name(finding.status)},
               {"fault", name(finding.fault)},
               {"detail", text_or_null(finding.detail)},
               {"value", text_or_null(finding.value)},
               {"true", text_or_null(finding.truth)},
               {"error", finding.region ? errors_json(finding.errors) : GateJson()},
               {"eval", eval_command_line(finding)}});
  return json;
}

GateJson group_json(const gate::GroupSummary& group) {
  return {{"quantity", name(group.quantity)},
          {"region", region_json(group.region)},
          {"counts", counts_json(group.counts)},
          {"worst", group.region ? errors_json(group.worst) : GateJson()},
          {"median", group.region ? errors_json(group.median) : GateJson()}};
}

GateJson diagnosis_json(const gate::Diagnosis& diagnosis) {
  return {{"name", diagnosis.name}, {"text", diagnosis.text}};
}

GateJson listed_law_json(const io::Case& where) {
  GateJson json = io::law_json(*where.law_text);
  json["inputs"] = name(where.inputs);
  return json;
}

GateJson reading_json(const io::Reading& reading) {
  GateJson used = GateJson::object();
  for (const auto& [heading, meaning] : reading.used) used[meaning] = heading;
  return {{"file", reading.file},
          {"columns_used", used},
          {"columns_ignored", reading.ignored},
          {"skipped_lines", reading.skipped_lines}};
}

template <class Item>
GateJson list_json(const std::vector<Item>& items, GateJson (*item_json)(const Item&)) {
  GateJson list = GateJson::array();
  for (const Item& item : items) list.push_back(item_json(item));
  return list;
}

}  // namespace

std::string gate_json(const gate::Report& report) {
  GateJson faults = GateJson::object();
  for (std::size_t fault = 0; fault < gate::fault_count; ++fault) {
    if (report.faults[fault] > 0)
      faults[std::string(name(static_cast<gate::Fault>(fault)))] = report.faults[fault];
  }
  const GateJson json{
      {"verdict", name(report.verdict())},
      {"summary", verdict_sentence(report)},
      {"version", gate_json_version},
      {"results", report.results},
      {"reference", report.reference},
      {"tolerance", report.tolerance},
      {"ulp_format", report.format.name},
      {"laws", list_json(report.laws, listed_law_json)},
      {"law_count", report.law_count},
      {"files", list_json(report.readings, reading_json)},
      {"counts", counts_json(report.counts)},
      {"faults", faults},
      {"command_failure", text_or_null(report.run.failure)},
      {"command_stderr", text_or_null(report.run.errors)},
      {"largest_relative_error",
       report.largest_relative ? size_json(report.largest_relative->errors.relative) : GateJson()},
      {"regions", list_json(report.groups, group_json)},
      {"worst", list_json(report.worst, finding_json)},
      {"known_failures", list_json(report.known_failures, finding_json)},
      {"diagnoses", list_json(report.diagnoses, diagnosis_json)},
      {"notes", report.notes}};
  return json.dump(2, ' ', false, GateJson::error_handler_t::replace) + "\n";
}

}  // namespace paretosum::report
