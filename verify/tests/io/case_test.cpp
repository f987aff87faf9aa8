#include "io/cases/case.hpp"

#include "reading.hpp"

using namespace paretosum;
using namespace paretosum::io;
using namespace paretosum::io::testing;

namespace {

std::vector<Case> cases_of(const std::string& text, const std::string& options = "") {
  return read_cases(text, options).cases;
}

std::string error_in_row(const std::string& row) {
  return error_from([&] { cases_of("model,n,alpha,beta,mu,tau,quantity,x,inputs\n" + row); });
}

}  // namespace

TEST_CASE("options fill in what a row leaves out, and the row wins") {
  const auto cases = cases_of("n,x,inputs\n,0.1,\n3,0.1,exact\n",
                              "model=censored n=2 alpha=0.9 tau=10 quantity=sf inputs=binary64");
  REQUIRE(cases.size() == 2);
  CHECK(*cases[0].law == parse_law({"censored", "2", "0.9", "1", "0", "10"}, Inputs::binary64));
  CHECK(cases[0].x == Number::from_double(0.1));
  CHECK((*cases[0].law_text)[Parameter::beta] == "1");
  CHECK(*cases[1].law == parse_law({"censored", "3", "0.9", "1", "0", "10"}));
  CHECK(cases[1].x == Number(Rational(1, 10)));
  CHECK(cases[1].quantity == Quantity::sf);
}

TEST_CASE("a misspelt column is refused where its default would silently stand in") {
  check_refused("n,betta,x\n1,2,3\n", "'betta' would be ignored; did you mean 'beta'?", Contents::cases);
  check_refused("n,locaton,x\n1,2,3\n", "did you mean 'location'?", Contents::cases);
  CHECK(summary("beta,zeta,note,x\n1,2,a,3\n", Contents::cases) == "beta=1 x=3");
}

TEST_CASE("rows of one law share it, also when others lie between") {
  const auto cases = cases_of("n,x\n1,1\n2,1\n1,2\n", "model=unbounded alpha=2 quantity=cdf");
  CHECK(cases[0].law == cases[2].law);
  CHECK(cases[1].law->n() == 2);
}

TEST_CASE("an unbounded row needs no tau, whatever the options say") {
  const auto cases =
      cases_of("model,tau,x\nunbounded,NA,1\nunbounded,,1\ntruncated,,1\n", "n=2 alpha=2 tau=5 quantity=cdf");
  CHECK((*cases[0].law_text)[Parameter::tau] == "inf");
  CHECK((*cases[1].law_text)[Parameter::tau] == "inf");
  CHECK((*cases[2].law_text)[Parameter::tau] == "5");
  CHECK(
      (*cases_of("tau,x\nNA,1\n", "model=unbounded n=2 alpha=2 quantity=cdf")[0].law_text)[Parameter::tau] ==
      "inf");
  check_contains(error_from([] { cases_of("x\n1\n", "model=unbounded n=2 alpha=2 tau=5 quantity=cdf"); }),
                 "tau");
}

TEST_CASE("a bad cell is named by line, column and value") {
  const std::vector<std::array<std::string, 3>> examples{
      {"capped,2,1,1,0,5,cdf,1,", "column 1:", "capped"},
      {"censored,2.5,1,1,0,5,cdf,1,", "column 2:", "2.5"},
      {"censored,2,-7,1,0,5,cdf,1,", "column 3:", "-7"},
      {"censored,2,1,NA,0,5,cdf,1,", "column 4:", "NA"},
      {"censored,2,1,1,inf,5,cdf,1,", "column 5:", "inf"},
      {"censored,2,1,1,7,5,cdf,1,", "column 6:", "5"},
      {"censored,2,1,1,0,,cdf,1,", "column 6:", "--tau"},
      {"censored,2,1,1,0,5,cfd,1,", "column 7:", "cfd"},
      {"censored,2,1,1,0,5,cdf,NaN,", "column 8:", "NaN"},
      {"censored,2,1,1,0,5,cdf,,", "column 8:", "x is empty"},
      {"censored,2,1,1,0,5,cdf,1,half", "column 9:", "half"},
  };
  for (const auto& [row, column, value] : examples) {
    const std::string message = error_in_row(row);
    check_contains(message, "in.csv, line 2, " + column);
    check_contains(message.substr(message.find(':') + 1), value);
  }
  check_contains(error_from([] { cases_of("x\n1\n"); }),
                 "no column named model; check and table can also take it from --model");
}

TEST_CASE("a number past a limit keeps its kind of error") {
  CHECK_THROWS_AS(cases_of("x\n1e999999999\n", "model=unbounded n=2 alpha=2 quantity=cdf"), PastLimit);
}
