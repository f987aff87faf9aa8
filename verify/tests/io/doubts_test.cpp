// Files that could be read as something else than their author meant.

#include "reading.hpp"

using namespace paretosum::io;
using namespace paretosum::io::testing;

namespace {

constexpr const char* layer = "model=censored n=2 alpha=0.9 tau=10 quantity=cdf ";

std::string golden_with(const std::string& heading, const std::string& cell) {
  return "model,n,alpha,beta,mu,tau,quantity,x,inputs,value,binary64," + heading +
         "\ncensored,2,0.9,1,0,10,cdf,3,exact,4.3e-01,0.43," + cell + "\n";
}

std::string value_read(const std::string& text, const std::string& options = "",
                       Contents contents = Contents::results) {
  return rows_of(text, contents, options_of(options)).at(0)[Column::value].text;
}

std::string words_on(const std::string& text, const std::string& options = "") {
  return read_cases(text, layer + options, Contents::results).words;
}

}  // namespace

TEST_CASE("any column of numbers added to a golden table may be the results") {
  for (const std::string heading :
       {"result", "actual",      "cdf_mine",        "My CDF",      "cdf",       "sf",
        "foo",    "prob",        "cdf_64_bits",     "expected",    "value",     "Value.1",
        "",       "scipy.stats", "scipy_stats_cdf", "cdf_lower",   "cdf_upper", "test",
        "run",    "actual_min",  "value_max",       "panjer_beta", "lower"}) {
    check_refused(golden_with(heading, "0.9"), "could each be the values");
    CHECK(value_read(golden_with(heading, "0.430")) == "4.3e-01");
    CHECK(value_read(golden_with(heading, "0.9"), "column=value=12") == "0.9");
  }
  check_refused(golden_with("result", "0.9"), "--column value=result or --column value=value");
  check_refused("model,quantity,x,inputs,value,foo\ncensored,cdf,3,exact,0.4,0.9\n", "could each be");
  for (const std::string cell : {"", "nan", "#NUM!", "np.float64(0.9)"})
    check_refused(golden_with("result", cell), "differ");
  CHECK(value_read(golden_with("result", "0.9"), "ignore=Result") == "4.3e-01");
  CHECK(value_read(golden_with("result", "0.9"), "column=value=value") == "4.3e-01");
  CHECK(value_read(golden_with("result", "0.9"), "", Contents::table) == "4.3e-01");
  CHECK(value_read(golden_with("result", "ok")) == "4.3e-01");
  for (const std::string heading : {"id", "seconds", "rel_error", "Unnamed: 0", "ulps"}) {
    CHECK(value_read(golden_with(heading, "7")) == "4.3e-01");
  }
}

TEST_CASE("two candidates for the result must agree in any file") {
  for (const std::string text :
       {"x,value,RESULT\n3,0.4,0.4\n4,0.5,0.9\n", "x,cdf,mycdf\n3,0.4,0.9\n",
        "x,cdf,sf,sfMine\n3,0.4,0.6,0.4\n", "x,result,actual\n3,0.4,0.9\n",
        "x,expected,whatever\n3,0.4,0.9\n", "x;cdf;cdf (scipy)\n3;0,4;0,9\n",
        R"([{"x":3,"value":0.4},{"x":4,"value":0.5,"got":0.9}])", R"({"x":[3],"value":[0.4],"mine":[0.9]})",
        R"({"x":[3,4],"cdf":[0.4,0.5],"cdf_mine":[0.4]})", R"({"x":[3],"expected":[0.4],"foo":[0.9]})",
        R"({"x":{"0":3},"value":{"0":0.4},"result":{"0":0.9}})",
        R"({"x":{"a":3},"value":{"a":0.4},"result":{"a":0.9}})", R"({"x":3,"value":0.4,"mine":{"cdf":0.9}})",
        R"({"rows":[{"x":3,"value":0.4,"mine":[0.9]}]})", R"({"x":[3],"cdf":[0.4],"theirs":{"cdf":[0.9]}})",
        R"({"rows":[{"x":3,"value":0.4}],"result":[0.9]})"}) {
    check_refused(text, "could each be the values");
  }
  check_refused("x,expected,actual\n3,0.4,0.9\n", "could each be the values", Contents::table);
  CHECK(value_read("x,expected,actual\n3,0.4,0.9\n") == "0.9");
  CHECK(value_read("x,cdf,cdf_true,cdf_error,weight\n3,0.4,0.5,0.1,2\n") == "0.4");
  CHECK(value_read(R"({"x":[2],"expected":[0.75],"year":2020,"meta":{"a":1}})") == "0.75");
  CHECK(value_read("x,value,lower,upper\n3,0.4,0.3,0.5\n") == "0.4");
  check_refused("x,value,SciPy\n3,0.4,0.9\n", "could each be the values");
  CHECK(value_read(R"({"meta":{"scipy":"1.11"},"numpy":"1.24","output":"run1.json","summary":{"min":0.4},
                       "rows":[{"x":3,"cdf":0.4,"timing":{"cdf":0.01}}]})") == "0.4");
  CHECK(value_read("x,Reference\n2,0.75\n") == "0.75");
  check_refused(R"({"x":[2],"foo":[0.75]})", "the columns are 'x', 'foo'");
  check_refused("x,a,b,c,d,e,f,g,h,i,j,k,l,m\n1,,,,,,,,,,,,,\n", "'l', 'm'");
}

