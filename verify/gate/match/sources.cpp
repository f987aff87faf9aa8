#include "gate/match/sources.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <set>

#include "batch/auto_points.hpp"
#include "gate/match/case_columns.hpp"
#include "gate/match/ledger.hpp"
#include "system/paths.hpp"
#include "system/quoting.hpp"

namespace paretosum::gate {
namespace {

/// `cells`, with each of `changes` in place of the parameters that it sets.
LawCells overlaid(LawCells cells, const LawCells& changes) {
  for (const ParameterInfo& entry : parameters()) {
    const auto replaces = [&](const ParameterInfo& given) {
      return changes.has(given.id) && (entry.id == given.id || are_rivals(entry.id, given.id));
    };
    if (std::ranges::any_of(parameters(), replaces)) cells[entry.id] = changes[entry.id];
  }
  return cells;
}

}  // namespace

std::string find_table(const std::string& name, const std::string& folder) {
  namespace fs = std::filesystem;
  std::error_code ignored;
  const bool is_file = fs::exists(name, ignored) && !fs::is_directory(name, ignored);
  if (is_file || name == "-" || name.find('/') != std::string::npos) return name;
  std::set<std::string> names;
  for (const auto& file : fs::directory_iterator(folder, ignored)) {
    if (file.path().extension() == ".csv") names.insert(file.path().stem());
  }
  if (names.contains(name)) return fs::path(folder) / (name + ".csv");
  throw InputError(fmt::format("--against: {} is neither a file nor a shipped table ({})", io::quote(name),
                               names.empty() ? "none is installed" : fmt::to_string(fmt::join(names, ", "))));
}

Selection::Selection(const io::ReadOptions& options) : law_(options.law) {
  if (!options.quantity.empty()) quantity_ = parse_quantity(options.quantity);
  if (law_.has(Parameter::model)) parse_model(law_[Parameter::model]);
  if (law_.has(Parameter::count)) parse_count_kind(law_[Parameter::count]);
  for (const ParameterInfo& entry : parameters()) {
    try {
      if (law_.has(entry.id) && entry.kind != ParameterInfo::Kind::word) parse_number(law_[entry.id]);
    } catch (const PastLimit&) {
      throw;
    } catch (const InputError& error) {
      throw InputError(fmt::format("{}: {}", option_name(entry.id), error.what()));
    }
  }
}

/// The options agree with a law if putting them in place of its own parameters leaves it as it is.
bool Selection::admits(const Law& law, const LawCells& written) const {
  return std::ranges::any_of(std::array{Inputs::exact, Inputs::binary64}, [&](Inputs inputs) {
    try {
      // Only the options are rounded: the law's own numbers may be no doubles.
      LawCells options = law_;
      for (const ParameterInfo& entry : parameters()) {
        if (entry.kind == ParameterInfo::Kind::real && options.has(entry.id))
          options[entry.id] = to_string(parse_input(options[entry.id], inputs));
      }
      const LawCells& form =
          law_.has(Parameter::count_mean) || law_.has(Parameter::count_prob) ? law_ : written;
      return rounded_key(make_law(overlaid(cells_of(law), options)), form) == rounded_key(law, form);
    } catch (const InputError&) {
      return false;
    }
  });
}

bool Selection::admits(const io::Case& row) {
  if (row.law != last_law_) last_answer_ = law_ == LawCells{} || admits(*row.law, *row.law_text);
  last_law_ = row.law;
  return last_answer_ && quantity_.value_or(row.quantity) == row.quantity;
}

io::Case Selection::in_given_form(io::Case row) const {
  if (other_forms_in(law_).empty()) return row;
  const LawCells cells = overlaid(*row.law_text, law_);
  for (const Inputs inputs : {row.inputs, Inputs::binary64, Inputs::exact}) {
    try {
      if (make_law(cells, inputs) != *row.law) continue;
      if (!row.x_text.empty() && parse_input(row.x_text, inputs) != row.x) continue;
    } catch (const InputError&) {
      continue;
    }
    row.law_text = std::make_shared<const LawCells>(cells);
    row.inputs = inputs;
    break;
  }
  return row;
}

std::string_view value_text(const io::Row& row) {
  const io::Cell& cell = row[io::Column::value];
  return cell.kind == io::Cell::Kind::number ? std::string_view(cell.text) : "nan";
}

void for_each_case(io::Reader& reader, const std::string& quantity, const Stop& stop,
                   const std::function<void(const io::Case&, const io::Row&)>& take) {
  for (io::Row row; reader.next(row);) {
    stop.check();
    if (reader.is_wide() && !quantity.empty() && row[io::Column::quantity].text != quantity) {
      continue;
    }
    if (!reader.has(io::Column::x) && !reader.has(io::Column::quantity) &&
        (quantity.empty() || !is_moment(parse_quantity(quantity))))
      io::fail_at(row.place(), "there is no column x; the first row must name the columns, such as x,value");
    take(reader.make_case(row), row);
  }
}

bool holds_rows(const std::string& path, const io::ReadOptions& options) {
  std::error_code ignored;
  if (io::is_stream(path) || !std::filesystem::is_regular_file(path, ignored)) return false;
  // Our reports quote rows.
  if (char first = 0; std::ifstream(path) >> first && first == '<') return false;
  const auto reads_as = [&](io::Contents contents, const io::ReadOptions& given) {
    try {
      const io::Reader reader(path, contents, given);
      return reader.has(io::Column::x) || reader.has(io::Column::value);
    } catch (const InputError&) {
      return false;
    }
  };
  return reads_as(io::Contents::cases, {}) || reads_as(io::Contents::results, {}) ||
         reads_as(io::Contents::results, options);
}

void refuse_replacing_rows(std::string_view option, const std::string& path, const io::ReadOptions& options) {
  if (!holds_rows(path, options)) return;
  throw InputError(fmt::format(
      "{} would overwrite {}, which holds results or a table; choose another name, or remove that file first",
      option, io::quote(path)));
}

}  // namespace paretosum::gate
