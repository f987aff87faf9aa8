#include <algorithm>
#include <cmath>
#include <limits>
#include <locale>
#include <sstream>
#include <vector>

#include "distribution/exact_text.hpp"
#include "law/mpfr_scope.hpp"
#include "paretosum/evaluator.hpp"
#include "paretosum/parameters.hpp"
#include "paretosum/testing.hpp"

namespace paretosum::detail {
namespace {

/// The true value is enclosed to this many bits more than the result has.
constexpr long ulp_guard_bits = 64;

/// Whether the result is wrong in a way that no number of ulps describes.
bool is_wrong_in_kind(mpfr_srcptr result, mpfr_srcptr nearest, int true_sign) {
  if (mpfr_equal_p(result, nearest) != 0) return false;
  if (mpfr_regular_p(result) == 0 || mpfr_inf_p(nearest) != 0) return true;
  return mpfr_sgn(result) * true_sign < 0;
}

/// The exponent of the spacing of `format` at `value`.
long ulp_exponent(mpfr_srcptr value, const BinaryFormat& format) {
  if (mpfr_zero_p(value) == 0 && mpfr_get_exp(value) >= format.min_exponent) {
    return mpfr_get_exp(value) - format.precision;
  }
  return format.min_exponent - (format.subnormals ? format.precision : 1);
}

void set_exactly(mpfr_ptr target, const Dyadic& end) {
  mpfr_set_prec(target, static_cast<long>(mpz_sizeinbase(end.mantissa.get_mpz_t(), 2)) + 1);
  mpfr_set_z_2exp(target, end.mantissa.get_mpz_t(), end.exponent, MPFR_RNDN);
}

/// An upper bound: the distance to the farther end, in ulps of the end nearer to zero.
double ulps_from(mpfr_srcptr result, const Enclosure& truth, const BinaryFormat& format) {
  Float lower(2);
  Float upper(2);
  set_exactly(lower.get(), truth.lower);
  set_exactly(upper.get(), truth.upper);
  const long unit = std::min(ulp_exponent(lower.get(), format), ulp_exponent(upper.get(), format));
  double worst = 0;
  for (mpfr_srcptr end : {lower.get(), upper.get()}) {
    Float distance(binary64_format.precision);
    mpfr_sub(distance.get(), result, end, MPFR_RNDA);
    mpfr_mul_2si(distance.get(), distance.get(), -unit, MPFR_RNDA);
    worst = std::max(worst, std::abs(mpfr_get_d(distance.get(), MPFR_RNDA)));
  }
  return worst;
}

double error_in_ulps(mpfr_srcptr result, mpfr_srcptr nearest, const Enclosure& truth,
                     const BinaryFormat& format) {
  if (is_wrong_in_kind(result, nearest, sgn(truth.lower.mantissa))) {
    return std::numeric_limits<double>::infinity();
  }
  if (mpfr_inf_p(result) != 0) return 0;
  const double ulps = ulps_from(result, truth, format);
  return mpfr_equal_p(result, nearest) != 0 ? std::min(ulps, 0.5) : ulps;
}

std::string scientific_text(mpfr_srcptr value, int digits) {
  if (mpfr_regular_p(value) == 0) return mpfr_zero_p(value) != 0 ? "0" : write_mpfr(value);
  std::vector<char> buffer(digits + 8);
  mpfr_exp_t exponent = 0;
  std::string text = mpfr_get_str(buffer.data(), &exponent, 10, digits, value, MPFR_RNDN);
  text.insert(text.size() - digits + 1, ".");
  const std::string power = std::to_string(std::abs(exponent - 1));
  return text + (exponent < 1 ? "e-" : "e+") + (power.size() < 2 ? "0" : "") + power;
}

std::string eval_command(const Law& law, Quantity quantity, const Number& x, int digits) {
  const auto shortest = [](const Number& input) { return shortest_decimal(nearest_double(input)); };
  const LawCells exact = cells_of(law);
  LawCells doubles = exact;
  bool all_doubles = parse_input(shortest(x), Inputs::binary64) == x;
  for (const ParameterInfo& parameter : parameters()) {
    if (parameter.kind != ParameterInfo::Kind::real || !exact.has(parameter.id)) continue;
    const Number value = parse_number(exact[parameter.id]);
    doubles[parameter.id] = shortest(value);
    all_doubles = all_doubles && parse_input(doubles[parameter.id], Inputs::binary64) == value;
  }
  return "paretosum eval " +
         (all_doubles ? law_options(doubles) + " --inputs binary64" : law_options(exact)) + " --digits " +
         std::to_string(digits) + " --quantity " + std::string(name(quantity)) + ' ' +
         (all_doubles ? shortest(x) : to_string(x));
}

std::string ulps_text(double ulps) {
  std::ostringstream text;
  text.imbue(std::locale::classic());
  text.precision(4);
  text << ulps;
  return text.str();
}

}  // namespace

UlpComparison compare_in_ulps(const std::string& result, double max_ulps, const Evaluator& evaluator,
                              Quantity quantity, const std::string& x, const RealFormat& format) {
  if (format.decimal) throw InputError("a comparison in ulps needs a result of a binary type");
  if (!std::isfinite(max_ulps) || max_ulps < 0) {
    throw InputError("max_ulps must be a finite number, 0 or more, not " + ulps_text(max_ulps));
  }
  const MpfrScope scope;
  const BinaryFormat binary = as_binary(format);
  const Number point = parse_argument("x", x);
  const Enclosure truth = evaluator.enclose(quantity, point, binary.precision + ulp_guard_bits);
  if (truth.undefined) throw InputError("the " + std::string(name(quantity)) + " of this law is undefined");
  Float nearest(2);
  evaluator.round(nearest.get(), binary, quantity, point);
  Float given(4 * static_cast<long>(result.size()));
  read_mpfr(given.get(), result);

  const double ulps = error_in_ulps(given.get(), nearest.get(), truth, binary);
  const int digits = static_cast<int>(mpfr_get_str_ndigits(10, binary.precision));
  return {ulps <= max_ulps, ulps,
          std::string(name(quantity)) + " is off by " + ulps_text(ulps) + " ulps, and " +
              ulps_text(max_ulps) + " are allowed\n  result             " +
              scientific_text(given.get(), digits) + "\n  correctly rounded  " +
              scientific_text(nearest.get(), digits) + "\n  " +
              eval_command(evaluator.law(), quantity, point, digits + 3)};
}

}  // namespace paretosum::detail
