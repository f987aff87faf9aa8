#pragma once

#include <string_view>

namespace paretosum {

enum class Model { truncated, censored, unbounded };

enum class CountKind { fixed, binomial, poisson, negative_binomial };

/// `lev` is E min(S, x). `kurtosis` is 3 for a normal law, and `excess_kurtosis` is 3 less.
enum class Quantity {
  pdf,
  logpdf,
  cdf,
  logcdf,
  sf,
  logsf,
  quantile,
  isf,
  stoploss,
  tvar,
  cf_real,
  cf_imag,
  lev,
  mean,
  variance,
  skewness,
  kurtosis,
  excess_kurtosis
};

/// `automatic` takes the cheaper method. `both` has each reach the accuracy alone, and compares them.
enum class Method { inversion, convolution, both, automatic };

/// Whether inputs are taken as written, or first rounded to the nearest double.
enum class Inputs { exact, binary64 };

/// The names of the command line and of files, such as `cf-real` and `auto`.
std::string_view name(Model model);
std::string_view name(CountKind kind);
std::string_view name(Quantity quantity);
std::string_view name(Method method);
std::string_view name(Inputs inputs);

/// Each throws an InputError that names `text` and lists what is allowed.
Model parse_model(std::string_view text);
/// Of a random count: a fixed one has no name in files.
CountKind parse_count_kind(std::string_view text);
Quantity parse_quantity(std::string_view text);
Method parse_method(std::string_view text);
Inputs parse_inputs(std::string_view text);

}  // namespace paretosum
