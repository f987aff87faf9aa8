#include <cmath>
#include <vector>

#include "evaluate/methods/methods.hpp"
#include "helpers.hpp"
#include "law/exact_values.hpp"

using namespace paretosum;
using namespace paretosum::testing;

namespace {

struct Expected {
  const char *law, *quantity, *x;
  int digits;
  const char* decimal;
};

void check_by_each_method(const std::vector<Expected>& cases) {
  for (const Expected& one : cases) {
    for (const Method method : {Method::inversion, Method::convolution}) {
      INFO(std::string(one.law), " ", std::string(one.quantity), " ", std::string(one.x), " ", name(method));
      CHECK(decimal_of(one.law, one.quantity, one.x, one.digits, method) == one.decimal);
    }
  }
}

}  // namespace

TEST_CASE("outside the support and at its ends, values are exact and no method runs") {
  const char* law = "censored 3 1 1 1 4";
  const std::vector<Expected> cases{{law, "cdf", "3", 2, "0"},
                                    {law, "sf", "3", 2, "1.0e+00"},
                                    {law, "pdf", "3", 2, "0"},
                                    {law, "logpdf", "3", 2, "-inf"},
                                    {law, "logcdf", "-inf", 2, "-inf"},
                                    {law, "logsf", "2", 2, "0"},
                                    {law, "cdf", "12", 2, "1.0e+00"},
                                    {law, "sf", "12", 2, "0"},
                                    {law, "pdf", "12", 2, "0"},
                                    {law, "logpdf", "12", 2, "-inf"},
                                    {law, "logcdf", "inf", 2, "0"},
                                    {law, "logsf", "12", 2, "-inf"},
                                    {law, "stoploss", "12", 2, "0"},
                                    {law, "stoploss", "-inf", 2, "inf"},
                                    {law, "quantile", "0", 2, "3.0e+00"},
                                    {law, "quantile", "1", 2, "1.2e+01"},
                                    {law, "isf", "1", 2, "3.0e+00"},
                                    {law, "tvar", "1", 2, "1.2e+01"},
                                    {law, "cf-real", "0", 2, "1.0e+00"},
                                    {law, "cf-imag", "0", 2, "0"},
                                    {"unbounded 2 3", "isf", "0", 2, "inf"},
                                    {"unbounded 2 1", "stoploss", "5", 2, "inf"},
                                    {"unbounded 2 1", "tvar", "0.5", 2, "inf"},
                                    {"unbounded 2 3", "tvar", "1", 2, "inf"},
                                    {"unbounded 2 1", "stoploss", "inf", 2, "0"},
                                    {"unbounded 1 0.25", "pdf", "0", 1, "2e-01"},
                                    {"unbounded 1 2 2", "logpdf", "0", 1, "0"},
                                    {"unbounded 1 3", "stoploss", "-1", 1, "2e+00"},
                                    {"unbounded 5 3", "tvar", "0", 1, "2e+00"},
                                    {"unbounded 4 3 2 -1", "tvar", "0", 1, "0"}};
  for (const Expected& one : cases) {
    INFO(std::string(one.law), " ", std::string(one.quantity), " ", std::string(one.x));
    const Value value =
        value_of(one.law, one.quantity, one.x, {.digits = one.digits, .method = Method::both});
    CHECK(value.decimal == one.decimal);
    CHECK(value.enclosure.exact);
    CHECK(value.enclosure.certificate.closed_form);
    CHECK_FALSE((value.enclosure.certificate.inversion || value.enclosure.certificate.convolution));
  }
}

TEST_CASE("exact ties of one term go to even") {
  check_by_each_method({{"unbounded 1 1", "sf", "3", 1, "2e-01"},
                        {"unbounded 1 1", "cdf", "3", 1, "8e-01"},
                        {"unbounded 1 1.5", "sf", "3", 2, "1.2e-01"},
                        {"unbounded 1 1", "pdf", "1", 1, "2e-01"},
                        {"unbounded 1 4 1/8", "logpdf", "1/8", 5, "0"},
                        {"truncated 1 0.5 1 0 8", "cdf", "3", 1, "8e-01"},
                        {"censored 1 2 1 0 3", "stoploss", "1", 1, "2e-01"},
                        {"unbounded 1 1", "quantile", "0.2", 1, "2e-01"},
                        {"unbounded 1 2 1 -1", "quantile", "0.75", 30, "0"},
                        {"unbounded 1 2 1 -0.5", "tvar", "0.75", 1, "2e+00"}});
}

