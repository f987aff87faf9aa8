#pragma once

#include <bitset>

#include "io/cases/case.hpp"

namespace paretosum::gate {

/// Those that no stored file has, such as `exponent`.
std::vector<Parameter> other_forms_in(const LawCells& law);

/// The same case without other forms of its parameters, as a stored file has it.
io::Case in_stored_form(io::Case where);

/// The columns of a command's input: those of a stored format, with the forms that the user gave in place of
/// the parameters that they set.
class CaseColumns {
 public:
  explicit CaseColumns(const io::ReadOptions& options = {});

  /// The case that a command is asked, in our meaning. A cover alone is given as tau, since the columns of a
  /// layer are fixed.
  [[nodiscard]] io::Case as_asked(const io::Case& where) const;

  /// Every case must be added before any is written.
  void add(const io::Case& where);

  /// Each ends its line.
  [[nodiscard]] std::string header() const;
  [[nodiscard]] std::string row(const io::Case& where) const;

 private:
  const io::Family* family_;
  io::FamilyHeadings headings_;
  std::bitset<parameter_count> columns_;
  std::shared_ptr<const LawCells> last_law_;
};

}  // namespace paretosum::gate