TEST_CASE("--column says which column is which") {
  const auto read = [](const std::string& text, const std::string& options) {
    return summary(text, Contents::results, options_of(options));
  };
  CHECK(read("title\nat;mine\n3;0,9\n", "column=x=at column=value=Mine") == "x=3 value=0.9");
  CHECK(read(R"({"at":[3],"mine":[0.9]})", "column=x=at column=sf=mine") == "quantity=sf x=3 value=0.9");
  CHECK(read(R"({"cases":[{"at":3,"mine":0.9}]})", "column=x=at column=value=mine") == "x=3 value=0.9");
  CHECK(read("x,cdf,cdf_mine\n3,0.4,0.9\n", "column=value=cdf_mine") == "quantity=cdf x=3 value=0.9");
  CHECK(read("x,cdf,sf,mine\n3,0.4,0.6,0.9\n", "column=cdf=mine") ==
        "quantity=cdf x=3 value=0.9; quantity=sf x=3 value=0.6");
  CHECK(read("x,F(x),f(x)\n3,0.4,0.1\n", "ignore=f(x)") == "quantity=cdf x=3 value=0.4");
  for (const auto& [options, message] : std::vector<std::pair<std::string, std::string>>{
           {"column=value=mien", "names 'mien', but the columns are"},
           {"column=mine", "as in value=mine"},
           {"column=mine=value", "before the ="},
           {"column=x=a column=x=b", "another --column"},
           {"column=x=a ignore=a", "names it too"},
           {"mark=dash", "point or comma"},
           {"as=scipy.paret", "did you mean"}}) {
    check_refused("x,cdf,mine\n3,0.4,0.4\n", message, Contents::results, options_of(options));
  }
  ReadOptions shared = options_of("column=value=mine");
  shared.one_of_several = true;
  Trickle source("x,cdf\n3,0.4\n", 3);
  const std::array readings{Reader(source, Contents::results, shared).reading()};
  CHECK_THROWS_AS(require_chosen_columns(shared, readings), paretosum::InputError);
}

TEST_CASE("a column that suggests a parameter is refused where that would take its default, and else noted") {
  for (const auto& [heading, option] :
       std::vector<std::pair<std::string, std::string>>{{"retention", "deductible=1"},
                                                        {"Deductible (EUR)", "deductible=1"},
                                                        {"LAMBDA", "beta=1"},
                                                        {"theta", "beta=1"},
                                                        {"σ", "minimum=1"},
                                                        {"scale_param", "beta=1"},
                                                        {"min", "mu=0"},
                                                        {"offset", "mu=0"},
                                                        {"lowerBound", "mu=0"}}) {
    for (const std::string& text :
         {"x,cdf," + heading + "\n3,0.4,2\n", R"({"x":[3,4],"cdf":[0,0],")" + heading + R"(":[2,2]})",
          R"({"rows":[{"x":3,"cdf":0}],")" + heading + R"(":[2]})"}) {
      check_refused(text, "'" + heading + "' would be ignored", Contents::results, options_of(layer));
      check_contains(words_on(text, option), "'" + heading + "' was ignored, though");
    }
  }
  check_refused("x,upper\n3,2\n", "suggests tau", Contents::cases, options_of("model=unbounded"));
  check_refused(R"({"severity":{"beta":2},"x":[3]})", "'severity.beta'", Contents::cases);
  check_refused("x,beta,theta\n3,1,2\n3,,2\n", "line 3", Contents::cases);
  check_refused(R"({"x":[3,4],"betta":[2,2]})", "did you mean 'beta'", Contents::cases);
  check_contains(words_on("x,upper,cdf\n3,2,0.4\n"), "'upper' was ignored");
  check_contains(words_on("x,theta,max_error,cdf\n3,2,1,0.4\n", "ignore=theta"),
                 "ignored 'theta', 'max_error';");
  CHECK(summary(R"({"beta":[2],"rows":[{"x":3}]})", Contents::cases) == "beta=2 x=3");
}

