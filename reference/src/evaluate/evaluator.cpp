#include "paretosum/evaluator.hpp"

#include <algorithm>
#include <limits>
#include <string>

#include "evaluate/certify/certify.hpp"
#include "evaluate/certify/decimal.hpp"
#include "evaluate/quantities/sources.hpp"
#include "law/messages.hpp"
#include "law/moments.hpp"
#include "paretosum/limits.hpp"
#include "paretosum/quantities.hpp"

namespace paretosum {
namespace {

using detail::exactly;
using Argument = QuantityInfo::Argument;

void check_argument(const QuantityInfo& quantity, const Number& x) {
  if (quantity.argument == Argument::none) return;
  detail::check_size("x", x);
  const bool is_probability = quantity.argument == Argument::probability;
  if (quantity.argument == Argument::point) return;
  if (x.is_finite() && (!is_probability || (x.sign() >= 0 && x.rational() <= 1))) return;
  throw InputError(std::string("x must be ") + (is_probability ? "a probability from 0 to 1" : "finite") +
                   " for " + std::string(quantity.name) + ", not " + detail::brief_text(x));
}

Statistic statistic_of(Quantity moment) {
  if (moment == Quantity::mean) return Statistic::mean;
  if (moment == Quantity::variance) return Statistic::variance;
  if (moment == Quantity::skewness) return Statistic::skewness;
  return moment == Quantity::kurtosis ? Statistic::kurtosis : Statistic::excess_kurtosis;
}

/// For the law that is 0 for sure.
Number value_without_terms(const QuantityInfo& quantity, const Number& x) {
  if (quantity.id == Quantity::lev) return std::min(x, Number());
  if (quantity.id == Quantity::stoploss && x.sign() < 0)
    return x.is_finite() ? Number(Rational(-x.rational())) : Number::infinity();
  const bool is_one =
      quantity.id == Quantity::cf_real || quantity.base == (x.sign() < 0 ? Quantity::sf : Quantity::cdf);
  if (quantity.is_logarithm()) return is_one ? Number() : Number::infinity(-1);
  return Rational(is_one ? 1 : 0);
}

/// Null where the value is undefined.
std::unique_ptr<detail::Source> source_of(const detail::Scale& scale, detail::MethodPlan& plan,
                                          const QuantityInfo& quantity, const Number& x) {
  const detail::StandardLaw& law = plan.methods().law();
  if (quantity.argument == Argument::none)
    return moment_source(scale, law, statistic_of(quantity.id), plan.stop());
  if (law.count.most() == 0U) return exactly(value_without_terms(quantity, x));
  if (quantity.argument == Argument::probability)
    return quantile_source(scale, plan, quantity.id, x.rational());
  if (quantity.argument == Argument::frequency)
    return characteristic_source(scale, law, quantity.id, x.rational(), plan.stop());
  if (quantity.id == Quantity::lev) return limited_mean_source(scale, plan, x);
  return pointwise_source(scale, plan, quantity.id, x);
}

}  // namespace

struct Evaluator::State {
  State(Law given, detail::Interceptor interceptor)
      : law(std::move(given)), scale(law), methods(detail::standardised(law), std::move(interceptor)) {}

  /// Calls `finish(source)`, afresh by another plan each time that a method refuses. Where the value is
  /// undefined, it does not.
  template <typename Finish>
  Certificate certify(Quantity quantity, const Number& x, Method method, const Stop& stop,
                      const Finish& finish) const {
    const detail::LibraryCall call;
    check_argument(info(quantity), x);
    std::shared_ptr<const detail::Methods> stand_in;
    if (quantity == Quantity::lev && x.is_finite() &&
        !moment_is_finite(methods.law(), detail::Moment::mean)) {
      stand_in = methods.stand_in_up_to(scale.standardised(x.rational()));
    }
    for (detail::MethodPlan plan(stand_in ? *stand_in : methods, method, stop);;) {
      try {
        const auto source = source_of(scale, plan, info(quantity), x);
        Certificate certificate = source ? finish(*source) : Certificate();
        plan.sign(certificate);
        return certificate;
      } catch (const detail::Refusal& refusal) {
        plan.fall_back(refusal);
      }
    }
  }

  Law law;
  detail::Scale scale;
  detail::Methods methods;
};

Evaluator::Evaluator(Law law) {
  const detail::LibraryCall call;
  state_ = std::make_shared<State>(std::move(law), nullptr);
}

const Law& Evaluator::law() const { return state_->law; }

void Evaluator::expect_points(std::uint64_t count) const { state_->methods.expect_points(count); }

Enclosure Evaluator::enclose(Quantity quantity, const Number& x, long bits, Method method,
                             const Stop& stop) const {
  if (bits < 1 || bits > limits::bits) {
    const std::string message =
        "bits must be from 1 to " + std::to_string(limits::bits) + ", not " + std::to_string(bits);
    if (bits < 1) throw InputError(message);
    throw PastLimit(message);
  }
  Enclosure enclosure{.undefined = true};
  enclosure.certificate = state_->certify(quantity, x, method, stop, [&](detail::Source& source) {
    enclosure = detail::certify_enclosure(source, bits, stop);
    return enclosure.certificate;
  });
  return enclosure;
}

Value Evaluator::evaluate(Quantity quantity, const Number& x, const Request& request) const {
  detail::check_digits(request.digits, limits::digits);
  Value value{"nan", std::numeric_limits<double>::quiet_NaN(), 0, {.undefined = true}};
  value.enclosure.certificate =
      state_->certify(quantity, x, request.method, request.stop, [&](detail::Source& source) {
        value = detail::certify_value(source, request);
        return value.enclosure.certificate;
      });
  return value;
}

Certificate Evaluator::round(mpfr_ptr result, const BinaryFormat& format, Quantity quantity, const Number& x,
                             Method method, const Stop& stop) const {
  detail::check_format(format);
  bool is_defined = false;
  const Certificate certificate = state_->certify(quantity, x, method, stop, [&](detail::Source& source) {
    is_defined = true;
    return detail::certify_binary(result, format, source, stop);
  });
  if (!is_defined) mpfr_set_prec(result, format.precision);  // which makes it NaN
  return certificate;
}

Evaluator detail::Seam::intercepted(Law law, Interceptor interceptor) {
  Evaluator evaluator(law);
  evaluator.state_ = std::make_shared<Evaluator::State>(std::move(law), std::move(interceptor));
  return evaluator;
}

Evaluator detail::Seam::with_fault(Law law, Method method, const Rational& relative_error) {
  const std::uint64_t n = detail::standardised(law).count.most().value_or(0);
  return intercepted(std::move(law), [=](const MethodCall& call, Real& ball) {
    if (call.method == method && call.n == n) ball *= Real(1 + relative_error, call.bits + 16);
  });
}

}  // namespace paretosum
