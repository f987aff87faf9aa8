#include "gate/match/baseline.hpp"

#include <fmt/core.h>

#include "batch/golden_row.hpp"
#include "gate/match/case_columns.hpp"
#include "io/text/text_input.hpp"
#include "system/quoting.hpp"

namespace paretosum::gate {
namespace {

constexpr std::string_view baseline_title = "# paretosum baseline version ";

std::string start_of(const std::string& path, const Stop& stop) {
  constexpr std::size_t title_bytes = 64;
  const std::unique_ptr<io::Source> file = io::open_file(path, stop);
  io::TextInput text(*file);
  return std::string(text.peek(title_bytes).substr(0, title_bytes));
}

void require_baseline_title(const std::string& path, const Stop& stop) {
  const std::string start = start_of(path, stop);
  const std::size_t title = start.find(baseline_title);
  if (title == std::string::npos) {
    throw InputError(
        fmt::format("{} is not a baseline: it must start with the line '{}{}', as "
                    "--write-baseline writes it",
                    io::quote(path), baseline_title, 1));
  }
  std::string version = start.substr(title + baseline_title.size());
  version.resize(std::min(version.size(), version.find_first_not_of("0123456789")));
  if (version.size() != 1 || version[0] < '1' || version[0] - '0' > batch::newest_format()) {
    throw InputError(fmt::format("{} is a baseline of version {}; this program reads versions 1 to {}",
                                 io::quote(path), io::quote(version), batch::newest_format()));
  }
}

}  // namespace

bool is_baseline(const std::string& path, const Stop& stop) {
  return start_of(path, stop).find(baseline_title) != std::string::npos;
}

void read_baseline(const std::string& path, Selection& selection, Ledger& ledger, const Stop& stop) {
  require_baseline_title(path, stop);
  io::Reader reader(path, io::Contents::table, {}, stop);
  bool is_empty = true;
  for_each_case(reader, "", stop, [&](const io::Case& recorded, const io::Row& row) {
    ledger.add_recorded(recorded, value_text(row), selection.admits(recorded));
    is_empty = false;
  });
  if (is_empty) throw InputError(fmt::format("the baseline {} has no rows", io::quote(path)));
}

void BaselineWriter::start(int format) {
  format_ = format;
  file_.write(fmt::format("{}{}\n{},value,ulps\n", baseline_title, format, batch::case_header(format)));
}

void BaselineWriter::add(const Finding& finding) {
  if (!finding.region) return;
  // Tiny errors are not resolved, and would differ between versions of the libraries.
  const Magnitude ulps = finding.errors.ulps < Magnitude{-6} ? Magnitude{} : finding.errors.ulps;
  file_.write(fmt::format("{},{},{}\n", case_row(in_stored_form(finding.where), format_), finding.value,
                          to_string(ulps)));
  ++rows_;
}

}  // namespace paretosum::gate
