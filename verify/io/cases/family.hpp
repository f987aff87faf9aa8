#pragma once

#include <optional>
#include <string_view>

#include "io/cases/options.hpp"
#include "io/cases/row.hpp"

namespace paretosum::io {

/// A distribution of another library, whose names and meanings a file may have: a row of
/// docs/reference/other-libraries.md.
struct Family {
  enum class Form {
    /// Its parameters are ours.
    type_two,
    /// A term starts at its location plus its scale.
    type_one,
    /// Type I, with the bound at the location plus so many times the scale.
    scaled_bound,
    /// Its shape and scale are gpd_xi and gpd_sigma.
    generalised,
  };

  std::string_view name;
  Form form;
  Model model;
  /// Plain names, between spaces.
  std::string_view shape, scale{}, location{}, bound{}, cover{};

  /// The cell in which a column of this name goes, to be converted by to_our_meaning.
  [[nodiscard]] std::optional<Parameter> parameter_named(std::string_view plain) const;
  [[nodiscard]] bool is_scipy() const { return name.starts_with("scipy"); }
  /// SciPy's kurtosis is the excess.
  [[nodiscard]] Quantity quantity_meant(Quantity named) const {
    return named == Quantity::kurtosis && is_scipy() ? Quantity::excess_kurtosis : named;
  }
  /// Whether that cell is not yet our parameter of the same name.
  [[nodiscard]] bool is_converted(Slot slot) const {
    return (slot == Parameter::mu && form == Form::type_one) ||
           ((slot == Parameter::mu || slot == Parameter::tau) && form == Form::scaled_bound);
  }
  /// Throws InputError for an option that could have either our meaning or this family's.
  void refuse_unclear(const ReadOptions& options) const;
  /// Completes and converts the `cells` that `row` and the options gave. Where binary64 inputs lead to a
  /// number that is no double, it writes out every number as rounded, and makes `inputs` exact.
  void to_our_meaning(const Row& row, LawCells& cells, Inputs& inputs) const;
  /// The reverse, for the cells that have `headings`.
  void to_their_meaning(const FamilyHeadings& headings, LawCells& cells, Inputs inputs) const;
};

/// Throws an InputError that lists the families.
const Family& family_named(std::string_view text);

}  // namespace paretosum::io
