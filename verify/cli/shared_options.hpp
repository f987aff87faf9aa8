#pragma once

#include <optional>
#include <string>
#include <vector>

#include "cli/options.hpp"
#include "paretosum/parameters.hpp"
#include "paretosum/stop.hpp"

namespace paretosum::cli {

/// An option for each parameter of a law.
struct LawOptions {
  /// As they were typed; empty where not given.
  LawCells cells{};
  const std::string &model = cells[Parameter::model], &n = cells[Parameter::n],
                    &alpha = cells[Parameter::alpha], &beta = cells[Parameter::beta],
                    &mu = cells[Parameter::mu], &tau = cells[Parameter::tau];

  void declare(Options& options);
  [[nodiscard]] bool any_given() const { return cells != LawCells(); }
  /// Throws InputError, naming an option that is missing or not allowed.
  [[nodiscard]] Law law(Inputs inputs = Inputs::exact) const;
};

/// --threads and --timeout.
class WorkOptions {
 public:
  void declare(Options& options);
  [[nodiscard]] unsigned threads() const;
  [[nodiscard]] std::optional<double> timeout() const { return timeout_; }
  /// Starts the clock and catches Ctrl-C, as watch_for_stop does. Call it once, as the work begins.
  [[nodiscard]] Stop start() const;

 private:
  std::optional<unsigned> threads_;
  std::optional<double> timeout_;
};

// A plain target holds the default, which --help shows. An optional one tells whether it was given.
Option& add_digits(Options& options, int& target);
Option& add_digits(Options& options, std::optional<int>& target);
Option& add_method(Options& options, Method& target);
Option& add_method(Options& options, std::optional<Method>& target);
Option& add_inputs(Options& options, Inputs& target);
Option& add_inputs(Options& options, std::optional<Inputs>& target);
Option& add_quantity(Options& options, std::optional<Quantity>& target);
/// The first of `allowed` is the default.
Option& add_format(Options& options, std::string& target, const std::vector<std::string>& allowed);

}  // namespace paretosum::cli
