// Counts, layers, moments, and parameters as other libraries have them.

#include "reading.hpp"

using namespace paretosum;
using namespace paretosum::io;
using namespace paretosum::io::testing;

namespace {

constexpr const char* censored_cdf = "model=censored alpha=2 quantity=cdf ";

std::string error_reading(const std::string& text, const std::string& options) {
  return error_from([&] { read_cases(text, options); });
}

}  // namespace

TEST_CASE("one file may mix fixed and random counts, and options serve the rows that they fit") {
  const Read read =
      read_cases("n,count,count_mean,count_size,x\n3,NA,NA,,1\nNA,Poisson,5,,1\n,nbinom,5,2,1\n,,,,1\n",
                 std::string(censored_cdf) + "tau=9 count=binomial count_size=4 count_prob=50%");
  check_contains(read.law(0), "--n 3");
  CHECK(read.cases[1].law->count() == Count::poisson(Rational(5)));
  CHECK(read.cases[2].law->count() == Count::negative_binomial_of_mean(Rational(2), Rational(5)));
  CHECK(read.cases[3].law->count() == Count::binomial(Rational(4), Rational(1, 2)));
  check_contains(read.words, "The column 'n' overrules the option --count binomial, first on line 2.");
  CHECK(read.format == 2);

  const std::string fixed = std::string(censored_cdf) + "tau=9 n=2";
  check_contains(read_cases("count,count_mean,x\npoisson,5,1\n", fixed).words,
                 "'count' overrules the option --n 2");
  check_contains(error_reading("n,count,count_mean,x\n2,poisson,5,1\n", fixed),
                 "line 2, column 2: n = '2' and count");
  check_contains(error_reading("count,x\npoisson,1\n", fixed), "count_mean is missing");
  check_contains(error_reading("count,count_mean,x\npoisson,5,1\n7,,1\n", fixed), "both numbers and words");
  const Read tally = read_cases("x,count\n1\n2,17\n", fixed);
  check_contains(tally.law(1), "--n 2");
  CHECK(tally.format == 1);
}

TEST_CASE("a layer is a deductible with tau or cover, and never with limit") {
  const std::string options = std::string(censored_cdf) + "n=2 ";
  check_contains(read_cases("deductible,cover,x\n2,8,1\n", options).law(), "--tau 10 --deductible 2");
  check_contains(read_cases("deductible,limit,x\n2,8,1\n", options + "column=cover=limit").law(), "--tau 10");
  check_contains(read_cases("deductible,limit,x\n,8,1\n", options).law(), "--tau 8");
  check_contains(error_reading("deductible,limit,x\n2,8,1\n", options),
                 "--column tau=limit or --column cover=limit");
  check_contains(error_reading("Policy Limit,x\n8,1\n", options + "deductible=2"), "beside a deductible");
  check_contains(error_reading("cover,x\n8,1\n", options + "tau=10"), "give only one");
  check_contains(error_reading("deductible,x\n#REF!,1\n", options + "tau=10"), "#REF!");
}

TEST_CASE("a table's row takes no count or deductible from the options that select it") {
  const Read read = read_cases("model,n,alpha,beta,mu,tau,x,cdf\ncensored,2,2,1,0,9,1,0.5\n",
                               "deductible=5 minimum=3 n=7", Contents::table);
  CHECK(read.law() == "--model censored --n 2 --alpha 2 --beta 1 --mu 0 --tau 9");
  CHECK(read.words.ends_with("0 lines."));
}

TEST_CASE("other forms of a parameter are columns too") {
  const std::string options = "model=unbounded n=1 quantity=cdf";
  CHECK(read_cases("exponent,xm,x\n2.35,3,4\n", options).law() ==
        "--model unbounded --n 1 --alpha 1.35 --beta 3 --mu 3");
  CHECK(read_cases("gpd_xi,gpd_sigma,x\n0.5,2,4\n", options).law() ==
        "--model unbounded --n 1 --alpha 2 --beta 4 --mu 0");
}

TEST_CASE("a moment needs no x, and beside other values a column such as mean is not read") {
  const std::string law = "model=censored n=2 alpha=2 tau=9 ";
  const Read wide = read_cases("alpha,variance,mean\n3,1,2\n", law, Contents::results);
  REQUIRE(wide.cases.size() == 2);
  CHECK(wide.cases[0].quantity == Quantity::mean);
  CHECK(wide.cases[1].x_text.empty());
  CHECK(read_cases("quantity,x\nskew,NA\nlev,3\n", law).cases[1].quantity == Quantity::lev);
  CHECK(read_cases("alpha\n3\n", law + "quantity=mean").cases.size() == 1);
  CHECK(read_cases(R"({"rows":[{"quantity":"mean"}]})", law).cases.size() == 1);
  check_contains(error_reading("quantity\ncdf\n", law), "no column named x");
  const Read stats = read_cases("b,var,kurtosis\n5,1,2\n", "as=scipy.pareto", Contents::results);
  CHECK(stats.cases.at(0).quantity == Quantity::variance);
  CHECK(stats.cases.at(1).quantity == Quantity::excess_kurtosis);
  CHECK(summary("x,cdf,mean\n1,0.5,7\n") == "quantity=cdf x=1 value=0.5");
  CHECK(summary("x,result,mean\n1,0.5,7\n") == "x=1 value=0.5");
}

