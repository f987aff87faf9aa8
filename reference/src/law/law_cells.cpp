// Between a law and its text.

#include <string>

#include "law/messages.hpp"
#include "law/rationals.hpp"
#include "paretosum/limits.hpp"
#include "paretosum/parameters.hpp"

namespace paretosum {
namespace {

/// Reads one law. An error names the parameter in the form in which it was given.
class LawReader {
 public:
  LawReader(const LawCells& cells, Inputs inputs) : cells_(&cells), inputs_(inputs) {}

  [[nodiscard]] Law law() const {
    refuse_rivals();
    const Model model = word(Parameter::model, parse_model);
    Count terms = count();
    const Number alpha = shape(model);
    const Number beta = scale();
    const Number mu = number(has(Parameter::minimum) ? Parameter::minimum : Parameter::mu);
    std::optional<Number> deductible;
    if (has(Parameter::deductible)) deductible = finite(Parameter::deductible);
    return {model, std::move(terms), alpha, beta, mu, bound(model, mu, deductible), deductible};
  }

 private:
  [[nodiscard]] bool has(Parameter parameter) const { return cells_->has(parameter); }
  [[nodiscard]] std::string shown(Parameter parameter) const {
    return detail::quote_text((*cells_)[parameter]);
  }
  [[nodiscard]] std::string given(Parameter parameter) const {
    return std::string(name(parameter)) + " = " + shown(parameter);
  }

  void refuse_rivals() const {
    for (const ParameterInfo& later : parameters()) {
      if (!has(later.id)) continue;
      for (const ParameterInfo& earlier : parameters().first(static_cast<std::size_t>(later.id))) {
        if (!has(earlier.id) || !are_rivals(earlier.id, later.id)) continue;
        throw InputError(
            given(earlier.id) + " and " + given(later.id) + " say the same thing in two ways: give only one",
            later.id);
      }
    }
  }

  void refuse_if_given(Parameter parameter, const std::string& why) const {
    if (has(parameter)) throw InputError(given(parameter) + " is not allowed: " + why, parameter);
  }

  template <typename Word>
  [[nodiscard]] Word word(Parameter parameter, Word (*parse)(std::string_view)) const {
    try {
      return parse((*cells_)[parameter]);
    } catch (const InputError& error) {
      throw InputError(error.what(), parameter);
    }
  }

  [[nodiscard]] Number number(Parameter parameter, std::string_view allowed = {}) const {
    const ParameterInfo& entry = info(parameter);
    const std::string_view text = has(parameter) ? (*cells_)[parameter] : entry.usual;
    if (text.empty()) {
      throw InputError(std::string(entry.name) + " is missing: it must be " + std::string(entry.allowed),
                       parameter);
    }
    try {
      return parse_input(text, entry.kind == ParameterInfo::Kind::real ? inputs_ : Inputs::exact);
    } catch (const PastLimit& error) {
      throw PastLimit(std::string(entry.name) + ": " + error.what(), parameter);
    } catch (const InputError&) {
      detail::refuse(parameter, shown(parameter), allowed);
    }
  }

  [[nodiscard]] Rational finite(Parameter parameter) const {
    return detail::checked(parameter, number(parameter));
  }

  [[nodiscard]] Rational positive(Parameter parameter) const {
    const Number value = number(parameter);
    return detail::checked(parameter, value, value.sign() > 0);
  }

  [[nodiscard]] Count count() const {
    using enum Parameter;
    if (!has(count)) {
      for (const Parameter stray : {count_mean, count_size, count_prob})
        refuse_if_given(stray, "it needs a count, which is binomial, poisson or negative-binomial");
      return fixed_count();
    }
    const CountKind kind = word(count, parse_count_kind);
    if (kind == CountKind::poisson) {
      for (const Parameter stray : {count_size, count_prob})
        refuse_if_given(stray, "a poisson count takes only count_mean");
      return Count::poisson(number(count_mean));
    }
    const bool binomial = kind == CountKind::binomial;
    if (binomial) refuse_if_given(count_mean, "a binomial count takes count_size and count_prob");
    const Number size = number(count_size);
    if (binomial) return Count::binomial(size, number(count_prob));
    if (has(count_prob)) return Count::negative_binomial(size, number(count_prob));
    if (has(count_mean)) return Count::negative_binomial_of_mean(size, number(count_mean));
    throw InputError("count_prob or count_mean is missing: a negative-binomial count takes one of them",
                     count_prob);
  }

  /// A message shows n as it was written.
  [[nodiscard]] Count fixed_count() const {
    const Number n = number(Parameter::n);
    if (!n.is_finite() || n.sign() <= 0 || n.rational().get_den() != 1)
      detail::refuse(Parameter::n, shown(Parameter::n));
    if (n > Number(detail::whole(limits::terms))) {
      throw PastLimit(
          given(Parameter::n) + " is past the limit: it must be from 1 to " + std::to_string(limits::terms),
          Parameter::n);
    }
    return Count::fixed(n);
  }

