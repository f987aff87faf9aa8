#pragma once

#include <optional>
#include <string>
#include <vector>

namespace paretosum::report {

/// A point that is not finite, or not positive on a log axis, is not drawn and breaks a line.
struct Point {
  double x = 0, y = 0;
};

enum class Mark {
  line,
  thin_line,
  dashed,
  dotted,
  /// Filled down to the x axis, in a pale shade.
  area,
  /// The inside of the outline that the points trace, in a pale shade: a band, say.
  polygon,
  dots,
  crosses,
  triangles,
  squares,
  /// A dot on a stalk from the x axis.
  stems,
};

/// Okabe and Ito's colours, which colour-blind readers can tell apart.
enum class Colour { blue, vermilion, green, orange, purple, sky, black, grey };

struct Series {
  /// In the legend, unless empty.
  std::string label{};
  Mark mark = Mark::line;
  Colour colour = Colour::blue;
  std::vector<Point> points{};
};

/// A tick mark with its own text.
struct Tick {
  double at = 0;
  std::string text{};
};

struct Axis {
  std::string label{};
  bool log = false;
  /// An end that is not given fits the data.
  std::optional<double> low{}, high{};
  /// If any, they replace the usual ones: to name a row of NaN errors, say.
  std::vector<Tick> ticks{};
};

/// Text just above a point.
struct Note {
  enum class Align { left, centre, right };

  Point at{};
  std::string text{};
  Align align = Align::centre;
  Colour colour = Colour::black;
};

/// All text is drawn as it is, whatever characters it holds. Series are drawn in order.
struct Chart {
  std::string title{};
  Axis x{}, y{};
  std::vector<Series> series{};
  /// Where to draw faint vertical lines, and their name in the legend.
  std::vector<double> rules{};
  std::string rules_label{};
  std::vector<Note> notes{};
};

}  // namespace paretosum::report
