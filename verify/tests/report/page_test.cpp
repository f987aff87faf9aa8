#include "report/page.hpp"

#include <doctest/doctest.h>

#include <cmath>

#include "evaluate/methods/seam.hpp"
#include "report/chart/gnuplot.hpp"
#include "report/crosscheck/crosscheck_report.hpp"

namespace paretosum::report {
namespace {

bool mentions(const std::string& text, std::string_view part) { return text.find(part) != std::string::npos; }

constexpr const char* awkward = "<b>&#x0; \"q\" 'r' `echo a``echo b` @m %s \\U+0041 x^2_y";
constexpr const char* awkward_escaped =
    "&lt;b&gt;&amp;#x0; &quot;q&quot; &#39;r&#39; `echo a``echo b` @m %s \\U+0041 x^2_y";

TEST_CASE("every text of a chart is drawn as it is") {
  const Chart chart{awkward,
                    {awkward, false, {}, {}, {{1.5, awkward}}},
                    {awkward},
                    {{awkward, Mark::line, Colour::blue, {{1, 1}, {2, 2}}}},
                    {1.5},
                    awkward,
                    {{{1.5, 1.5}, awkward}}};
  const std::string svg = draw(chart, {.width = 1600});
  int count = 0;
  for (auto at = svg.find(awkward_escaped); at != std::string::npos; at = svg.find(awkward_escaped, at + 1))
    ++count;
  CHECK(count == 7);
  CHECK_FALSE(mentions(svg, "<b>"));
}

TEST_CASE("a chart with nothing, one point or extreme points is still drawn") {
  for (const bool log : {false, true}) {
    for (const std::vector<Point>& points :
         std::vector<std::vector<Point>>{{},
                                         {{1, 1}},
                                         {{0, 0}},
                                         {{1, 1e-40}, {1e80, 2}},
                                         {{NAN, 1}, {1, INFINITY}},
                                         {{5e-324, 1e308}, {1e308, -1e308}, {1, 5e-324}}}) {
      const Chart chart{
          .x = {"x", log}, .y = {"y", log}, .series = {{"a", Mark::dots, Colour::blue, points}}};
      CHECK(mentions(draw(chart, {}), "</svg>"));
    }
  }
}

TEST_CASE("every text of a page stays text") {
  Page page(awkward);
  page.verdict(Verdict::failed, awkward, awkward);
  page.heading(awkward);
  page.paragraph(awkward);
  page.code(awkward);
  page.facts({{awkward, awkward}});
  page.table({{awkward}}, {{{awkward}}});
  page.chart({.x = {awkward}}, awkward);
  CHECK(mentions(page.html(), awkward_escaped));
  CHECK_FALSE(mentions(page.html(), "<b>"));
  CHECK(escape_markup("a\x1b") == "a\\x1b");
}

TEST_CASE("each report of a cross-check shows a planted fault") {
  const Law law = parse_law({"censored", "3", "0.9", "", "", "10"});
  const Evaluator faulty = detail::Seam::with_fault(law, Method::inversion, parse_number("1e-25").rational());
  const crosscheck::Crosscheck result = crosscheck::run_crosscheck(faulty, {.simulation = {.samples = 1000}});
  CHECK(mentions(crosscheck_text(result), "DISAGREE: inversion and convolution disagree"));
  CHECK(mentions(crosscheck_json(result), R"("verdict": "disagree")"));
  const std::string html = crosscheck_page(result).html();
  CHECK(mentions(html, R"(<p id="verdict" class="failed"><strong>DISAGREE)"));
  CHECK(mentions(html, "disagree, or no value"));
}

}  // namespace
}  // namespace paretosum::report
