#pragma once

#include "io/cases/family.hpp"
#include "io/cases/options.hpp"
#include "io/cases/synonyms.hpp"

namespace paretosum::io {

/// The options for one file, parsed, and what its headings mean under them.
class Vocabulary {
 public:
  struct Choice {
    Meaning meaning;
    std::string heading;
  };

  /// Throws InputError for an option that is not allowed.
  explicit Vocabulary(ReadOptions given);

  /// By --column, then --as, then our own names. An ignored heading keeps its meaning, which helps to find a
  /// header.
  [[nodiscard]] std::optional<Meaning> meaning(std::string_view heading) const;
  /// The same, without --column.
  [[nodiscard]] std::optional<Meaning> usual_meaning(std::string_view heading) const;
  [[nodiscard]] bool names_point_or_value(std::string_view heading) const;
  /// Whether a column of this name is read wherever no better one is.
  [[nodiscard]] bool is_firm(std::string_view heading) const;
  /// Whether it may be a column that we do not read.
  [[nodiscard]] bool may_be_label(std::string_view heading) const;

  /// With the law and the quantity respelled as cells are.
  ReadOptions options;
  std::vector<Choice> choices;
  const Family* family = nullptr;
  /// Zero if the file is to show it.
  char decimal_mark = 0;

 private:
  void add_choice(const std::string& text);
  [[nodiscard]] bool is_ignored(std::string_view heading) const;
};

}  // namespace paretosum::io
