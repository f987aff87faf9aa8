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
  /// The last so many names are of values that a JSON object gives to all its rows.
  std::size_t shared = 0;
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

  /// Titles, comments, empty lines and the like, so far.
  std::uint64_t skipped_lines = 0;
  bool is_json = false;
  /// The delimiter is one of those used where a comma is the decimal mark.
  bool dots_may_group = false;
  /// Each row starts with a name that has no heading, and is left out.
  bool has_row_names = false;
};

class Vocabulary;
using FileName = std::shared_ptr<const std::string>;

std::unique_ptr<RecordSource> delimited_records(TextInput& input, FileName file,
                                                const Vocabulary& vocabulary);
std::unique_ptr<RecordSource> json_records(TextInput& input, FileName file, const Vocabulary& vocabulary);

}  // namespace paretosum::io
