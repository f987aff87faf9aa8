#pragma once

#include <deque>

#include "io/text/lines.hpp"

namespace paretosum::io {

/// How a delimited file is laid out.
struct Dialect {
  /// Its place is the last line before the rows.
  Header header{};
  char delimiter = ',';
  /// Each row starts with a name that has no heading, as R's write.table saves it.
  bool row_names = false;
};

/// From the first lines of a file. Throws InputError if they hold neither a header nor bare numbers.
Dialect find_dialect(const std::deque<Line>& lines, const FileName& file, const Vocabulary& vocabulary);

/// Whether `line` is a comment that gives the columns other meanings than `header` does. Words that we do not
/// know make it a remark, unless the header is a comment too.
bool is_other_header(const Line& line, const Header& header, bool header_is_comment,
                     const Vocabulary& vocabulary);

/// Whether a line holds no row: it is empty, only delimiters, a rule, a Markdown fence or a comment.
bool is_filler(std::string_view line);

}  // namespace paretosum::io
