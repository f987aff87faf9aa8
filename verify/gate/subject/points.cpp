#include "gate/subject/points.hpp"

#include <algorithm>

#include "batch/auto_points.hpp"
#include "batch/spelling.hpp"
#include "table/format/golden_row.hpp"

namespace paretosum::gate {

PointMaker::PointMaker(const io::CaseDefaults& options, const FloatFormat& format)
    : law_(parse_law(options.law.view(), options.inputs)), inputs_(options.inputs), format_(format) {
  io::LawCells cells = options.law;
  cells.model = paretosum::name(law_.model());
  cells.n = std::to_string(law_.n());
  if (cells.beta.empty()) cells.beta = "1";
  if (cells.mu.empty()) cells.mu = "0";
  if (cells.tau.empty()) cells.tau = "inf";
  table::append_law(law_text_, {.law = std::make_shared<const Law>(law_),
                                .inputs = inputs_,
                                .law_text = std::make_shared<const io::LawCells>(cells)});
}

std::optional<double> PointMaker::held(double x) const {
  const double largest =
      format_.is_single() ? std::numeric_limits<float>::max() : std::numeric_limits<double>::max();
  if (!(std::abs(x) <= largest)) return std::nullopt;
  return format_.is_single() ? static_cast<float>(x) : x;
}

std::vector<double> PointMaker::automatic(Quantity quantity, table::EvaluatorCache& evaluators,
                                          const Work& work) const {
  std::vector<double> points;
  for (const double x : table::auto_points(evaluators.get(law_), quantity, work.threads, work.stop)) {
    if (const std::optional<double> point = held(x)) points.push_back(*point);
  }
  points.erase(std::unique(points.begin(), points.end()), points.end());
  return points;
}

CaseText PointMaker::at(Quantity quantity, double x) const {
  return {law_text_, quantity, inputs_ == Inputs::exact ? shortest_decimal(x) : table::portable_spelling(x),
          inputs_};
}

}  // namespace paretosum::gate
