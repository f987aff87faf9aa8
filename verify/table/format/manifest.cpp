#include "table/format/manifest.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <nlohmann/json.hpp>

#include "batch/golden_row.hpp"
#include "batch/wording.hpp"
#include "io/text/source.hpp"
#include "paretosum/limits.hpp"
#include "system/quoting.hpp"
#include "table/format/files.hpp"
#include "table/format/sha256.hpp"

namespace paretosum::table {
namespace {

using namespace batch;
using Json = nlohmann::ordered_json;

constexpr int deepest_nesting = 16;
constexpr const char* seal_key = "manifest_sha256";

/// The checksum of a manifest's contents. It survives a change of layout, of line ends or of the keys' order.
class Seal {
 public:
  void add(const Json& value) {  // NOLINT(misc-no-recursion)
    if (value.is_object()) {
      std::map<std::string_view, const Json*> sorted;
      for (auto item = value.begin(); item != value.end(); ++item) sorted[item.key()] = &item.value();
      add_token('{', std::to_string(sorted.size()));
      for (const auto& [key, member] : sorted) {
        add_token('"', key);
        add(*member);
      }
    } else if (value.is_array()) {
      add_token('[', std::to_string(value.size()));
      for (const Json& element : value) add(element);
    } else if (value.is_string()) {
      add_token('"', value.get_ref<const std::string&>());
    } else {
      add_token('=', value.is_number_float() ? shortest_decimal(value.get<double>()) : value.dump());
    }
  }

  [[nodiscard]] std::string hex() const { return hash_.hex(); }

 private:
  void add_token(char kind, std::string_view text) {
    hash_.add(kind + std::to_string(text.size()) + ':');
    hash_.add(text);
  }

