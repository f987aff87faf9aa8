#include "paretosum/evaluator.hpp"

#include <string>

#include "evaluate/certify/certify.hpp"
#include "evaluate/certify/decimal.hpp"
#include "evaluate/quantities/sources.hpp"
#include "law/messages.hpp"
#include "paretosum/limits.hpp"

namespace paretosum {
namespace {

std::unique_ptr<detail::Source> source_of(const Law& law, detail::Route& route, Quantity quantity,
                                          const Number& x) {
  if (quantity == Quantity::quantile || quantity == Quantity::isf || quantity == Quantity::tvar) {
    return detail::quantile_source(law, route, quantity, x);
  }
  if (quantity == Quantity::cf_real || quantity == Quantity::cf_imag) {
    return detail::characteristic_source(law, quantity, x, route.stop());
  }
  return detail::pointwise_source(law, route, quantity, x);
}

}  // namespace

struct Evaluator::State {
  State(Law given, detail::Interceptor interceptor)
      : law(std::move(given)), methods(detail::standardised(law), std::move(interceptor)) {}

  /// Calls `finish(source)`, afresh by another route each time that a method refuses.
  template <typename Finish>
  Certificate certify(Quantity quantity, const Number& x, Method method, const Stop& stop,
                      const Finish& finish) const {
    const detail::LibraryCall call;
    detail::check_size("x", x);
    for (detail::Route route(methods, method, stop);;) {
      try {
        Certificate certificate = finish(*source_of(law, route, quantity, x));
        route.sign(certificate);
        return certificate;
      } catch (const detail::Refusal& refusal) {
        route.fall_back(refusal);
      }
    }
  }

  Law law;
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
  Enclosure enclosure;
  enclosure.certificate = state_->certify(quantity, x, method, stop, [&](detail::Source& source) {
    enclosure = detail::certify_enclosure(source, bits, stop);
    return enclosure.certificate;
  });
  return enclosure;
}

Value Evaluator::evaluate(Quantity quantity, const Number& x, const Request& request) const {
  detail::check_digits(request.digits, limits::digits);
  Value value;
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
  return state_->certify(quantity, x, method, stop, [&](detail::Source& source) {
    return detail::certify_binary(result, format, source, stop);
  });
}

Evaluator detail::Seam::intercepted(Law law, Interceptor interceptor) {
  Evaluator evaluator(law);
  evaluator.state_ = std::make_shared<Evaluator::State>(std::move(law), std::move(interceptor));
  return evaluator;
}

Evaluator detail::Seam::with_fault(Law law, Method method, const Rational& relative_error) {
  const std::uint64_t n = law.n();
  return intercepted(std::move(law), [=](const MethodCall& call, Real& ball) {
    if (call.method == method && call.n == n) ball *= Real(1 + relative_error, call.bits + 16);
  });
}

}  // namespace paretosum
