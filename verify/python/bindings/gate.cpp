#include <cmath>

#include "bindings.hpp"
#include "gate/check.hpp"
#include "gate/subject/points.hpp"
#include "io/text/number_cell.hpp"
#include "io/text/source.hpp"
#include "report/gate/gate_report.hpp"
#include "svg.hpp"

namespace paretosum::python {
namespace {

/// A row's place among the results, its status, fault, region and detail, and its three errors.
using RowFacts = std::tuple<std::uint64_t, std::string_view, std::string_view, std::string_view, std::string,
                            double, double, double>;

RowFacts facts_of(const gate::Finding& row) {
  const auto size = [&](gate::Magnitude error) { return row.region ? std::pow(10.0, error.log10) : NAN; };
  return {row.line - 1, name(row.status),      name(row.fault),           row.region ? name(*row.region) : "",
          row.detail,   size(row.errors.ulps), size(row.errors.relative), size(row.errors.absolute)};
}

gate::FloatFormat format_named(const std::string& text) {
  for (const gate::FloatFormat& format : {gate::double_format, gate::single_format}) {
    if (format.name == text) return format;
  }
  throw InputError("ulp_format must be binary64 or binary32");
}

/// `options` has the names of check's keywords, and lacks those that are not given.
gate::CheckSettings settings_of(const Keywords& law, const Keywords& options, Job& job) {
  const auto text = [&](const char* key) { return options.contains(key) ? options.at(key) : ""; };
  const auto limit = [&](const char* key) -> std::optional<Rational> {
    if (!options.contains(key)) return std::nullopt;
    return gate::parse_limit(key, io::option_number(text(key)));
  };
  gate::CheckSettings settings;
  settings.options = {to_cells(law), text("quantity"), parse_inputs(text("inputs"))};
  gate::Policy& policy = settings.policy;
  policy.format = format_named(text("ulp_format"));
  policy.as_written = options.contains("as_written");
  policy.tolerance = {limit("max_ulps"), limit("rtol"), limit("atol"), limit("condition")};
  if (options.contains("allow_noise")) policy.tolerance.allow_noise = true;
  if (const std::string path = text("tolerances"); !path.empty())
    policy.rules = gate::parse_tolerance_rules(io::read_text_file(path), path);
  policy.baseline_factor = limit("baseline_factor");
  settings.baseline = text("baseline");
  settings.new_baseline = text("write_baseline");
  settings.wants_series = options.contains("plot");
  settings.work = {job.method, static_cast<int>(job.threads), job.stop,
                   [&job](std::uint64_t done, std::uint64_t total) {
                     job.total = total;
                     job.done = done;
                   }};
  return settings;
}

std::vector<double> automatic_points(const Keywords& law, const Keywords& options, Job& job) {
  const gate::CheckSettings settings = settings_of(law, options, job);
  batch::EvaluatorCache evaluators;
  return gate::PointMaker(settings.options, settings.policy.format)
      .automatic(parse_quantity(settings.options.quantity), evaluators, settings.work);
}

/// Python has called the function already, on its own thread. `failure` says why that gave no results.
auto judge_results(const Keywords& law, const Keywords& options, const std::string& title,
                   std::vector<std::pair<std::string, std::string>> results, const std::string& failure,
                   Job& job) {
  gate::CheckSettings settings = settings_of(law, options, job);
  for (auto& result : results) result.first = io::option_number(result.first);
  if (failure.empty()) {
    settings.subject = gate::rows_subject(title, std::move(results));
  } else {
    settings.points = {"0"};
    settings.subject = gate::function_subject(
        title, [&](const auto&) -> std::vector<std::string> { throw std::runtime_error(failure); });
  }
  std::vector<RowFacts> rows;
  settings.on_row = [&rows](const gate::Finding& row) {
    if (row.line > 0) rows.push_back(facts_of(row));
  };
  const gate::Report found = gate::check(settings);
  std::pair<std::string, std::string> picture;
  if (!found.series.empty()) {
    const auto [chart, caption] = report::gate_chart(found.series.front());
    picture = {chart_svg(chart), caption};
  }
  return std::tuple(report::gate_text(found), report::gate_json(found), std::move(rows), picture);
}

}  // namespace

void bind_gate(nb::module_& module) {
  module.def("auto_points", automatic_points, WithoutGil());
  module.def("judge", judge_results, WithoutGil());
}

}  // namespace paretosum::python
