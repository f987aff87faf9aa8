// Laws that come from elsewhere: from a table, or in another library's parameters.

#include "gate/match/sources.hpp"

#include "bindings.hpp"
#include "io/cases/family.hpp"
#include "table/format/manifest.hpp"

namespace paretosum::python {
namespace {

/// The place of its law in the list, and its quantity, x, inputs, value and binary64.
using TableRow =
    std::tuple<std::size_t, std::string_view, std::string, std::string_view, std::string, std::string>;

auto read_table(const std::string& table_name, const std::string& folder, Job& job) {
  const std::string path = gate::find_table(table_name, folder);
  table::verified_manifest(path, job.stop);
  io::Reader reader(path, io::Contents::table, {}, job.stop);
  std::vector<Keywords> laws;
  std::vector<TableRow> rows;
  std::shared_ptr<const Law> last_law;
  gate::for_each_case(reader, "", job.stop, [&](const io::Case& where, const io::Row& row) {
    if (std::exchange(last_law, where.law) != where.law) laws.push_back(to_keywords(cells_of(*where.law)));
    const io::Cell& binary64 = row[io::Column::binary64];
    rows.emplace_back(laws.size() - 1, name(where.quantity), where.x_text.empty() ? "" : to_string(where.x),
                      name(where.inputs), gate::value_text(row),
                      binary64.kind == io::Cell::Kind::number ? binary64.text : "nan");
  });
  return std::pair(std::move(laws), std::move(rows));
}

Keywords convert_family(std::string_view family_name, const Keywords& theirs) {
  const io::Family& family = io::family_named(family_name);
  io::Row row;
  LawCells cells;
  for (const auto& [key, text] : theirs) {
    const std::optional<Parameter> parameter = family.parameter_named(key);
    if (!parameter) throw InputError(std::string(family.name) + " has no parameter " + key);
    row[*parameter] = {.kind = io::Cell::Kind::number, .text = text, .in_family = true};
    cells[*parameter] = text;
  }
  Inputs inputs = Inputs::exact;
  family.to_our_meaning(row, cells, inputs);
  return to_keywords(cells);
}

}  // namespace

void bind_sources(nb::module_& module) {
  module.def("read_table", read_table, WithoutGil());
  module.def("convert_family", convert_family);
}

}  // namespace paretosum::python
