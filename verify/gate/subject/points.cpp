#include "gate/subject/points.hpp"

#include <algorithm>

#include "batch/auto_points.hpp"
#include "batch/spelling.hpp"

namespace paretosum::gate {

PointMaker::PointMaker(const io::ReadOptions& options, const FloatFormat& format)
    : law_(std::make_shared<const Law>(make_law(options.law, options.inputs))),
      inputs_(options.inputs),
      format_(format) {
  LawCells cells = options.law;
  for (const ParameterInfo& entry : parameters()) {
    std::string& cell = cells[entry.id];
    if (inputs_ == Inputs::binary64 && entry.kind == ParameterInfo::Kind::real && !cell.empty() &&
        !batch::is_portable(cell))
      cell = batch::portable_spelling(nearest_double(parse_number(cell)));
  }
  law_text_ = std::make_shared<const LawCells>(cells);
}

std::optional<double> PointMaker::held(double x) const {
  const double largest =
      format_.is_single() ? std::numeric_limits<float>::max() : std::numeric_limits<double>::max();
  if (!(std::abs(x) <= largest)) return std::nullopt;
  return format_.is_single() ? static_cast<float>(x) : x;
}

std::vector<double> PointMaker::automatic(Quantity quantity, batch::EvaluatorCache& evaluators,
                                          const Work& work) const {
  if (is_moment(quantity)) return {0.0};
  std::vector<double> points;
  for (const double x : batch::auto_points(evaluators.get(*law_), quantity, work.threads, work.stop)) {
    if (const std::optional<double> point = held(x)) points.push_back(*point);
  }
  points.erase(std::unique(points.begin(), points.end()), points.end());
  return points;
}

io::Case PointMaker::at(Quantity quantity, double x) const {
  return at(quantity, inputs_ == Inputs::exact ? shortest_decimal(x) : batch::portable_spelling(x));
}

io::Case PointMaker::at(Quantity quantity, const std::string& x) const {
  if (is_moment(quantity)) return {law_, quantity, Number(), inputs_, law_text_};
  return {law_, quantity, parse_input(x, inputs_), inputs_, law_text_, x};
}

}  // namespace paretosum::gate
