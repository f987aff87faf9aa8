#pragma once

// The one table of a law's parameters. Options, columns, spec keys, JSON and messages all follow it.

#include <array>
#include <cstddef>
#include <span>
#include <string>
#include <string_view>

#include "paretosum/law.hpp"

namespace paretosum {

/// In the order of a table's columns. Those from `cover` on are other forms of the earlier ones.
enum class Parameter {
  model,
  n,
  alpha,
  beta,
  mu,
  tau,
  count,
  count_mean,
  count_size,
  count_prob,
  deductible,
  cover,
  minimum,
  exponent,
  gpd_xi,
  gpd_sigma
};

inline constexpr std::size_t parameter_count = static_cast<std::size_t>(Parameter::gpd_sigma) + 1;

struct ParameterInfo {
  /// Binary64 inputs round a `real`, and never a `whole` number.
  enum class Kind { word, whole, real };

  Parameter id{};
  /// Of its column, and its key in a spec and in JSON.
  std::string_view name{};
  Kind kind = Kind::real;
  /// The first format of stored files that has it; 0 for another form, which is never stored.
  int format = 0;
  /// What stands for its value in the help, and the help.
  std::string_view placeholder{}, help{};
  /// Ends the sentence "it must be ...".
  std::string_view allowed{};
  /// Its value where it is left out, if it has one.
  std::string_view usual{};
  /// Other names, between spaces, in lower case and without punctuation. The vague ones have other uses too.
  std::string_view aliases{}, vague_aliases{};
  /// The names of the stored parameters that it sets, where it is another form of them.
  std::string_view form_of{};
};

/// In the order of Parameter.
std::span<const ParameterInfo> parameters();
/// Those that a file of this format stores.
std::span<const ParameterInfo> stored_parameters(int format);
const ParameterInfo& info(Parameter parameter);
std::string_view name(Parameter parameter);
/// Such as `--count-mean`.
std::string option_name(Parameter parameter);

/// Whether the two say the same thing, so that one law never has both: `tau` and `cover`, or `n` and `count`.
bool are_rivals(Parameter a, Parameter b);

/// A law as a user wrote it. An empty cell is not given.
class LawCells {
 public:
  std::string& operator[](Parameter parameter) { return cells_[static_cast<std::size_t>(parameter)]; }
  const std::string& operator[](Parameter parameter) const {
    return cells_[static_cast<std::size_t>(parameter)];
  }
  [[nodiscard]] bool has(Parameter parameter) const { return !(*this)[parameter].empty(); }
  /// The first format of stored files that has every parameter given here.
  [[nodiscard]] int format() const;

  friend bool operator==(const LawCells&, const LawCells&) = default;

 private:
  std::array<std::string, parameter_count> cells_{};
};

/// Rounds the numbers as `inputs` asks, and then converts other forms exactly. Throws an InputError that
/// names the parameter, its value and what is allowed.
Law make_law(const LawCells& cells, Inputs inputs = Inputs::exact);

/// The stored parameters of `law`, exactly. An unbounded law's tau is `inf`.
LawCells cells_of(const Law& law);

struct StoredLaw {
  LawCells cells{};
  Inputs inputs = Inputs::exact;
};

/// The same law in stored parameters alone, with defaults filled in and the other cells as written. Where
/// converting binary64 inputs gives a number that is no double, all are written out, and `inputs` is exact.
StoredLaw stored_form(const LawCells& cells, Inputs inputs);

/// The program's options for this law, such as `--model censored --n 10 --alpha 0.9 --tau 10`. The cells are
/// those of a valid law, so they need no quoting.
std::string law_options(const LawCells& cells);

}  // namespace paretosum
