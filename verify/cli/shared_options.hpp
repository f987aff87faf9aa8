#pragma once

#include <optional>
#include <string>
#include <vector>

#include "cli/options.hpp"
#include "io/cases/options.hpp"
#include "paretosum/parameters.hpp"
#include "paretosum/stop.hpp"

namespace paretosum::cli {

/// An option for each parameter of a law.
struct LawOptions {
  /// As they were typed, but in the syntax of parse_number; empty where not given.
  LawCells cells{};
  /// tau was given as --limit, which a deductible from anywhere makes ambiguous.
  bool tau_is_limit = false;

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

int parse_digits(const std::string& text);
/// Also by the names that a file may use, such as `VaR`.
Quantity read_quantity(const std::string& text);
std::string quantity_help();

Option& add_digits(Options& options, auto& target) {
  return options.add("--digits", "D", "Significant digits, correctly rounded").into(target, parse_digits);
}

Option& add_method(Options& options, auto& target) {
  return options.add("--method", "M", "inversion, convolution, both (compared) or auto (the cheaper)")
      .into(target, parse_method);
}

Option& add_inputs(Options& options, auto& target) {
  return options.add("--inputs", "I", "exact, or binary64 to round each input to a double first")
      .into(target, parse_inputs);
}

Option& add_quantity(Options& options, auto& target) {
  return options.add("--quantity", "Q", quantity_help()).into(target, read_quantity);
}

/// --column, --ignore-column, --decimal-mark and --as.
void add_read_options(Options& options, io::ReadOptions& target);

/// The first of `allowed` is the default.
Option& add_format(Options& options, std::string& target, const std::vector<std::string>& allowed);

}  // namespace paretosum::cli