TEST_CASE("exact ties of two terms with a half-integer alpha go to even") {
  // The sf is 2 sqrt(x - 1) / x: 0.8 at 5, 0.6 at 10, and 0.28 at 50. The pdf at 10 is 2/75.
  check_by_each_method({{"unbounded 2 1/2 1 1", "sf", "5", 30, "8.00000000000000000000000000000e-01"},
                        {"unbounded 2 1/2 1 1", "pdf", "5", 1, "6e-02"},
                        {"unbounded 2 1/2 0.4 0.4", "pdf", "2", 1, "2e-01"},
                        {"unbounded 2 1/2 0.24 0.24", "pdf", "1.2", 1, "2e-01"},
                        {"unbounded 2 1/2 0.06 0.06", "logpdf", "0.3", 9, "0"},
                        {"unbounded 2 1/2 0.5 0.5", "isf", "0.8", 1, "2e+00"},
                        {"unbounded 2 1/2 1 -4", "quantile", "0.4", 30, "0"}});
  const Value value = value_of("unbounded 2 1/2 0.4 0.4", "pdf", "2", {.digits = 1, .method = Method::both});
  CHECK(value.enclosure.exact == Rational(3, 20));
  CHECK(value.enclosure.certificate.inversion);
  CHECK(value.enclosure.certificate.convolution);
  CHECK(value.enclosure.certificate.closed_form);
}

TEST_CASE("the rational values of one and two terms lie in the methods' balls") {
  int found = 0;
  const int count = trials(90);
  for (int trial = 0; trial < count; ++trial) {
    Draws draws(trial);
    const auto model = static_cast<Model>(trial % 3);
    const Rational root = 1 + draws.fraction() * 3;
    const detail::StandardLaw law = detail::fixed_sum(
        model, static_cast<std::uint64_t>(draws.integer(1, 2)), Rational(2 * draws.integer(1, 5) + 1, 2),
        model == Model::unbounded ? Rational(0) : Rational(root * root - 1));
    const Rational inner = 1 + (root - 1) * draws.fraction();
    const long cell = law.term.is_bounded() ? draws.integer(0, static_cast<long>(law.count.n()) - 1) : 0;
    const Rational t =
        cell * law.term.cell_width + (cell == 1 && trial % 2 == 0 ? Rational(0) : inner * inner - 1);
    const auto primitive = static_cast<detail::Primitive>(draws.integer(0, 3));
    INFO("trial ", trial);
    const auto exact = detail::exact_primitive(law, primitive, t);
    if (!exact) continue;
    ++found;
    CHECK(agree(detail::Methods(law, nullptr).enclose(Method::convolution, {primitive, t, 80}, {}),
                Real(*exact, 200_bits), 75));
    CHECK_FALSE(detail::exact_primitive(law, primitive, t + Rational(1, 1000000007)));
  }
  CHECK(found == count);
}

TEST_CASE("in the censored last cell, two irrational roots can have a rational product") {
  // 1 + L = 8 and 1 + t - L = 2.
  const detail::StandardLaw law = detail::fixed_sum(Model::censored, 2, Rational(1, 2), 7);
  for (const auto primitive : {detail::Primitive::pdf, detail::Primitive::sf}) {
    const Real ball = detail::Methods(law, nullptr).enclose(Method::convolution, {primitive, 8, 80}, {});
    CHECK(agree(ball, Real(detail::exact_primitive(law, primitive, 8).value(), 200_bits), 75));
  }
}

