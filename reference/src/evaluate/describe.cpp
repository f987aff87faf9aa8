#include "paretosum/describe.hpp"

#include <algorithm>
#include <string>

#include "evaluate/certify/certify.hpp"
#include "evaluate/certify/decimal.hpp"
#include "evaluate/quantities/sources.hpp"
#include "paretosum/limits.hpp"

namespace paretosum {
namespace {

Value closed_form_value(detail::Source& source, const Request& request) {
  Value value = detail::certify_value(source, request);
  value.enclosure.certificate.closed_form = true;
  return value;
}

/// Null where the statistic is undefined. `standard` must outlive the result.
std::unique_ptr<detail::Source> statistic_source(const Law& law, const detail::StandardLaw& standard,
                                                 Statistic which, const Stop& stop) {
  if (which != Statistic::atom) return moment_source(detail::Scale(law), standard, which, stop);
  const auto top = standard.top();
  return top ? atom_source(standard, *top) : detail::exactly({});
}

bool is_mixture(const Law& law) {
  return law.model() == Model::censored && law.count().is_fixed() && !law.deductible();
}

std::vector<IndexedValue> outer_knots(const Law& law, const Request& request, std::uint64_t count) {
  std::vector<IndexedValue> knots;
  const auto last = law.count().most();
  for (std::uint64_t i = 0; i < count; ++i) {
    const std::uint64_t j = !last || i < (count + 1) / 2 ? i : *last + 1 - (count - i);
    knots.push_back({j, rounded(law.knot(j), request)});
  }
  return knots;
}

/// The first of `count` indices around `mode`, from `least` to `most`.
std::uint64_t run_around(const detail::Real& mode, std::uint64_t count, std::uint64_t least,
                         std::uint64_t most) {
  const auto centre = static_cast<std::uint64_t>(std::clamp(mode.estimate(), 0.0, 1e18));
  return std::clamp(centre - std::min(centre, count / 2), least, most + 1 - count);
}

std::vector<IndexedValue> heaviest_weights(const Law& law, const Request& request, std::uint64_t count) {
  // The binomial law's mode is the whole part of (n + 1) p.
  const std::uint64_t first =
      run_around(mass_within(detail::standardised(law).term, 64) * (law.n() + 1), count, 0, law.n());
  std::vector<IndexedValue> weights;
  for (std::uint64_t k = first; k < first + count; ++k)
    weights.push_back({k, mixture_weight(law, k, request)});
  return weights;
}

std::vector<Atom> heaviest_atoms(const Law& law, const Request& request, std::uint64_t max_listed) {
  std::vector<Atom> atoms;
  const auto add = [&](const Number& x) {
    if (atoms.size() < max_listed && law.has_atom_at(x))
      atoms.push_back({rounded(x, request), mass_at(law, x, request)});
  };
  const detail::StandardLaw standard = detail::standardised(law);
  const detail::StandardCount& terms = standard.count;
  add(terms.is_fixed() ? law.upper_end() : Number());
  if (!detail::Support(standard).has_inner_atoms() || max_listed < 2) return atoms;
  // From one atom to the next, the mass gains the factor odds * (size + dispersion * k) / (k + 1).
  const detail::Real odds = terms.rate(64) / terms.spread(64) * mass_beyond(standard.term, 1, 64);
  const detail::Real mode =
      odds * detail::Real(terms.size() - terms.dispersion(), 64_bits) / (1 - odds * terms.dispersion());
  const std::uint64_t most = terms.most().value_or(std::uint64_t{1} << 62U);
  const std::uint64_t count = std::min(max_listed - 1, most);
  const std::uint64_t first = run_around(mode, count, 1, most);
  for (std::uint64_t k = first; k < first + count; ++k) add(law.knot(k));
  return atoms;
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
  const detail::StandardLaw standard = detail::standardised(law);
  const auto source = statistic_source(law, standard, which, request.stop);
  return source ? std::optional(closed_form_value(*source, request)) : std::nullopt;
}

void round_statistic(mpfr_ptr result, const BinaryFormat& format, const Law& law, Statistic which,
                     const Stop& stop) {
  const detail::LibraryCall call;
  detail::check_format(format);
  const detail::StandardLaw standard = detail::standardised(law);
  if (const auto source = statistic_source(law, standard, which, stop)) {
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
  if (!is_mixture(law)) throw InputError("only a fixed count without a deductible has mixture weights");
  if (k > law.n()) {
    throw InputError("k must be from 0 to n = " + std::to_string(law.n()) + ", not " + std::to_string(k));
  }
  return closed_form_value(*weight_source(detail::standardised(law), k), request);
}

Value mass_at(const Law& law, const Number& x, const Request& request) {
  const detail::LibraryCall call;
  if (!law.has_atom_at(x)) return rounded({}, request);
  detail::check_digits(request.digits, limits::digits);
  return closed_form_value(
      *atom_source(detail::standardised(law), detail::Scale(law).standardised(x.rational())), request);
}

Description describe(const Law& law, const Request& request, std::uint64_t max_listed) {
  const detail::LibraryCall call;
  const std::uint64_t count = law.count().most() ? std::min(max_listed, *law.count().most() + 1) : max_listed;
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
      .weights = is_mixture(law) ? heaviest_weights(law, request, count) : std::vector<IndexedValue>(),
      .atoms = heaviest_atoms(law, request, max_listed),
  };
}

}  // namespace paretosum
