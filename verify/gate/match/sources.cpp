#include "gate/match/sources.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <set>

#include "batch/auto_points.hpp"
#include "gate/match/ledger.hpp"
#include "system/paths.hpp"
#include "system/quoting.hpp"

namespace paretosum::gate {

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
bool Selection::admits(const Law& law) const {
  LawCells cells = cells_of(law);
  for (const ParameterInfo& entry : parameters()) {
    const auto replaces = [&](const ParameterInfo& given) {
      return law_.has(given.id) && are_rivals(entry.id, given.id);
    };
    if (law_.has(entry.id) || std::ranges::any_of(parameters(), replaces)) cells[entry.id] = law_[entry.id];
  }
  return std::ranges::any_of(std::array{Inputs::exact, Inputs::binary64}, [&](Inputs inputs) {
    try {
      return rounded_key(make_law(cells, inputs)) == rounded_key(law);
    } catch (const InputError&) {
      return false;
    }
  });
}

bool Selection::admits(const io::Case& row) {
  if (row.law != last_law_) last_answer_ = law_ == LawCells{} || admits(*row.law);
  last_law_ = row.law;
  return last_answer_ && quantity_.value_or(row.quantity) == row.quantity;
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