TEST_CASE("each family's columns have its own meanings") {
  const std::vector<std::array<std::string, 3>> examples{
      {"scipy.pareto", "b,loc,scale\n3,1,2", "3 --beta 2 --mu 3"},
      {"scipy.stats.pareto", "b\n3", "3 --beta 1 --mu 1"},
      {"scipy.lomax", "c,loc,scale\n3,1,2", "3 --beta 2 --mu 1"},
      {"scipy.truncpareto", "b,c,loc,scale\n3,5,1,2", "3 --beta 2 --mu 3 --tau 11"},
      {"scipy.genpareto", "c,loc,scale\n0.25,1,2", "4 --beta 8 --mu 1"},
      {"scipy.genpareto", "location,scale,shape\n0,2,0.5", "2 --beta 4 --mu 0"},
      {"numpy.pareto", "a\n3", "3 --beta 1 --mu 0"},
      {"actuar.pareto", "shape,scale\n3,2", "3 --beta 2 --mu 0"},
      {"actuar::ppareto1", "shape,min\n3,2", "3 --beta 2 --mu 2"},
      {"actuar.pareto2", "min,shape,scale\n1,3,2", "3 --beta 2 --mu 1"},
      {"VGAM.pareto", "scale,shape\n2,3", "3 --beta 2 --mu 2"},
      {"vgam.lomax", "scale,shape3.q\n2,3", "3 --beta 2 --mu 0"},
      {"vgam.paretoII", "location,scale,shape\n1,2,3", "3 --beta 2 --mu 1"},
      {"vgam.truncpareto", "lower,upper,shape\n2,9,3", "3 --beta 2 --mu 2 --tau 9"},
      {"boost.pareto", "scale,shape\n2,3", "3 --beta 2 --mu 2"},
      {"openturns.pareto", "beta,alpha,gamma\n2,3,1", "3 --beta 2 --mu 3"},
      {"openturns.GeneralizedPareto", "sigma,xi,u\n2,0.25,1", "4 --beta 8 --mu 1"},
      {"aggregate.lomax", "sev_a,sev_scale,sev_ub,exp_limit\n3,2,inf,inf", "3 --beta 2 --mu 0"},
      {"aggregate.lomax", "sev_a,sev_scale,sev_ub,exp_limit\n3,2,9,inf", "3 --beta 2 --mu 0 --tau 9"},
  };
  for (auto [family, text, law] : examples) {
    text.insert(text.find('\n'), ",x").append(",4\n");
    const std::string model = law.find("tau") != std::string::npos ? "truncated" : "unbounded";
    CHECK(read_cases(text, "quantity=cdf as=" + family).law() ==
          "--model " + model + " --n 1 --alpha " + law);
  }
  check_contains(read_cases("sev_a,exp_limit,x\n3,9,4\n", "quantity=cdf as=aggregate.lomax").law(),
                 "censored");
  CHECK(read_cases("b,c,x\n3,5,4\n", "quantity=cdf as=scipy.truncpareto model=censored n=2").law() ==
        "--model censored --n 2 --alpha 3 --beta 1 --mu 1 --tau 5");
  check_contains(error_reading("b,c,x\n3,1,4\n", "quantity=cdf as=scipy.truncpareto"), "column 2: c = '1'");
}

TEST_CASE("a family's numbers are rounded to binary64 first, and then converted exactly") {
  const Case read = read_cases("b,c,loc,scale,x\n0.9,3.3,0.1,0.2,0.7\n",
                               "quantity=cdf as=scipy.truncpareto inputs=binary64")
                        .cases.at(0);
  CHECK(read.law->alpha() == Rational(0.9));
  CHECK(read.law->mu() == Rational(0.1) + Rational(0.2));
  CHECK(read.law->tau() == Number(Rational(0.1) + Rational(3.3) * Rational(0.2)));
  CHECK(make_law(*read.law_text, read.inputs) == *read.law);
  CHECK(parse_input(read.x_text, read.inputs) == Number::from_double(0.7));
  CHECK(read_cases("b,scale,x\n0.9,0.2,0.7\n", "quantity=cdf as=scipy.pareto inputs=binary64")
            .cases.at(0)
            .inputs == Inputs::binary64);
}
