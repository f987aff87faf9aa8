#include "paretosum/parameters.hpp"

#include <algorithm>

namespace paretosum {
namespace {

// clang-format off
constexpr auto parameter_table = [] {
  using enum Parameter;
  using enum ParameterInfo::Kind;
  constexpr std::string_view finite = "a finite number";
  constexpr std::string_view positive = "a finite number greater than 0";
  constexpr std::string_view amount = "a finite number, 0 or more";
  return std::array<ParameterInfo, parameter_count>{{
    {model, "model", word, 1, "MODEL", "censored, truncated or unbounded", "truncated, censored or unbounded"},
    {n, "n", whole, 1, "N", "Number of terms", "a positive integer", "", " nterms terms "},
    {alpha, "alpha", real, 1, "A", "Shape, above 0; any number if truncated", positive, "",
     " alfa shape tailindex α Α "},
    {beta, "beta", real, 1, "B", "Scale, above 0", positive, "1", " scale β Β "},
    {mu, "mu", real, 1, "MU", "Least value of a term: 0 for Lomax, beta for Type I", finite, "0",
     " loc location μ µ Μ ", " shift "},
    {tau, "tau", real, 1, "T", "Bound on a term, above mu; none when unbounded",
     "a finite number greater than mu, for a bounded model", "", " τ Τ ", " limit policylimit cap cutoff "},
    {count, "count", word, 2, "KIND", "In place of --n: poisson, binomial or negative-binomial",
     "binomial, poisson or negative-binomial", "", "", "", " n "},
    {count_mean, "count_mean", real, 2, "MEAN", "Mean of a Poisson or negative binomial count", amount},
    {count_size, "count_size", real, 2, "SIZE", "Size of a binomial or negative binomial count, as in R", amount},
    {count_prob, "count_prob", real, 2, "P", "Probability of a binomial or negative binomial count, as in R",
     "a probability from 0 to 1", "", "", "", " count_mean "},
    {deductible, "deductible", real, 2, "D", "Makes each term max(X - D, 0); tau stays from the ground up", finite},
    {cover, "cover", real, 0, "C", "In place of --tau: tau = deductible + cover", positive, "", "", "", " tau "},
    {minimum, "minimum", real, 0, "M", "Type I: beta = mu = minimum", positive, "", " xm xmin ", "", " beta mu "},
    {exponent, "exponent", real, 0, "G", "The density falls as this power: alpha = exponent - 1",
     "a finite number greater than 1, unless the model is truncated", "", "", "", " alpha "},
    {gpd_xi, "gpd_xi", real, 0, "XI", "Generalised Pareto shape, above 0: alpha = 1 / xi", positive, "", "", "",
     " alpha "},
    {gpd_sigma, "gpd_sigma", real, 0, "SIGMA", "Generalised Pareto scale: beta = sigma / xi", positive, "", "", "",
     " beta "},
  }};
}();
// clang-format on

bool sets(const ParameterInfo& form, const ParameterInfo& stored) {
  return form.id == stored.id ||
         form.form_of.find(' ' + std::string(stored.name) + ' ') != std::string_view::npos;
}

}  // namespace

std::span<const ParameterInfo> parameters() { return parameter_table; }

std::span<const ParameterInfo> stored_parameters(int format) {
  const auto is_stored = [&](const ParameterInfo& entry) {
    return entry.format != 0 && entry.format <= format;
  };
  return parameters().first(std::count_if(parameter_table.begin(), parameter_table.end(), is_stored));
}

const ParameterInfo& info(Parameter parameter) {
  return parameter_table.at(static_cast<std::size_t>(parameter));
}

std::string_view name(Parameter parameter) { return info(parameter).name; }

std::string option_name(Parameter parameter) {
  std::string option = "--" + std::string(name(parameter));
  std::replace(option.begin(), option.end(), '_', '-');
  return option;
}

bool are_rivals(Parameter a, Parameter b) {
  const auto both_set = [&](const ParameterInfo& stored) {
    return sets(info(a), stored) && sets(info(b), stored);
  };
  return a != b && std::any_of(parameter_table.begin(), parameter_table.end(), both_set);
}

int LawCells::format() const {
  int format = 1;
  for (const ParameterInfo& entry : parameter_table) {
    if (has(entry.id)) format = std::max(format, entry.format);
  }
  return format;
}

std::string law_options(const LawCells& cells) {
  std::string options;
  for (const ParameterInfo& entry : parameter_table) {
    const std::string& cell = cells[entry.id];
    if (cell.empty() || (entry.id == Parameter::tau && cell == "inf")) continue;
    options.append(options.empty() ? "" : " ").append(option_name(entry.id)).append(" ").append(cell);
  }
  return options;
}

}  // namespace paretosum
