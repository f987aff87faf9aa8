#pragma once

#include <functional>

#include "gate/verdict/finding.hpp"
#include "io/cases/case.hpp"
#include "io/cases/reader.hpp"

namespace paretosum::gate {

/// Tells whether a case agrees, to the precision of a double, with each option of a law and quantity given.
class Selection {
 public:
  /// Throws InputError.
  explicit Selection(const io::CaseDefaults& options);

  [[nodiscard]] bool admits(const io::Case& row) const;

 private:
  std::optional<Model> model_;
  std::optional<Quantity> quantity_;
  /// n, alpha, beta, mu and tau.
  std::array<std::optional<double>, 5> parameters_;
};

CaseText spelled(const io::Case& row);

/// A number's text, or `nan`.
std::string_view value_text(const io::Row& row);

/// Calls `take` for each row. Of a file with a column for each quantity, only the quantity that the options
/// name is read, if they name one.
void for_each_case(io::Reader& reader, const io::CaseDefaults& defaults, const Stop& stop,
                   const std::function<void(const io::Case&, const io::Row&)>& take);

}  // namespace paretosum::gate
