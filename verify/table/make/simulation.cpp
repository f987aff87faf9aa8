#include "table/make/simulation.hpp"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "batch/golden_row.hpp"
#include "batch/row_map.hpp"
#include "crosscheck/monte_carlo.hpp"
#include "table/make/calculator.hpp"

namespace paretosum::table {
namespace {

using namespace batch;

struct LawToSimulate {
  std::size_t index;
  std::string text;
  Law law;
};

LawToSimulate law_to_simulate(std::size_t index, const std::string& text, int format) {
  std::string_view rest = text;
  const LawCells cells = take_law(rest, format);
  return {index, text, make_law(cells, parse_inputs(rest))};
}

std::string simulation_json(const std::string& law, const Evaluator& evaluator,
                            const crosscheck::MonteCarloSettings& settings) {
  const crosscheck::MonteCarloCheck check = crosscheck::check_by_monte_carlo(evaluator, settings);
  if (check.outcome == crosscheck::MonteCarloCheck::Outcome::failed) {
    throw Disagreement(law + ": " + summary(check));
  }
  return to_json(check).dump();
}

}  // namespace

void simulate_laws(Manifest& manifest, Method method, int threads, Journal& journal, const Stop& stop) {
  LawRecords& laws = manifest.laws;
  const std::size_t count = laws.all().size();
  if (count == 0) return;
  // Fewer samples than crosscheck draws, since a table may have thousands of laws.
  const crosscheck::MonteCarloSettings settings{
      .samples = 200'000,
      .most_terms = 50'000'000,
      .method = cheapest_allowed(method),
      .threads = static_cast<unsigned>(std::max<std::size_t>(1, threads / count)),
      .stop = stop};
  Progress progress(true, "simulated law");
  const auto simulate = [&](const LawToSimulate& item, const Evaluator& evaluator) {
    const std::string key = "monte-carlo," + item.text;
    const std::optional<std::string> recalled = journal.recall(key);
    std::string json = recalled ? *recalled : simulation_json(item.text, evaluator, settings);
    if (!recalled) journal.record(key, json);
    progress.advance(1, 1 / static_cast<double>(count), recalled.has_value());
    return json;
  };
  std::size_t next = 0;
  const auto read = [&]() -> std::optional<LawToSimulate> {
    if (next == count) return std::nullopt;
    const std::size_t index = next++;
    return law_to_simulate(index, laws.all()[index].law, manifest.format);
  };
  EvaluatorCache cache;
  map_rows<LawToSimulate, std::string>(
      {.read = read,
       .law = [](const LawToSimulate& item) -> const Law& { return item.law; },
       .work = simulate,
       .write = [&](LawToSimulate& item, std::string& json) { laws.set_monte_carlo(item.index, json); }},
      cache, {.threads = threads});
}

}  // namespace paretosum::table