TEST_CASE("xi is the point only where it cannot be the shape") {
  CHECK(summary("xi,cf_real\n1,0.5\n") == "quantity=cf-real x=1 value=0.5");
  const ReadOptions given = options_of("alpha=2 beta=1");
  CHECK(summary("xi,sigma,p\n0.5,2,0.9\n", Contents::cases, given) == "x=0.9");
  check_refused("xi,sigma\n0.5,2\n", "no column is named x", Contents::cases, given);
  check_refused("xi,x\n0.5,2\n", "'xi' would be ignored", Contents::cases);
}

TEST_CASE("a row that starts like a comment is a row where the first column holds labels") {
  for (const std::string text :
       {"id,x\n1,3\n#2,4\n", "id,x\n#1,3\n# 2,4\n", "id;x\n%a;3\n// b;4\n", "id x\na 3\n#2 4\n# see 7 too\n",
        ",x\n0,3\n#1,4\n# a remark, with a comma\n", "#,x\n#1,3\n#2,4\n", "point,x\n1,3\n#2,4\n"}) {
    CAPTURE(text);
    std::string points;
    for (const Row& row : rows_of(text, Contents::cases)) points += row[Column::x].text;
    CHECK(points == "34");
  }
  check_refused("id,x,cdf\n1,3,0.4\n#2,4\n", "line 3");
  CHECK(rows_of("id,mean\n1,3\n#2,\n").size() == 2);
  check_refused("cdf;x\n0,4;3\n#ZAHL!;4\n", "value is '#ZAHL!'");
  check_refused("cdf,x\n0.4,3\n####,4\n", "value is '####'");
  CHECK(summary("x,cdf\n3,0.4\n#4,0.9\n# 5,0.9\n") == "quantity=cdf x=3 value=0.4");
}

TEST_CASE("rows that sorting has moved above the header are not taken for titles") {
  check_refused("censored,3,0.9\nmodel,x,cdf\ntruncated,3,0.4\n",
                "line 1: 'censored,3,0.9' looks like a row");
  CHECK(summary("n,10,2\nid,x,cdf\na,3,0.4\n") == "quantity=cdf x=3 value=0.4");
}

TEST_CASE("dots that could all mark thousands need --decimal-mark") {
  for (const char* text : {"x;tau\n1.500;2.000\n", "x\ttau\n1.500\t2.000\n7\t12\n", "x|tau\n1.500|2.000\n"}) {
    check_refused(text, "'2.000' is ambiguous", Contents::cases);
    CHECK(summary(text, Contents::cases, options_of("mark=point")).starts_with("tau=2.000 x=1.500"));
    CHECK(summary(text, Contents::cases, options_of("mark=comma")).starts_with("tau=2000 x=1500"));
  }
  CHECK(summary("x;tau\n0.500;2.000\n", Contents::cases) == "tau=2.000 x=0.500");
  CHECK(summary("x;cdf\n1.500;1\n2;0.25\n", Contents::cases) == "x=1.500; x=2");
  CHECK(summary("[1.500]", Contents::cases, options_of("mark=comma")) == "x=1.500");
  check_refused("x\n0.5\n", "not a number with the decimal mark ','", Contents::cases,
                options_of("mark=comma"));
}

TEST_CASE("the reading says what was used, ignored, skipped and overruled") {
  CHECK(words_on("Title\n\nid,Terms,t,cdf,count\n1,1,3,0.7,5\n# end\n") ==
        "From in.csv: used 'Terms' as n, 't' as x, cdf; ignored 'id', 'count'; skipped 3 lines. "
        "The column 'Terms' overrules the option --n 2, first on line 4.");
  CHECK(words_on("n,x,cdf,sf\n2.0,3,0.4,0.6\n") ==
        "From in.csv: used n, x, cdf; ignored 'sf'; skipped 0 lines.");
  CHECK(words_on("// saved\n{\"x\":[3],\"cdf\":[0.4],\"by\":{\"a\":1}, // me\n\"plots\":[{}]}") ==
        "From in.csv: used x, cdf; ignored 'by', 'plots'; skipped 1 line.");
  check_contains(words_on("x,cdf\n3,0.4\n", "ignore=id"), "There is no column 'id' to ignore.");
  check_contains(words_on("quantity,x,value\nsf,3,0.6\n"), "'quantity' overrules the option --quantity cdf");
}

