#include "paretosum/law.hpp"

#include <string>

#include "law/messages.hpp"
#include "law/standard_law.hpp"
#include "paretosum/limits.hpp"

namespace paretosum {
namespace {

using detail::brief_text;

std::uint64_t checked_terms(const Number& n, const std::string& shown) {
  if (!n.is_finite() || n.sign() <= 0 || n.rational().get_den() != 1) {
    throw InputError("n must be a positive integer, not " + shown);
  }
  if (n.rational() > limits::terms) {
    throw PastLimit("n = " + shown + " is past the limit: it must be from 1 to " +
                    std::to_string(limits::terms));
  }
  return n.rational().get_num().get_ui();
}

const Rational& checked_finite(const std::string& what, const Number& value) {
  if (!value.is_finite()) throw InputError(what + " must be a finite number, not " + brief_text(value));
  detail::check_size(what, value);
  return value.rational();
}

const Rational& checked_positive(const std::string& what, const Number& value) {
  detail::check_size(what, value);
  if (!value.is_finite() || value.sign() <= 0) {
    throw InputError(what + " must be a finite number greater than 0, not " + brief_text(value));
  }
  return value.rational();
}

const Number& checked_bound(Model model, const Number& mu, const Number& tau) {
  detail::check_size("tau", tau);
  if (model == Model::unbounded) {
    if (tau == Number::infinity()) return tau;
    throw InputError("the unbounded model has no bound, but tau is " + brief_text(tau) +
                     ": leave tau out or make it inf, or choose the truncated or censored model");
  }
  if (tau == Number::infinity()) {
    throw InputError("tau must be finite for the " + std::string(name(model)) +
                     " model, not inf: for no bound, choose the unbounded model");
  }
  if (tau <= mu)
    throw InputError("tau must be greater than mu = " + brief_text(mu) + ", not " + brief_text(tau));
  return tau;
}

/// Reads a parameter, and names it in any error.
Number parse_parameter(const std::string& what, std::string_view text, Inputs inputs, const char* allowed) {
  if (text.empty()) throw InputError(what + " is missing: it must be " + allowed);
  try {
    return parse_input(text, inputs);
  } catch (const PastLimit& error) {
    throw PastLimit(what + ": " + error.what());
  } catch (const InputError&) {
    throw InputError(what + " must be " + allowed + ", not " + detail::quote_text(text));
  }
}

Law parse_law_as(const LawText& text, Inputs inputs) {
  constexpr const char* positive = "a finite number greater than 0";
  const Model model = parse_model(text.model);
  const std::uint64_t n = checked_terms(parse_parameter("n", text.n, Inputs::exact, "a positive integer"),
                                        detail::quote_text(text.n));
  const Number alpha = parse_parameter("alpha", text.alpha, inputs, positive);
  const Number beta = parse_parameter("beta", text.beta.empty() ? "1" : text.beta, inputs, positive);
  const Number mu = parse_parameter("mu", text.mu.empty() ? "0" : text.mu, inputs, "a finite number");
  if (model == Model::unbounded && text.tau.empty()) return {model, n, alpha, beta, mu};
  const char* bound = model == Model::unbounded ? "inf, or left out, for the unbounded model"
                                                : "a finite number greater than mu, for a bounded model";
  return {model, n, alpha, beta, mu, parse_parameter("tau", text.tau, inputs, bound)};
}

}  // namespace

Law::Law(Model model, std::uint64_t n, const Number& alpha, const Number& beta, const Number& mu,
         const Number& tau)
    : model_(model),
      n_(checked_terms(Rational(n), std::to_string(n))),
      alpha_(checked_positive("alpha", alpha)),
      beta_(checked_positive("beta", beta)),
      mu_(checked_finite("mu", mu)),
      tau_(checked_bound(model, mu, tau)) {}

Rational Law::lower_end() const { return mu_ * n_; }

Number Law::upper_end() const { return is_bounded() ? Number(Rational(tau_.rational() * n_)) : tau_; }

Rational Law::knot(std::uint64_t j) const {
  if (!is_bounded()) throw InputError("the unbounded model has no knots");
  if (j > n_) throw InputError("knot " + std::to_string(j) + " must be from 0 to n = " + std::to_string(n_));
  return lower_end() + (tau_.rational() - mu_) * j;
}

Law parse_law(const LawText& text, Inputs inputs) {
  if (inputs == Inputs::exact) return parse_law_as(text, inputs);
  try {
    return parse_law_as(text, inputs);
  } catch (const InputError& error) {
    // Where the law is wrong as written too, this throws with the user's own numbers.
    parse_law_as(text, Inputs::exact);
    throw InputError(std::string(error.what()) + " (with each input rounded to binary64)");
  }
}

Number parse_input(std::string_view text, Inputs inputs) {
  Number number = parse_number(text);
  if (inputs == Inputs::binary64) number = Number::from_double(nearest_double(number));
  return number;
}

detail::StandardLaw detail::standardised(const Law& law) {
  StandardLaw standard{law.model(), law.n(), law.alpha(), 0};
  if (law.is_bounded()) standard.cell_width = (law.tau().rational() - law.mu()) / law.beta();
  return standard;
}

}  // namespace paretosum
