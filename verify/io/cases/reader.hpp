#pragma once

#include <memory>
#include <string>

#include "io/cases/row.hpp"
#include "io/text/source.hpp"

namespace paretosum::io {

enum class Contents {
  /// Needs `x`. Columns of values are ignored, like all that we do not know.
  cases,
  /// Results or a golden table. Needs `value`, or columns named after quantities. A file of one number
  /// a line gives rows that have only a value, so the caller checks has(Column::x).
  results,
};

/// Reads delimited text, JSON and JSON Lines in bounded memory; docs/reference/files.md has the rules.
/// Everything throws an InputError that names the file, the line, the column and the value.
class Reader {
 public:
  /// `-` is standard input.
  Reader(const std::string& path, Contents contents, const Stop& stop = {});
  /// `source` must outlive the reader.
  Reader(Source& source, Contents contents);
  Reader(Reader&& other) noexcept;
  Reader& operator=(Reader&& other) noexcept;
  ~Reader();

  /// False at the end, and at once for an empty file. Pass the same `row` each time to reuse its memory.
  bool next(Row& row);

  /// Whether the first row has this column. A wide file has `quantity` and `value`.
  [[nodiscard]] bool has(Column column) const;
  /// Whether the values are in columns named after quantities.
  [[nodiscard]] bool is_wide() const;
  /// The path, or `standard input`.
  [[nodiscard]] const std::string& name() const;

 private:
  class State;
  std::unique_ptr<State> state_;
};

}  // namespace paretosum::io
