#include "io/text/limits.hpp"
#include "reading.hpp"

using namespace paretosum::io;
using namespace paretosum::io::testing;
using namespace std::string_literals;

namespace {

constexpr const char* two_points = "quantity=cdf x=1.5 value=2.5e-07; quantity=cdf x=12 value=0.25";

std::string widened(const std::u32string& text, int unit, bool big_endian) {
  std::string bytes;
  for (const char32_t c : text) {
    for (int i = 0; i < unit; ++i) bytes += static_cast<char>(c >> (8 * (big_endian ? unit - 1 - i : i)));
  }
  return bytes;
}

}  // namespace

TEST_CASE("the same table is read as each tool saves it") {
  for (const std::string text : {
           "x,cdf\n1.5,2.5e-07\n12,0.25\n",
           "x,cdf\r\n1.5,2.5e-07\r\n12,0.25",
           "x,cdf\r1.5,2.5e-07\r12,0.25\r",
           "x,cdf\r\r\n1.5,2.5e-07\r\r\n12,0.25\r\r\n\x1A",
           "\xEF\xBB\xBFx,cdf\n1.5,2.5e-07\n12,0.25\n",
           ",x,cdf\n0,1.5,2.5e-07\n1,12,0.25\n",
           "\"\",\"x\",\"cdf\"\n\"1\",1.5,2.5e-07\n\"2\",12,0.25\n",
           "\"\",\"X\",\"x\",\"cdf\"\n\"1\",1,1.5,2.5e-07\n\"2\",2,12,0.25\n",
           "\"\";\"x\";\"cdf\"\n\"1\";1,5;2,5e-07\n\"2\";12;0,25\n",
           "\"x\" \"cdf\"\n\"3\" 1.5 2.5e-07\n\"8\" 12 0.25\n",
           "      x      cdf\n0   1.5  2.5e-07\n1    12     0.25\n",
           "# x cdf\n1.5 2.5e-07\n12 0.25\n",
           "# x cdf\n1.5,2.5e-07\n12,0.25\n",
           "# x,cdf\n1.5 2.5e-07\n12 0.25\n",
           "#,x,cdf\n1,1.5,2.5e-07\n2,12,0.25\n",
           "CDF\tX\n2.5E-07\t1.5\n0.25\t12\n",
           "x\t\tcdf\n1.5\t2.5e-07\n12\t\t0.25\n",
           "x , F(x) \n 1.5 , 2.5e-07\n+12, .25\n",
           "x,cdf\n\"1,5\",\"2,5e-07\"\n12,\"0,25\"\n",
           "sep=;\nx;cdf;;\n1,5;2,5e-07;;\n;;;\n12;0,25\n",
           "The cdf at each x,,\nn,10,\nalpha = 0.9\n,,\nx,cdf,\n1.5,2.5e-07,\n\n12,0.25,\n",
           "Run\n2031\n\nx,cdf\n1.5,2.5e-07\n12,0.25\n",
           "# model truncated, n 10, alpha 0.9, beta 1\n# x cdf\n1.5 2.5e-07\n# half way\n12 0.25\n",
           "```csv\nx,cdf\n１．５,2.5e-07\n12,0.25\n```\n",
           "quantity,cdf\nx,cdf,error\n1.5,2.5e-07,0\n12,0.25,0\n",
           "[run 3]\nx,cdf\n1.5,2.5e-07\nx,cdf\n12,0.25\n",
           "| x | cdf |\n|--:|-----|\n| 1.5 | 2.5e-07 |\n| 12 | 0.25 |\n",
           "x,note,cdf\n1.5,\"a \"\"b\"\",\nc\",2.5e-07\n12,5\" wide,0.25\n",
           "x,cdf\n=\"1.5\",'2.5e-07\n12\u00A0,0.25\n",
           "x;cdf;r\xE9sum\xE9\n1,5;2,5e\x96\x30\x37;\x81\n12\xA0;0,25;\n",
       }) {
    CAPTURE(text);
    CHECK(summary(text) == two_points);
  }
}

