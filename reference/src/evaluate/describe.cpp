#include "paretosum/describe.hpp"

#include <algorithm>
#include <string>

#include "evaluate/certify/certify.hpp"
#include "evaluate/certify/decimal.hpp"
#include "evaluate/quantities/sources.hpp"
#include "law/masses.hpp"
#include "paretosum/limits.hpp"

namespace paretosum {
namespace {

Value closed_form_value(detail::Source& source, const Request& request) {
  Value value = detail::certify_value(source, request);
  value.enclosure.certificate.closed_form = true;
  return value;
}

std::vector<IndexedValue> outer_knots(const Law& law, const Request& request, std::uint64_t count) {
  std::vector<IndexedValue> knots;
  for (std::uint64_t i = 0; i < count; ++i) {
    const std::uint64_t j = i < (count + 1) / 2 ? i : law.n() + 1 - (count - i);
    knots.push_back({j, rounded(law.knot(j), request)});
  }
  return knots;
}

std::vector<IndexedValue> heaviest_weights(const Law& law, const Request& request, std::uint64_t count) {
  // The binomial law's mode is the whole part of (n + 1) p.
  const double mode = (detail::mass_within(detail::standardised(law).term, 64) * (law.n() + 1)).estimate();
  const auto centre = static_cast<std::uint64_t>(mode);
  const std::uint64_t first = std::min(centre - std::min(centre, count / 2), law.n() + 1 - count);
  std::vector<IndexedValue> weights;
  for (std::uint64_t k = first; k < first + count; ++k)
    weights.push_back({k, mixture_weight(law, k, request)});
  return weights;
}

}  // namespace

Value rounded(const Number& number, const Request& request) {
  const detail::LibraryCall call;
  detail::check_digits(request.digits, limits::digits);
  detail::ExactSource source(number);
  return closed_form_value(source, request);
}

std::optional<Value> statistic(const Law& law, Statistic which, const Request& request) {
  const detail::LibraryCall call;
  detail::check_digits(request.digits, limits::digits);
  const auto source = detail::statistic_source(law, which, request.stop);
  return source ? std::optional(closed_form_value(*source, request)) : std::nullopt;
}

void round_statistic(mpfr_ptr result, const BinaryFormat& format, const Law& law, Statistic which,
                     const Stop& stop) {
  const detail::LibraryCall call;
  detail::check_format(format);
  if (const auto source = detail::statistic_source(law, which, stop)) {
    detail::certify_binary(result, format, *source, stop);
  } else {
    mpfr_set_prec(result, format.precision);  // which makes it NaN
  }
}

Value mixture_weight(const Law& law, std::uint64_t k, const Request& request) {
  const detail::LibraryCall call;
  detail::check_digits(request.digits, limits::digits);
  if (law.model() != Model::censored) {
    throw InputError("only the censored model is a mixture, not the " + std::string(name(law.model())) +
                     " one");
  }
  if (k > law.n()) {
    throw InputError("k must be from 0 to n = " + std::to_string(law.n()) + ", not " + std::to_string(k));
  }
  return closed_form_value(*detail::weight_source(law, k), request);
}

Description describe(const Law& law, const Request& request, std::uint64_t max_listed) {
  const detail::LibraryCall call;
  const std::uint64_t count = std::min(max_listed, law.n() + 1);
  if (law.is_bounded() && count > limits::listed) {
    throw PastLimit("a list of " + std::to_string(count) + " entries is past the limit of " +
                    std::to_string(limits::listed));
  }
  const auto value = [&](Statistic which) { return statistic(law, which, request); };
  return {
      .lower_end = rounded(law.lower_end(), request),
      .upper_end = rounded(law.upper_end(), request),
      .knots = outer_knots(law, request, law.is_bounded() ? count : 0),
      .mean = value(Statistic::mean),
      .variance = value(Statistic::variance),
      .standard_deviation = value(Statistic::standard_deviation),
      .skewness = value(Statistic::skewness),
      .kurtosis = value(Statistic::kurtosis),
      .excess_kurtosis = value(Statistic::excess_kurtosis),
      .atom = value(Statistic::atom).value(),
      .weights = heaviest_weights(law, request, law.model() == Model::censored ? count : 0),
  };
}

}  // namespace paretosum
