#pragma once

#include <functional>
#include <string>
#include <vector>

#include "paretosum/evaluator.hpp"
#include "paretosum/parameters.hpp"
#include "system/spool.hpp"

namespace paretosum::report {

/// The output of `eval`, in memory that does not grow with the points.
class ValueRows {
 public:
  enum class Format { text, csv, json, table };

  struct Settings {
    Format format = Format::text;
    LawCells law{};
    Inputs inputs = Inputs::exact;
    std::vector<Quantity> quantities{};
    int digits = 30;
  };

  ValueRows(Settings settings, std::function<void(std::string_view)> print);

  /// Adds the next of the quantities to the text of one point, whose `x` is empty if all are moments. Any
  /// number of threads may call it.
  void append(std::string& row, Quantity quantity, const std::string& x, const Value& value) const;
  /// Whether each value has a line of its own, so that a moment is needed only once.
  [[nodiscard]] bool has_line_per_value() const {
    return settings_.format == Format::csv || settings_.format == Format::json;
  }

  /// Takes the points in order. A table needs its widths, and half of a JSON document is of no use, so those
  /// are held back until finish().
  void write(std::string& row);
  void finish();

 private:
  void append_json(std::string& row, Quantity quantity, const std::string& x, const Value& value) const;
  void hold_table_row(std::string_view row);

  Settings settings_;
  std::function<void(std::string_view)> print_;
  StoredLaw stored_;
  /// The law's part of each JSON object.
  std::string json_law_;
  bool has_begun_ = false;
  io::Spool held_{std::size_t{1} << 22U};
  std::vector<std::size_t> widths_;
};

}  // namespace paretosum::report