TEST_CASE("UTF-16 and UTF-32 are read with and without a byte-order mark") {
  const std::u32string text = U"x\tcdf\tα\r\n−1\t0.5\t2\r\n";
  for (const int unit : {2, 4}) {
    for (const bool big_endian : {false, true}) {
      CHECK(summary(widened(text, unit, big_endian)) == "alpha=2 quantity=cdf x=-1 value=0.5");
      CHECK(summary(widened(U"\uFEFF" + text, unit, big_endian)) == "alpha=2 quantity=cdf x=-1 value=0.5");
    }
  }
  check_refused(widened(U"\uFEFF" + text, 2, false) + "1", "cut short");
}

TEST_CASE("synonyms become our names") {
  CHECK(summary("Model,N,Shape,SCALE,loc,Policy Limit,Quantity,p,Result\nCensored,2,3,4,5,6,PPF,0.5,7\n") ==
        "model=censored n=2 alpha=3 beta=4 mu=5 tau=6 quantity=quantile x=0.5 value=7");
  CHECK(summary("x;\xB5;value\n1;2;3\n") == "mu=2 x=1 value=3");
  for (const std::string heading : {"ccdf", "Survival", "1 - CDF", "S(x)", "sf(x)"}) {
    CHECK(summary("x," + heading + "\n1,2\n") == "quantity=sf x=1 value=2");
  }
}

TEST_CASE("a wide file gives a row for each quantity") {
  CHECK(summary("x,f(x),cf_real\n1,2,3\n4,,NA\n") ==
        "quantity=pdf x=1 value=2; quantity=cf-real x=1 value=3; quantity=pdf x=4 value=; quantity=cf-real "
        "x=4 value=NA");
  CHECK(summary("sf,x,pdf\n1,2,3\n") == summary("x,pdf,sf\n2,3,1\n"));
  CHECK(summary("quantity,x,value,cdf\nsf,1,2,3\n") == "quantity=sf x=1 value=2");
}

TEST_CASE("a vague name yields to a clear one") {
  CHECK(summary("x,p,value,y\n1,2,3,3.0\n") == "x=1 value=3");
  CHECK(summary("t,cdf,result\n1,2,ok\n") == "quantity=cdf x=1 value=2");
}

TEST_CASE("cases ignore every other column") {
  CHECK(summary("x,value,cdf,cdf,lower,upper\n1,?,?,?,?,?\n", Contents::cases) == "x=1");
  CHECK(summary("0.5\n7\n", Contents::cases) == "x=0.5; x=7");
  CHECK(summary("x\n0,5\n7\n", Contents::cases) == "x=0.5; x=7");
}

TEST_CASE("bare output is one value a line") {
  CHECK(summary("#NUM!\n 0,5\n\nnan\n1.0D-3\n") == "value=#NUM!; value=0.5; value=nan; value=1.0e-3");
  CHECK(summary("computing the cdf now\n0.5\n") == "value=0.5");
  CHECK(summary("cdf\n0.5\n") == "quantity=cdf value=0.5");
  CHECK(summary(" [1] 0.5  NaN\n[3] \"1e-3\"\n\n[1] Inf\n") == "value=0.5; value=NaN; value=1e-3; value=inf");
  check_refused("0.5\nTraceback\n", "line 2, column 1: value is 'Traceback'");
  check_refused("0.5\ncdf\n0.7\n", "line 2, column 1: value is 'cdf'");
}

TEST_CASE("a file without rows gives none") {
  for (const char* text : {"", "\n\n", "\xEF\xBB\xBF", "x,value\n", "# nothing\n", "[]"})
    CHECK(rows_of(text).empty());
}

TEST_CASE("cells know where they stand") {
  const auto rows = rows_of("title\r\n\r\nid,cdf,x\r\n\"a\nb\",0.5,1\r\n\r\nc,0.7,2\r\n");
  REQUIRE(rows.size() == 2);
  CHECK(to_string(rows[1].place(Column::value)) == "in.csv, line 7, column 2");
  CHECK(to_string(rows[1].place(paretosum::Parameter::tau)) == "in.csv, line 7");
}

