#include "report/page.hpp"

#include <fmt/core.h>

#include <array>

#include "report/chart/gnuplot.hpp"
#include "report/value_text.hpp"
#include "system/encoding.hpp"
#include "system/quoting.hpp"

namespace paretosum::report {
namespace {

// A verdict is told by its word; blue, vermilion and amber only repeat it.
constexpr std::string_view page_style = R"(
body { font: 16px/1.45 system-ui, sans-serif; color: #1a1a1a; background: #fff; margin: 0 auto; padding: 1rem;
  max-width: 70rem; overflow-wrap: anywhere; }
h1 { font-size: 1.35rem; margin: .25rem 0 .75rem; }
h2 { font-size: 1.1rem; margin: 1.75rem 0 .5rem; }
#verdict { padding: .75rem 1rem; border-left: .5rem solid; }
#verdict strong { font-size: 1.25rem; margin-right: .4rem; }
#verdict.passed { border-color: #0072b2; background: #e6f1f8; }
#verdict.failed { border-color: #d55e00; background: #fbece1; }
#verdict.undecided { border-color: #777; background: #fdf5d9; }
dl { display: grid; grid-template-columns: fit-content(35%) 1fr; gap: .15rem 1rem; }
dt, figcaption { color: #555; }
dd { margin: 0; }
pre, td.code { font: .8rem/1.4 ui-monospace, monospace; white-space: pre-wrap; }
pre { background: #f5f5f5; padding: .6rem; }
.scroll { overflow-x: auto; }
table { border-collapse: collapse; font-size: .85rem; overflow-wrap: normal; }
th, td { padding: .25rem .55rem; border-bottom: 1px solid #ddd; text-align: left; vertical-align: top; white-space: nowrap; }
th { border-bottom-color: #555; }
.number { text-align: right; font-variant-numeric: tabular-nums; }
td.code { overflow-wrap: anywhere; min-width: 14rem; }
tr.failed { background: #fbece1; font-weight: 600; }
figure { margin: 1rem 0; }
figcaption { font-size: .9rem; max-width: 56rem; }
figure svg { display: block; max-width: 100%; height: auto; }
.narrow { display: none; }
@media (max-width: 680px) { .wide { display: none; } .narrow { display: block; } }
)";

const char* column_class(Column::Kind kind) {
  constexpr std::array names{"text", "number", "code"};
  return names.at(static_cast<std::size_t>(kind));
}

/// Without the XML declaration, and with ids that no other picture on the page has.
std::string inline_svg(const Chart& chart, const Canvas& canvas, int number) {
  std::string svg = draw(chart, canvas);
  svg.erase(0, svg.find("<svg"));
  for (const std::string_view start : {" id=\"", " id='", "href=\"#", "href='#"}) {
    io::replace_all(svg, start, fmt::format("{}p{}-", start, number));
  }
  return svg;
}

}  // namespace

std::string escape_markup(std::string_view text) {
  std::string result = io::printable(text);
  for (const auto& [character, entity] : markup_entities) io::replace_all(result, character, entity);
  return result;
}

Page::Page(std::string_view title) : title_(escape_markup(title)) {}

void Page::verdict(Verdict verdict, std::string_view word, std::string_view sentence) {
  constexpr std::array names{"passed", "failed", "undecided"};
  body_ +=
      fmt::format("<p id=\"verdict\" class=\"{}\"><strong>{}</strong> {}</p>\n",
                  names.at(static_cast<std::size_t>(verdict)), escape_markup(word), escape_markup(sentence));
}

void Page::heading(std::string_view text) { body_ += "<h2>" + escape_markup(text) + "</h2>\n"; }

void Page::paragraph(std::string_view text) { body_ += "<p>" + escape_markup(text) + "</p>\n"; }

void Page::code(std::string_view text) { body_ += "<pre>" + escape_markup(text) + "</pre>\n"; }

void Page::facts(const std::vector<std::pair<std::string, std::string>>& facts) {
  body_ += "<dl>\n";
  for (const auto& [name, value] : facts)
    body_ += fmt::format("<dt>{}</dt><dd>{}</dd>\n", escape_markup(name), escape_markup(value));
  body_ += "</dl>\n";
}

void Page::table(const std::vector<Column>& columns, const std::vector<Row>& rows) {
  body_ += "<div class=\"scroll\" tabindex=\"0\"><table>\n<tr>";
  for (const Column& column : columns) {
    body_ +=
        fmt::format("<th class=\"{}\">{}</th>", column_class(column.kind), escape_markup(column.heading));
  }
  body_ += "</tr>\n";
  for (const Row& row : rows) {
    body_ += row.failed ? "<tr class=\"failed\">" : "<tr>";
    for (std::size_t i = 0; i < row.cells.size(); ++i) {
      body_ += fmt::format("<td class=\"{}\">{}</td>", column_class(columns.at(i).kind),
                           escape_markup(row.cells[i]));
    }
    body_ += "</tr>\n";
  }
  body_ += "</table></div>\n";
}

void Page::chart(const Chart& chart, std::string_view caption) {
  if (!plotter_problem_.empty()) return;
  try {
    const std::string wide = inline_svg(chart, {Canvas::Format::svg, 900, 420}, ++pictures_);
    const std::string narrow = inline_svg(chart, {Canvas::Format::svg, 400, 440}, ++pictures_);
    body_ += fmt::format(
        "<figure>\n<div class=\"wide\" role=\"img\" aria-label=\"{0}\">{1}</div>\n"
        "<div class=\"narrow\" role=\"img\" "
        "aria-label=\"{0}\">{2}</div>\n<figcaption>{3}</figcaption>\n</figure>\n",
        escape_markup(chart.y.label + " against " + chart.x.label), wide, narrow, escape_markup(caption));
  } catch (const PlotterError& error) {
    plotter_problem_ = error.what();
    paragraph("The plots are missing: " + plotter_problem_ + ".");
  }
}

std::string Page::html() const {
  return fmt::format(
      "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
      "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
      "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src "
      "'unsafe-inline'\">\n"
      "<title>{0}</title>\n<style>{1}</style>\n</head>\n<body>\n<h1>{0}</h1>\n{2}</body>\n</html>\n",
      title_, page_style, body_);
}

}  // namespace paretosum::report
