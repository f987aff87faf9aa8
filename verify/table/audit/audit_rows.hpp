#pragma once

#include <deque>
#include <functional>
#include <optional>
#include <string>

#include "io/cases/case.hpp"
#include "io/cases/reader.hpp"
#include "paretosum/evaluator.hpp"

/// What an audit does with single rows.
namespace paretosum::table {

/// A row of a table, as it stands in the file.
struct StatedRow {
  io::Case row{};
  io::Cell value{}, binary64{};

  [[nodiscard]] io::Place line() const { return {row.place.file, row.place.line, 0}; }
};

class StatedRows {
 public:
  StatedRows(const std::string& path, const io::ReadOptions& options, const Stop& stop)
      : reader_(path, io::Contents::table, options, stop) {}

  /// Throws InputError.
  std::optional<StatedRow> next();
  [[nodiscard]] const io::Reader& reader() const { return reader_; }

 private:
  io::Reader reader_;
  io::Row row_;
};

/// How the row differs from the true value, or nothing. Spelling does not count.
std::string difference(const StatedRow& stated, const Value& truth);

/// Lines a table's rows up with the cases that it should hold, and names those that are missing or extra.
class Alignment {
 public:
  Alignment(const std::string& path, const io::ReadOptions& options, const Stop& stop,
            std::function<void(const std::string&)> fault)
      : path_(path), rows_(path, options, stop), fault_(std::move(fault)) {}

  void expect(const io::Case& wanted);
  void finish();

 private:
  struct Ahead {
    std::string text;
    io::Place line;
  };

  void read_ahead();
  void drop_extra_row();

  std::string path_;
  StatedRows rows_;
  std::function<void(const std::string&)> fault_;
  std::deque<Ahead> ahead_;
};

}  // namespace paretosum::table