TEST_CASE("other numbers decide what 1,234 is") {
  CHECK(summary("x;value\n1,234;1\n2;0,5\n") == "x=1.234 value=1; x=2 value=0.5");
  CHECK(summary("x,value\n\"1,234\",1\n2,0.5\n") == "x=1234 value=1; x=2 value=0.5");
  CHECK(summary("x,value\n1.234,1\n") == "x=1.234 value=1");
  CHECK(summary("x;value\n1.234,5;1 000\n1.000.000;0\n") == "x=1234.5 value=1000; x=1000000 value=0");
  check_refused("x;value\n1,234;1\n", "line 2, column 1: '1,234' is ambiguous");
  check_refused("x;value\n1.234;1\n2;0,5\n", "line 2, column 1: '1.234' is ambiguous");
  check_refused("x;value\n1.234;1,234\n", "is ambiguous");
  check_refused("x;value\n0.5;0,5\n1,234;1\n", "line 3, column 1: '1,234' is ambiguous");
}

TEST_CASE("what is ambiguous or broken is refused with its cause") {
  check_refused("x,alpha,shape,cdf\n1,2,3,4\n",
                "line 1: columns 2 ('alpha') and 3 ('shape') could each be alpha");
  check_refused("value,cdf\n1,2\n", "could each be the values");
  check_refused("x,sf,ccdf\n1,2,3\n", "--column sf=ccdf");
  check_refused("p,q,cdf\n1,2,3\n", "could each be x");
  check_refused("x,mine\n1,2\n",
                "no column is named value, or after a quantity such as cdf; the columns are 'x', 'mine'");
  check_refused("n,alpha\n1,2\n", "no column is named x", Contents::cases);
  check_refused("0.5 0.25\n7 0.5\n", "line 1: no line names columns");
  check_refused("0.5,0.25\nx,cdf\n7,0.5\n", "line 1: no line names columns");
  check_refused("x,cdf\n1,0,5\n2,0,7\n", "separate the columns with semicolons");
  check_refused("x,cdf\n1,0.5\n2\n", "line 3: the header on line 1 has 2 columns, but this row has 1");
  check_refused("x cdf id\n1 0.5 a\n0.7 b\n", "this row has 2");
  check_refused("x,cdf\n1,\"0.5\n2,0.7\n", "line 2, column 2: a quote opens here");
  check_refused("x,cdf\n1,0.5\n\"INCOMPLETE TABLE\n", "INCOMPLETE TABLE");
  check_refused("x,cdf\n1,\"0\"5\n", "not a number");
  check_refused("x,cdf\n1,0.5\nx,sf\n2,0.7\n", "line 3, column 1: x is 'x'");
  check_refused("x,cdf\n1,\x1b[2J\n", "value is '\\x1b[2J'");
  check_refused("x,cdf\n1,0.5\0\n"s, "line 2: there is a zero byte");
}

TEST_CASE("a workbook is told how to become CSV") {
  check_refused("PK\x03\x04 and so on", "Save As and the type CSV");
  check_refused("\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1", "Save As and the type CSV");
  check_refused("PK\x03\x04" + std::string(22, '-') + "\x05\0\0\0x.npy"s, "NumPy's .npz");
  check_refused("\x1F\x8B\x08", "zcat");
}

TEST_CASE("limits on a line and on columns hold exactly") {
  const std::string start = "1,0.5,";
  const std::string longest = start + std::string(max_line_bytes - start.size(), 'a');
  CHECK(summary("x,value,note\n" + longest) == "x=1 value=0.5");
  check_refused("x,value,note\n" + longest + "a",
                "line 2: the line is longer than the limit of 1048576 bytes");
  CHECK(summary("x,value" + std::string(max_columns - 2, ',') + "\n1,2\n") == "x=1 value=2");
  check_refused("x,value" + std::string(max_columns - 1, ',') + "\n1,2\n", "limit of 16384 columns");
  check_refused("x,value\n1,2" + std::string(max_columns, ',') + "3\n", "line 2");
}

TEST_CASE("a file that cannot be read is named") {
  const ScratchFolder folder;
  check_contains(error_from([&] { Reader(folder / "none.csv", Contents::cases); }), "none.csv: No such file");
  check_contains(error_from([&] { Reader(folder / "", Contents::cases); }), "Is a directory");
}
