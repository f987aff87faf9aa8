#include <nanobind/ndarray.h>

#include <cmath>

#include "batch/auto_points.hpp"
#include "batch/parallel.hpp"
#include "bindings.hpp"
#include "law/messages.hpp"
#include "law/mpfr_scope.hpp"
#include "paretosum/describe.hpp"

namespace paretosum::python {
namespace {

template <class Element>
using Array = nb::ndarray<Element, nb::ndim<1>, nb::c_contig, nb::device::cpu>;
using Texts = std::vector<std::string>;

/// Empty where the result is NaN, as it is in SciPy.
std::optional<Number> argument_of(Quantity quantity, std::optional<Number> x) {
  const bool is_outside = x && batch::takes_probability(quantity) && (x->sign() < 0 || *x > Rational(1));
  return is_outside ? std::nullopt : std::move(x);
}

std::optional<Number> point_at(const Texts& points, std::size_t i) { return read_point(points[i]); }

std::optional<Number> point_at(const Array<const double>& points, std::size_t i) {
  return std::isnan(points(i)) ? std::nullopt : std::optional(Number::from_double(points(i)));
}

/// Calls `work(i, x)` for each point whose result is not NaN.
template <class Points, class Work>
void for_each_point(const Evaluator& law, Quantity quantity, const Points& points, Job& job, Work work) {
  job.total = points.size();
  law.expect_points(points.size());
  batch::parallel_for(points.size(), job.threads, [&](std::uint64_t i) {
    job.stop.check();
    if (const std::optional<Number> x = argument_of(quantity, point_at(points, i))) {
      try {
        work(i, *x);
      } catch (const NotCertified& error) {
        if (typeid(error) != typeid(NotCertified)) throw;
        throw NotCertified(std::string(name(quantity)) + " at " + detail::brief_text(*x) + ": " +
                           error.what());
      }
    }
    job.done.fetch_add(1, std::memory_order_relaxed);
  });
}

template <class Points>
void round_into(const Evaluator& law, std::string_view quantity_name, const Points& points,
                const Array<double>& results, Job& job) {
  if (results.size() != points.size()) throw std::length_error("there must be a result for each point");
  const Quantity quantity = parse_quantity(quantity_name);
  std::fill_n(results.data(), results.size(), NAN);
  for_each_point(law, quantity, points, job, [&](std::size_t i, const Number& x) {
    const detail::MpfrScope scope;
    detail::Float result(binary64_format.precision);
    law.round(result.get(), binary64_format, quantity, x, job.method, job.stop);
    results(i) = mpfr_get_d(result.get(), MPFR_RNDN);
  });
}

Texts decimals_of(const Evaluator& law, std::string_view quantity_name, const Texts& points, int digits,
                  Job& job) {
  const Quantity quantity = parse_quantity(quantity_name);
  Texts results(points.size(), "nan");
  for_each_point(law, quantity, points, job, [&](std::size_t i, const Number& x) {
    results[i] =
        law.evaluate(quantity, x, {.digits = digits, .method = job.method, .stop = job.stop}).decimal;
  });
  return results;
}

/// A number's text, times 2 to a power.
using Scaled = std::pair<std::string, std::int64_t>;

Scaled scaled_end(const Enclosure& enclosure, const Dyadic& end) {
  if (enclosure.exact) return {to_string(*enclosure.exact), 0};
  if (end.infinite) return {to_string(Number::infinity(sgn(end.mantissa))), 0};
  return {end.mantissa.get_str(), end.exponent};
}

std::vector<std::pair<Scaled, Scaled>> enclosures_of(const Evaluator& law, std::string_view quantity_name,
                                                     const Texts& points, long bits, Job& job) {
  const Quantity quantity = parse_quantity(quantity_name);
  const Scaled nan{"nan", 0};
  std::vector results(points.size(), std::pair(nan, nan));
  for_each_point(law, quantity, points, job, [&](std::size_t i, const Number& x) {
    const Enclosure found = law.enclose(quantity, x, bits, job.method, job.stop);
    if (!found.undefined) results[i] = {scaled_end(found, found.lower), scaled_end(found, found.upper)};
  });
  return results;
}

/// What describes a law and is no Quantity.
std::pair<std::string, double> summary_of(const Evaluator& evaluator, std::string_view which, int digits,
                                          Job& job) {
  const Law& law = evaluator.law();
  const Request request{.digits = digits, .stop = job.stop};
  const Value value = which == "std"
                          ? statistic(law, Statistic::standard_deviation, request).value_or(Value{"nan", NAN})
                          : rounded(which == "lower" ? Number(law.lower_end()) : law.upper_end(), request);
  return {value.decimal, value.binary64};
}

}  // namespace

void bind_law(nb::module_& module) {
  nb::class_<Evaluator>(module, "Evaluator")
      .def("__init__",
           [](Evaluator* self, const Keywords& law, std::string_view inputs) {
             new (self) Evaluator(make_law(to_cells(law), parse_inputs(inputs)));
           })
      .def("cells", [](const Evaluator& self) { return to_keywords(cells_of(self.law())); })
      .def("round_doubles", round_into<Array<const double>>, WithoutGil())
      .def("round_texts", round_into<Texts>, WithoutGil())
      .def("decimals", decimals_of, WithoutGil())
      .def("enclosures", enclosures_of, WithoutGil())
      .def("summary", summary_of, WithoutGil());
}

}  // namespace paretosum::python