TEST_CASE("beside expected values, a name such as test heads results, unless it numbers the rows") {
  for (const std::string heading : {"test", "scipy.stats", "actual_min"})
    check_refused("x,expected," + heading + "\n3,0.4,0.9\n", "could each be the values");
  CHECK(value_read("test,x,expected,theta\n1,3,0.4,2\n", "beta=2") == "0.4");
}

TEST_CASE("error text in the place of a result is a result that differs") {
  for (const std::string& text :
       {golden_with("result", "OverflowError"), golden_with("foo", "ValueError: x")})
    check_refused(text, "could each be the values");
  for (const char* text : {"x,cdf,cdf_mine\n3,0.4,ERROR\n", "x,expected,got\n3,0.4,did not converge\n",
                           "x,cdf,scipy\n3,0.4,failed\n", R"([{"x":3,"cdf":0.4,"result":"oops"}])"})
    check_refused(text, "could each be the values");
  CHECK(value_read("x,cdf,result,cdf_method\n3,0.4,PASS,fft\n") == "0.4");
  CHECK(value_read(golden_with("author", "me")) == "4.3e-01");
}

TEST_CASE("an option whose meaning differs in the family is refused") {
  for (const auto& [options, advice] : std::vector<std::pair<std::string, std::string>>{
           {"as=scipy.pareto mu=1", "location + scale"},
           {"as=scipy.truncpareto mu=1", "location + scale"},
           {"as=scipy.genpareto alpha=0.5", "--gpd-xi"},
           {"as=openturns.generalizedpareto beta=2", "--gpd-sigma"},
           {"as=scipy.lomax quantity=kurtosis", "excess-kurtosis"}}) {
    check_refused("x,sf\n4,0.25\n", advice, Contents::results, options_of(options));
  }
  check_contains(read_cases("b,x\n2,4\n", "quantity=sf as=scipy.pareto beta=3").law(), "--beta 3 --mu 3");
  check_contains(read_cases("c,x\n2,4\n", "quantity=sf as=scipy.lomax mu=1").law(), "--mu 1");
}

TEST_CASE("a second header in a comment must agree with the first") {
  for (const char* text : {"# x cdf\n3 0.4\n# x sf\n3 0.4\n", "x,cdf\n3,0.4\n# cdf,x\n0.4,3\n",
                           "# x cdf\n3,0.4\n% x mine\n\n3,0.4\n", "# cdf\n0.4\n# sf\n0.4\n"})
    check_refused(text, "is a header that differs from the one on line 1");
  CHECK(rows_of("# x cdf\n3 0.4\n# X CDF\n# x values\n# large x\n# the cdf\n4 0.5\n").size() == 2);
}

TEST_CASE("xi and sigma are advised as the generalised Pareto law's") {
  for (const char* text : {"x,xi,sigma\n3,0.5,2\n", "x,sigma,xi\n3,2,0.5\n"})
    check_refused(text, "--column gpd_xi=xi --column gpd_sigma=sigma", Contents::cases);
  check_refused("x,sigma\n3,2\n", "--column gpd_sigma=sigma", Contents::cases, options_of("gpd_xi=0.5"));
}

TEST_CASE("words under count or cover are ignored with a note, but a misspelt count is refused") {
  for (const std::string heading : {"count", "cover"}) {
    const std::string words = words_on("x,cdf," + heading + "\n3,0.4,motor\n4,0.5,fire\n");
    check_contains(words, "ignored '" + heading + "'");
    check_contains(words, "The words in the column '" + heading + "'");
  }
  for (const std::string cell : {"poison", "Neg. Binom", "geometric"})
    check_contains(error_from([&] { words_on("x,cdf,count\n3,0.4," + cell + "\n"); }), cell);
  check_contains(error_from([] { words_on("x,cdf,cover\n3,0.4,5M\n"); }), "not a number");
}

TEST_CASE("var beside probabilities is the value at risk") {
  CHECK(summary("p,VAR,TVAR\n0.75,99,3\n") ==
        "quantity=quantile x=0.75 value=99; quantity=tvar x=0.75 value=3");
  CHECK(summary("level,var\n0.75,99\n") == "quantity=quantile x=0.75 value=99");
  CHECK(summary("p,value,var\n0.75,3,99\n") == "x=0.75 value=3");
  CHECK(summary("x,cdf,var\n3,0.4,99\n") == "quantity=cdf x=3 value=0.4");
}