  [[nodiscard]] Number shape(Model model) const {
    if (has(Parameter::exponent)) {
      const Rational exponent = finite(Parameter::exponent);
      return Rational(
          detail::checked(Parameter::exponent, exponent, model == Model::truncated || exponent > 1) - 1);
    }
    if (!has(Parameter::gpd_xi)) return number(Parameter::alpha);
    const Rational xi = finite(Parameter::gpd_xi);
    if (xi > 0) return Rational(1 / xi);
    detail::refuse(Parameter::gpd_xi, shown(Parameter::gpd_xi) +
                                          ": at 0 the generalised Pareto law is exponential, "
                                          "and below 0 it has an upper end, so neither is a Pareto law");
  }

  [[nodiscard]] Number scale() const {
    if (has(Parameter::minimum)) return positive(Parameter::minimum);
    if (!has(Parameter::gpd_xi)) {
      refuse_if_given(Parameter::gpd_sigma, "it needs gpd_xi");
      return number(Parameter::beta);
    }
    refuse_if_given(Parameter::beta, "beside gpd_xi, give the scale as gpd_sigma, which is beta times xi");
    const Rational sigma = has(Parameter::gpd_sigma) ? positive(Parameter::gpd_sigma) : Rational(1);
    return Rational(sigma / finite(Parameter::gpd_xi));
  }

  [[nodiscard]] Number bound(Model model, const Number& mu, const std::optional<Number>& deductible) const {
    if (model == Model::unbounded) {
      if (has(Parameter::cover) && number(Parameter::cover) != Number::infinity())
        refuse_if_given(Parameter::cover, "the unbounded model has no bound; a layer is the censored model");
      if (!has(Parameter::tau)) return Number::infinity();
      return number(Parameter::tau, "inf, or left out, for the unbounded model");
    }
    if (!has(Parameter::cover)) return number(Parameter::tau);
    Number tau = Rational(positive(Parameter::cover) + deductible.value_or(Number()).rational());
    if (mu.is_finite() && tau <= mu) {
      refuse_if_given(Parameter::cover, "the layer then ends at " + detail::brief_text(tau) +
                                            ", which must be greater than mu = " + detail::brief_text(mu));
    }
    return tau;
  }

  const LawCells* cells_;
  Inputs inputs_;
};

}  // namespace

Law make_law(const LawCells& cells, Inputs inputs) {
  if (inputs == Inputs::exact) return LawReader(cells, inputs).law();
  try {
    return LawReader(cells, inputs).law();
  } catch (const InputError& error) {
    // Where the law is wrong as written too, this throws with the user's own numbers.
    make_law(cells, Inputs::exact);
    throw InputError(std::string(error.what()) + " (with each input rounded to binary64)",
                     error.parameter().value_or(Parameter::model));
  }
}

LawCells cells_of(const Law& law) {
  using enum Parameter;
  LawCells cells;
  cells[model] = name(law.model());
  cells[alpha] = to_string(law.alpha());
  cells[beta] = to_string(law.beta());
  cells[mu] = to_string(law.mu());
  cells[tau] = to_string(law.tau());
  if (law.deductible()) cells[deductible] = to_string(*law.deductible());
  const Count& terms = law.count();
  if (terms.is_fixed()) {
    cells[n] = std::to_string(law.n());
    return cells;
  }
  cells[count] = name(terms.kind());
  if (terms.kind() != CountKind::poisson) cells[count_size] = to_string(terms.size());
  // A negative binomial count is given in whichever form is the shorter, as it most likely was.
  const std::string mean = to_string(terms.mean());
  const std::string prob = to_string(terms.prob());
  const bool by_mean = terms.kind() == CountKind::poisson || (terms.kind() == CountKind::negative_binomial &&
                                                              terms.size() != 0 && mean.size() < prob.size());
  cells[by_mean ? count_mean : count_prob] = by_mean ? mean : prob;
  return cells;
}

StoredLaw stored_form(const LawCells& cells, Inputs inputs) {
  const Law law = make_law(cells, inputs);
  const LawCells exact = cells_of(law);
  StoredLaw stored{cells, inputs};
  for (const ParameterInfo& entry : parameters()) {
    if (entry.format == 0) stored.cells[entry.id].clear();
    if (entry.format == 1 && !cells.has(entry.id)) stored.cells[entry.id] = exact[entry.id];
  }
  if (inputs == Inputs::exact) return stored;
  const auto is_double = [](const Number& x) { return Number::from_double(nearest_double(x)) == x; };
  if (is_double(law.alpha()) && is_double(law.beta()) && is_double(law.tau())) return stored;
  for (const ParameterInfo& entry : parameters()) {
    std::string& cell = stored.cells[entry.id];
    if (cell.empty() || entry.kind != ParameterInfo::Kind::real) continue;
    cell = cells.has(entry.id) ? to_string(parse_input(cell, inputs)) : exact[entry.id];
  }
  return {stored.cells, Inputs::exact};
}

Law parse_law(const LawText& text, Inputs inputs) {
  const std::array given{text.model, text.n, text.alpha, text.beta, text.mu, text.tau};
  LawCells cells;
  for (std::size_t i = 0; i < given.size(); ++i) cells[parameters()[i].id] = given[i];
  return make_law(cells, inputs);
}

Number parse_input(std::string_view text, Inputs inputs) {
  Number number = parse_number(text);
  if (inputs == Inputs::binary64) number = Number::from_double(nearest_double(number));
  return number;
}

}  // namespace paretosum
