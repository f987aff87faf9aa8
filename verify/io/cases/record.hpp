#pragma once

#include <memory>
#include <string>
#include <vector>

#include "io/cases/row.hpp"
#include "io/text/text_input.hpp"

namespace paretosum::io {

struct Field {
  /// Trimmed, and without its quotes.
  std::string text{};
  std::uint64_t line = 0, column = 0;
  bool quoted = false;
};

struct Header {
  /// None for a bare list of numbers.
  std::vector<std::string> names{};
  Place place{};
};

/// A row of any format, before its columns have a meaning. It has a field for each name, or more.
struct Record {
  /// Neighbours with the same names share the pointer.
  std::shared_ptr<const Header> header{};
  std::vector<Field> fields{};
};

class RecordSource {
 public:
  RecordSource() = default;
  RecordSource(const RecordSource&) = delete;
  RecordSource& operator=(const RecordSource&) = delete;
  virtual ~RecordSource() = default;

  virtual bool next(Record& record) = 0;
};

using FileName = std::shared_ptr<const std::string>;

std::unique_ptr<RecordSource> delimited_records(TextInput& input, FileName file);
std::unique_ptr<RecordSource> json_records(TextInput& input, FileName file);

}  // namespace paretosum::io
