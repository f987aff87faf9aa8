#pragma once

#include <functional>

#include "io/cases/case.hpp"
#include "io/cases/reader.hpp"

namespace paretosum::gate {

/// `name` itself if it is a file or `-`, and otherwise the path of the table of that name in `folder`.
/// Throws an InputError that lists the tables there.
std::string find_table(const std::string& name, const std::string& folder);

/// Tells whether a case agrees, to the precision of a double, with each option of a law and quantity given.
class Selection {
 public:
  /// Throws InputError.
  explicit Selection(const io::ReadOptions& options);

  bool admits(const io::Case& row);
  /// The same case with the options' forms of its parameters, such as gpd_xi, if they give just its law.
  [[nodiscard]] io::Case in_given_form(io::Case row) const;

 private:
  [[nodiscard]] bool admits(const Law& law, const LawCells& written) const;

  LawCells law_;
  std::optional<Quantity> quantity_;
  std::shared_ptr<const Law> last_law_;
  bool last_answer_ = false;
};

/// A number's text, or `nan`.
std::string_view value_text(const io::Row& row);

/// Calls `take` for each row. Of a file with a column for each quantity, only `quantity` is read, if it is
/// given.
void for_each_case(io::Reader& reader, const std::string& quantity, const Stop& stop,
                   const std::function<void(const io::Case&, const io::Row&)>& take);

/// Whether `path` is a regular file that reads as cases, results or a table, with or without `options`.
bool holds_rows(const std::string& path, const io::ReadOptions& options);

/// Throws InputError if the file that `option` would replace holds rows, as after `--junit *.csv`.
void refuse_replacing_rows(std::string_view option, const std::string& path, const io::ReadOptions& options);

}  // namespace paretosum::gate