  Sha256 hash_;
};

std::uint64_t count_in(const Json& value, std::uint64_t low = 0, std::uint64_t high = UINT64_MAX) {
  if (value.is_number_unsigned() && value.get<std::uint64_t>() >= low && value.get<std::uint64_t>() <= high) {
    return value.get<std::uint64_t>();
  }
  throw InputError(io::quote(value.dump()) + " is not allowed where it stands");
}

Json record_json(const LawRecord& record, int format) {
  Json law;
  std::string_view cells = record.law;
  for (const ParameterInfo& entry : stored_parameters(format))
    law[std::string(entry.name)] = take_cell(cells);
  law["inputs"] = cells;
  law["rows"] = record.rows;
  Json& certified = law["certified_by"] = Json::object();
  for (std::size_t i = 0; i < certifiers.size(); ++i) {
    if (record.certified[i] > 0) certified[certifiers[i].key] = record.certified[i];
  }
  law["monte_carlo"] = record.monte_carlo.empty() ? Json() : Json::parse(record.monte_carlo);
  return law;
}

LawRecord law_from(const Json& law) {
  LawRecord record{.rows = count_in(law.at("rows"))};
  // The manifest's format may come after its laws.
  for (const ParameterInfo& entry : stored_parameters(newest_format())) {
    const std::string key(entry.name);
    if (entry.format == 1 || law.contains(key)) record.law += law.at(key).get<std::string>() + ',';
  }
  record.law += law.at("inputs").get<std::string>();
  for (std::size_t i = 0; i < certifiers.size(); ++i) {
    record.certified[i] = count_in(law.at("certified_by").value(certifiers[i].key, Json(0U)));
  }
  if (!law.at("monte_carlo").is_null()) record.monte_carlo = law.at("monte_carlo").dump();
  return record;
}

/// All but the laws and the seal.
Json head_json(const Manifest& manifest) {
  Json head;
  head["format"] = manifest.format;
  head["sha256"] = manifest.sha256;
  head["rows"] = manifest.rows;
  head["digits"] = manifest.digits;
  head["method"] = manifest.method;
  head["spec"] = manifest.spec ? Json(*manifest.spec) : Json();
  if (manifest.inputs) head["inputs"] = std::string(name(*manifest.inputs));
  if (manifest.shard) head["shard"] = fmt::format("{}/{}", manifest.shard->index, manifest.shard->count);
  if (!manifest.cases_sha256.empty()) head["cases_sha256"] = manifest.cases_sha256;
  for (const auto& [key, member] : version_keys) head["versions"][key] = manifest.versions.*member;
  return head;
}

void read_head(const Json& head, Manifest& manifest) {
  const auto text = [](const Json& object, const char* key) { return object.at(key).get<std::string>(); };
  manifest.sha256 = text(head, "sha256");
  manifest.rows = count_in(head.at("rows"));
  manifest.digits = static_cast<int>(count_in(head.at("digits"), 1, limits::digits));
  manifest.method = text(head, "method");
  if (!head.at("spec").is_null()) manifest.spec = text(head, "spec");
  if (head.contains("inputs")) manifest.inputs = parse_inputs(text(head, "inputs"));
  if (head.contains("shard")) manifest.shard = parse_shard(text(head, "shard"));
  if (head.contains("cases_sha256")) manifest.cases_sha256 = text(head, "cases_sha256");
  for (const auto& [key, member] : version_keys) manifest.versions.*member = text(head.at("versions"), key);
}

/// Takes each law as it is parsed, since a tree of a million of them would not fit in memory.
Manifest parse_manifest(const std::string& text) {
  Manifest manifest;
  Seal seal;
  std::string section;
  std::string bad_law;
  Json head = Json::parse(text, [&](int depth, Json::parse_event_t event, Json& value) {
    if (depth > deepest_nesting) throw InputError("it is nested too deeply");
    if (depth == 1 && event == Json::parse_event_t::key) section = value.get<std::string>();
    if (depth != 2 || event != Json::parse_event_t::object_end || section != "laws") return true;
    seal.add(value);
    try {
      manifest.laws.add(law_from(value));
    } catch (const std::exception& error) {
      bad_law = error.what();  // held back, because an unknown format is the better message
    }
    return false;
  });
  const Json& format = head.at("format");
  if (!format.is_number_unsigned() || format < 1 || format > newest_format()) {
    throw InputError(fmt::format("its format is {}, and this version reads formats 1 to {}",
                                 io::quote(format.dump()), newest_format()));
  }
  manifest.format = format.get<int>();
  if (!bad_law.empty()) throw InputError(bad_law);
  read_head(head, manifest);
  const Json stated = head.at(seal_key);
  head.erase(seal_key);
  seal.add(head);
  manifest.is_unedited = stated == seal.hex();
  return manifest;
}

std::string manifest_beside(const std::string& path) {
  return path.substr(0, path.size() - (extension_of(path) == ".csv" ? 4 : 0)) + ".manifest.json";
}

void write_manifest(io::AtomicFile& file, const Manifest& manifest) {
  Json head = head_json(manifest);
  file.write("{\n");
  for (const auto& item : head.items()) {
    file.write(fmt::format("  \"{}\": {},\n", item.key(), item.value().dump()));
  }
  file.write("  \"laws\": [");
  Seal seal;
  const char* separator = "\n    ";
  for (const LawRecord& record : manifest.laws.all()) {
    const Json law = record_json(record, manifest.format);
    seal.add(law);
    file.write(std::exchange(separator, ",\n    ") + law.dump());
  }
  head["laws"] = Json::array();
  seal.add(head);
  file.write(fmt::format("\n  ],\n  \"{}\": \"{}\"\n}}\n", seal_key, seal.hex()));
}

}  // namespace

std::string new_manifest_path(const std::string& table_path) {
  return manifest_beside(io::behind_links(table_path));
}

std::string manifest_path(const std::string& table_path) {
  std::string beside_target = new_manifest_path(table_path);
  std::string beside_link = manifest_beside(table_path);
  return file_exists(beside_link) && !file_exists(beside_target) ? beside_link : beside_target;
}

Manifest read_manifest(const std::string& path) {
  const std::string text = io::read_text_file(path, std::size_t{1} << 32U);
  const std::string problem = io::printable(path) + " is not a valid manifest: ";
  try {
    return parse_manifest(text);
  } catch (const Json::exception& error) {
    const std::string_view cause = error.what();
    throw InputError(problem + io::printable(cause.substr(cause.find(' ') + 1, 300)));
  } catch (const InputError& error) {
    throw InputError(problem + error.what());
  }
}

TableDigest digest_table(const std::string& path, const Stop& stop) {
  Sha256 as_saved;
  Sha256 restored;
  std::uint64_t lines = 0;
  read_in_pieces(path, stop, [&](std::string_view piece) {
    as_saved.add(piece);
    // Git turns each LF into CRLF, and our files hold no CR of their own.
    std::string text(piece);
    std::erase(text, '\r');
    restored.add(text);
    lines += std::ranges::count(piece, '\n');
  });
  return {as_saved.hex(), restored.hex(), lines};
}

std::optional<Manifest> verified_manifest(const std::string& table_path, const Stop& stop) {
  const std::string path = manifest_path(table_path);
  if (io::is_stream(table_path) || !file_exists(path)) return std::nullopt;
  Manifest manifest = read_manifest(path);
  if (!manifest.is_unedited) {
    throw InputError(io::printable(path) + " has been edited: its contents do not match its own checksum");
  }
  if (digest_table(table_path, stop).restored != manifest.sha256) {
    throw InputError(
        fmt::format("{} has changed since it was made: its SHA-256 is not the checksum in its manifest, {}, "
                    "which is for {}. "
                    "`paretosum audit` names what differs",
                    io::printable(table_path), io::printable(path), counted(manifest.rows, "row")));
  }
  return manifest;
}

void commit_with_manifest(io::AtomicFile& table, const std::string& table_path, const Manifest& manifest) {
  io::AtomicFile file(new_manifest_path(table_path));
  write_manifest(file, manifest);
  table.sync();
  file.sync();
  // A kill between the two leaves a checksum that does not match, never a table that lacks a manifest.
  file.commit();
  table.commit();
}

}  // namespace paretosum::table
