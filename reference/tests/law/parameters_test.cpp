#include <doctest/doctest.h>

#include <tuple>
#include <vector>

#include "paretosum/quantities.hpp"
#include "support/laws.hpp"

using namespace paretosum;
using paretosum::testing::cells_from;

namespace {

Law made(const std::string& text, Inputs inputs = Inputs::exact) {
  return make_law(cells_from(text), inputs);
}

}  // namespace

TEST_CASE("the tables are in the order of their enumerations") {
  for (std::size_t i = 0; i < parameters().size(); ++i)
    CHECK(parameters()[i].id == static_cast<Parameter>(i));
  for (const QuantityInfo& quantity : quantities()) CHECK(parse_quantity(quantity.name) == quantity.id);
  CHECK(stored_parameters(1).back().id == Parameter::tau);
  CHECK(stored_parameters(2).back().id == Parameter::deductible);
}

TEST_CASE("other forms convert exactly") {
  CHECK(made("unbounded 2 1.5 minimum=7") == made("unbounded 2 1.5 7 7"));
  CHECK(made("truncated 2 exponent=0.35 tau=9") == made("truncated 2 -0.65 1 0 9"));
  CHECK(made("unbounded 2 gpd_xi=0.3 gpd_sigma=2 mu=1") == made("unbounded 2 10/3 20/3 1"));
  CHECK(made("censored 2 1 deductible=2 cover=8") == made("censored 2 1 1 0 10 deductible=2"));
  CHECK(made("unbounded 2 gpd_xi=0.3", Inputs::binary64).alpha() == 1 / Rational(0.3));
  CHECK(made("unbounded negative-binomial:2:0.25 1") ==
        made("unbounded alpha=1 count=negative-binomial count_size=2 count_mean=6"));
}

TEST_CASE("a law's stored form and its cells mean the same law") {
  for (const char* text :
       {"unbounded 2 gpd_xi=0.3", "unbounded 2 gpd_xi=0.5",
        "censored poisson:0.1 0.9 deductible=0.1 cover=0.2",
        "truncated binomial:3:0.1 exponent=0.1 minimum=0.3 tau=2",
        "censored negative-binomial:0.5:0.3 2 1 0 4", "censored negative-binomial:0:0.3 2 1 0 4"}) {
    for (const Inputs inputs : {Inputs::exact, Inputs::binary64}) {
      CAPTURE(text);
      const StoredLaw stored = stored_form(cells_from(text), inputs);
      CHECK(make_law(stored.cells, stored.inputs) == made(text, inputs));
      CHECK(make_law(cells_of(made(text, inputs))) == made(text, inputs));
      for (const ParameterInfo& parameter : parameters())
        CHECK((parameter.format != 0 || !stored.cells.has(parameter.id)));
    }
  }
  CHECK(stored_form(cells_from("unbounded 2 gpd_xi=0.5"), Inputs::binary64).inputs == Inputs::binary64);
  CHECK(stored_form(cells_from("unbounded 1e3 0.90"), Inputs::exact).cells ==
        cells_from("unbounded 1e3 0.90 1 0 inf"));
}

TEST_CASE("a bad law is refused with the parameter at fault and its value") {
  using enum Parameter;
  const std::vector<std::tuple<const char*, Parameter, const char*>> cases{
      {"unbounded 3 1 count=poisson count_mean=2", count, "'3'"},
      {"unbounded 3 1 count_mean=2", count_mean, "needs a count"},
      {"unbounded alpha=1 count=poisson", count_mean, "missing"},
      {"unbounded alpha=1 count=geometric", count, "'geometric'"},
      {"unbounded poisson:-1 1", count_mean, "-1"},
      {"unbounded poisson:1 1 count_size=4", count_size, "'4'"},
      {"unbounded binomial:2.5:0.5 1", count_size, "2.5"},
      {"unbounded binomial:2:1.5 1", count_prob, "1.5"},
      {"unbounded negative-binomial:2:0 1", count_prob, "not 0"},
      {"unbounded negative-binomial:2:0.5 1 count_mean=7", count_prob, "'7'"},
      {"unbounded negative-binomial:2 1", count_prob, "missing"},
      {"unbounded poisson:1 1 1 -2", mu, "-2"},
      {"censored 2 1 1 0 10 deductible=10", deductible, "not 10"},
      {"censored 2 1 1 0 10 cover=3", cover, "'10'"},
      {"censored 2 1 1 5 deductible=1 cover=3", cover, "'3'"},
      {"unbounded 2 1 cover=3", cover, "'3'"},
      {"censored 2 0 1 0 10", alpha, "truncated"},
      {"unbounded 2 exponent=1", exponent, "not 1"},
      {"unbounded 2 1 exponent=3", exponent, "'3'"},
      {"unbounded 2 gpd_xi=-0.1", gpd_xi, "upper end"},
      {"unbounded 2 gpd_xi=0.1 beta=2", beta, "gpd_sigma"},
      {"unbounded 2 1 1 minimum=4", minimum, "'4'"}};
  for (const auto& one : cases) {
    try {
      made(std::get<0>(one));
      FAIL("accepted ", std::get<0>(one));
    } catch (const InputError& error) {
      INFO(std::string(error.what()));
      CHECK(error.parameter() == std::get<1>(one));
      CHECK(std::string(error.what()).find(std::get<2>(one)) != std::string::npos);
    }
  }
  for (const char* text : {"unbounded poisson:2e12 1", "unbounded binomial:2e12:0.1 1",
                           "unbounded negative-binomial:1:1e-13 1"}) {
    CHECK_THROWS_AS(made(text), PastLimit);
  }
}

TEST_CASE("a count and a deductible move the ends, the knots and the atoms") {
  const Law layer = made("censored poisson:5 2 1000 1000 10000 deductible=2000");
  CHECK(layer.lower_end() == 0);
  CHECK(layer.upper_end() == Number::infinity());
  CHECK(layer.knot(3) == 24000);
  CHECK(layer.has_atom_at(Rational(0)));
  CHECK(layer.has_atom_at(Rational(16000)));
  CHECK_FALSE(layer.has_atom_at(Rational(10000)));
  CHECK_THROWS_AS(static_cast<void>(layer.n()), InputError);

  const Law shifted = made("censored 3 2 1 5 10 deductible=2");
  CHECK(shifted.lower_end() == 9);
  CHECK(shifted.knot(1) == 14);
  CHECK_FALSE(shifted.has_atom_at(Rational(0)));
  CHECK_FALSE(shifted.has_atom_at(Rational(16)));
  CHECK(shifted.has_atom_at(Rational(24)));
  CHECK(made("unbounded poisson:0 1").upper_end() == Number());
}
