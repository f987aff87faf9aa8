#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "report/chart/chart.hpp"

namespace paretosum::report {

/// For HTML and XML, in content or in an attribute. What XML cannot hold, such as a control character
/// or a byte that is not UTF-8, is first made printable, as io::printable does.
std::string escape_markup(std::string_view text);

enum class Verdict { passed, failed, undecided };

struct Column {
  /// A number is set right, and code in a fixed font that may break anywhere.
  enum class Kind { text, number, code };

  std::string heading{};
  Kind kind = Kind::text;
};

struct Row {
  std::vector<std::string> cells{};
  bool failed = false;
};

/// One self-contained HTML page, without scripts. Every string is taken as text.
class Page {
 public:
  explicit Page(std::string_view title);

  /// The element `#verdict`: `word` stands out, and `sentence` follows it.
  void verdict(Verdict verdict, std::string_view word, std::string_view sentence);
  void heading(std::string_view text);
  void paragraph(std::string_view text);
  /// Keeps its line breaks.
  void code(std::string_view text);
  /// Names and their values.
  void facts(const std::vector<std::pair<std::string, std::string>>& facts);
  void table(const std::vector<Column>& columns, const std::vector<Row>& rows);
  /// A `figure` with inline SVG, drawn for wide and for narrow screens. Where gnuplot is missing or
  /// fails, the page says so instead.
  void chart(const Chart& chart, std::string_view caption);

  /// Why a chart was left out, to tell the user; or empty.
  [[nodiscard]] const std::string& plotter_problem() const { return plotter_problem_; }
  [[nodiscard]] std::string html() const;

 private:
  std::string title_, body_, plotter_problem_;
  int pictures_ = 0;
};

}  // namespace paretosum::report