TEST_CASE("the quantile is the upper end just from the edge of the atom") {
  // q = 1/sqrt(2), so the atom is 1/4.
  const char* law = "censored 4 1/2 1 0 1";
  CHECK(value_of(law, "quantile", "3/4").enclosure.exact == Rational(4));
  CHECK(value_of(law, "isf", "0.1").enclosure.exact == Rational(4));
  CHECK(value_of(law, "tvar", "3/4").enclosure.exact == Rational(4));
  const Value beside = value_of(law, "isf", "0x1.00000000000000000001p-2", {.method = Method::both});
  CHECK(beside.decimal.substr(0, 22) == "3.99999999999999999999");
  // The upper end is a tie, and the quantile is a hair below it.
  const std::string nearly = "0.25" + std::string(3000, '0') + "1";
  CHECK(decimal_of("censored 4 1/2 0.875 0 0.875", "isf", nearly.c_str(), 1) == "3e+00");
  CHECK(decimal_of("censored 4 1/2 0.875 0 0.875", "isf", "0.25", 1) == "4e+00");
}

TEST_CASE("a tie plus something tiny is decided without computing that to the last bit") {
  const std::string beside_one = "0." + std::string(3000, '9');
  const std::string beside_end = "2." + std::string(3000, '9');
  const std::vector<Expected> cases{{"unbounded 5 3 1 0.5", "quantile", "1e-30000", 1, "3e+00"},
                                    {"truncated 5 3 1 0 0.7", "isf", "1e-30000", 1, "3e+00"},
                                    {"unbounded 10 3 1 0.125", "stoploss", "1.75", 1, "5e+00"},
                                    {"unbounded 5 3", "tvar", "1e-300", 1, "3e+00"},
                                    {"truncated 5 3 1 0 0.7", "tvar", beside_one.c_str(), 1, "3e+00"},
                                    {"unbounded 3 1", "cdf", "3e-3000", 1, "4e-9000"},
                                    {"censored 3 1 2 0 9", "pdf", "2e-3000", 1, "2e-6001"},
                                    {"unbounded 1 0.35", "pdf", "1e-3000", 1, "3e-01"},
                                    {"censored 3 1 1 0 1", "sf", beside_end.c_str(), 2, "1.3e-01"},
                                    {"censored 3 1 1 0 1", "cdf", beside_end.c_str(), 2, "8.7e-01"},
                                    {"unbounded 1 1 1 1", "logcdf", "8e300", 2, "-1.3e-301"}};
  for (const Expected& one : cases) {
    INFO(std::string(one.law), " ", std::string(one.quantity));
    slong most_bits = 0;
    const Evaluator evaluator = detail::Seam::intercepted(
        law_of(one.law),
        [&](const detail::MethodCall& call, Real& /*ball*/) { most_bits = std::max(most_bits, call.bits); });
    CHECK(evaluator.evaluate(parse_quantity(one.quantity), parse_number(one.x), {.digits = one.digits})
              .decimal == one.decimal);
    CHECK(most_bits < 200);
  }
  // The mean less the point is exactly 2.5.
  const Rational tiny = parse_number("1e-600").rational();
  const Law law(Model::unbounded, 5, Rational(3), Rational(1 + tiny * 2 / 5), Rational(0));
  CHECK(Evaluator(law).evaluate(Quantity::stoploss, tiny, {.digits = 1}).decimal == "3e+00");
}

TEST_CASE("a value near 1 comes from the other tail, remainder and all") {
  slong most_bits = 0;
  const Evaluator evaluator = detail::Seam::intercepted(
      law_of("censored 10 0.9 1 0 10"),
      [&](const detail::MethodCall& call, Real& /*ball*/) { most_bits = std::max(most_bits, call.bits); });
  const auto at = [&](Quantity quantity, const char* x) {
    return evaluator.evaluate(quantity, parse_number(x), {.digits = 10, .remainder = true});
  };
  CHECK(at(Quantity::sf, "1e-300").decimal == "1.000000000e+00");
  CHECK(at(Quantity::sf, "1e-300").remainder == 0);
  CHECK(upper_text(at(Quantity::sf, "1e-300").enclosure, 3) == "1.00e+00");
  CHECK(at(Quantity::logsf, "1e-300").decimal == "-9.608643080e-3008");
  CHECK(std::signbit(at(Quantity::logsf, "1e-300").binary64));
  CHECK(at(Quantity::sf, "1e-20").remainder == -at(Quantity::cdf, "1e-20").binary64);
  CHECK(most_bits <= 128);
}
