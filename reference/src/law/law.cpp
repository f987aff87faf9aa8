#include "paretosum/law.hpp"

#include <string>

#include "law/messages.hpp"
#include "law/rationals.hpp"

namespace paretosum {
namespace {

using detail::brief_text;
using detail::checked;

const Rational& checked_shape(Model model, const Number& alpha) {
  if (model == Model::truncated && !alpha.is_finite())
    detail::refuse(Parameter::alpha, brief_text(alpha), "a finite number");
  if (model != Model::truncated && alpha.is_finite() && alpha.sign() <= 0) {
    detail::refuse(Parameter::alpha, brief_text(alpha) + ": only the truncated model takes any alpha");
  }
  return checked(Parameter::alpha, alpha);
}

const Number& checked_bound(Model model, const Number& mu, const Number& tau) {
  detail::check_size("tau", tau);
  if (model == Model::unbounded) {
    if (tau == Number::infinity()) return tau;
    throw InputError("the unbounded model has no bound, but tau is " + brief_text(tau) +
                         ": leave tau out or make it inf, or choose the truncated or censored model",
                     Parameter::tau);
  }
  if (tau == Number::infinity()) {
    detail::refuse(Parameter::tau, "inf: for no bound, choose the unbounded model",
                   "finite for the " + std::string(name(model)) + " model");
  }
  if (tau <= mu) detail::refuse(Parameter::tau, brief_text(tau), "greater than mu = " + brief_text(mu));
  return tau;
}

}  // namespace

Law::Law(Model model, std::uint64_t n, const Number& alpha, const Number& beta, const Number& mu,
         const Number& tau)
    : Law(model, Count::fixed(detail::whole(n)), alpha, beta, mu, tau) {}

Law::Law(Model model, Count count, const Number& alpha, const Number& beta, const Number& mu,
         const Number& tau, const std::optional<Number>& deductible)
    : model_(model),
      count_(std::move(count)),
      alpha_(checked_shape(model, alpha)),
      beta_(checked(Parameter::beta, beta, beta.sign() > 0)),
      mu_(checked(Parameter::mu, mu)),
      tau_(checked_bound(model, mu, tau)) {
  if (deductible) {
    deductible_ = checked(Parameter::deductible, *deductible);
    if (*deductible >= tau) {
      detail::refuse(Parameter::deductible, brief_text(*deductible) + ": tau counts from the ground up",
                     "less than tau = " + brief_text(tau));
    }
  } else if (!count_.is_fixed() && mu_ < 0) {
    detail::refuse(Parameter::mu, brief_text(mu),
                   "0 or more under a random count, where no term may be negative");
  }
}

Law Law::with_deductible(const Number& deductible) const {
  return {model_, count_, alpha_, beta_, mu_, tau_, deductible};
}

std::uint64_t Law::n() const {
  if (count_.is_fixed()) return count_.least();
  throw InputError("a law with a " + std::string(name(count_.kind())) + " count has no n");
}

Rational Law::least_term() const {
  if (!deductible_) return mu_;
  return *deductible_ < mu_ ? Rational(mu_ - *deductible_) : Rational(0);
}

Number Law::largest_term() const {
  return is_bounded() && deductible_ ? Number(Rational(tau_.rational() - *deductible_)) : tau_;
}

Rational Law::lower_end() const { return least_term() * detail::whole(count_.least()); }

Number Law::upper_end() const {
  const auto most = count_.most();
  if (most == 0U) return {};
  if (!most || !is_bounded()) return Number::infinity();
  return Rational(largest_term().rational() * detail::whole(*most));
}

Rational Law::knot(std::uint64_t j) const {
  if (!is_bounded()) throw InputError("the unbounded model has no knots");
  if (const auto most = count_.most(); most && j > *most) {
    throw InputError("knot " + std::to_string(j) + " must be from 0 to n = " + std::to_string(*most));
  }
  const std::uint64_t others = count_.least() > j ? count_.least() - j : 0;
  return largest_term().rational() * detail::whole(j) + least_term() * detail::whole(others);
}

bool Law::has_atom_at(const Number& x) const {
  if (!x.is_finite() || x > upper_end()) return false;
  // A deductible above mu makes some terms 0, as though they were not there.
  const bool thinned = deductible_ && *deductible_ > mu_;
  if (count_.least() > 0 && !thinned) return model_ == Model::censored && x == upper_end();
  if (x.sign() <= 0 || model_ != Model::censored) return x.sign() == 0;
  return Rational(x.rational() / largest_term().rational()).get_den() == 1;
}

}  // namespace paretosum
