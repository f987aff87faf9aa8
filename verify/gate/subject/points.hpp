#pragma once

#include <vector>

#include "gate/verdict/judge.hpp"
#include "io/cases/reader.hpp"

namespace paretosum::gate {

/// Makes the cases of the law that the options give, at points that the code under test can hold.
class PointMaker {
 public:
  /// Throws InputError.
  PointMaker(const io::ReadOptions& options, const FloatFormat& format);

  /// A finite number of the format at or beside `x`, or nothing if `x` is out of its range.
  [[nodiscard]] std::optional<double> held(double x) const;
  /// The `auto` points, ascending and distinct.
  [[nodiscard]] std::vector<double> automatic(Quantity quantity, batch::EvaluatorCache& evaluators,
                                              const Work& work) const;
  [[nodiscard]] io::Case at(Quantity quantity, double x) const;
  /// A moment ignores `x`.
  [[nodiscard]] io::Case at(Quantity quantity, const std::string& x) const;

 private:
  std::shared_ptr<const Law> law_;
  Inputs inputs_;
  FloatFormat format_;
  std::shared_ptr<const LawCells> law_text_;
};

}  // namespace paretosum::gate
