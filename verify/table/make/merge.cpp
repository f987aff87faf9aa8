#include "table/make/merge.hpp"

#include <fmt/core.h>

#include <filesystem>
#include <functional>
#include <map>
#include <set>

#include "batch/golden_row.hpp"
#include "io/text/source.hpp"
#include "system/quoting.hpp"
#include "table/format/files.hpp"
#include "table/format/manifest.hpp"
#include "table/format/sha256.hpp"

namespace paretosum::table {
namespace {

struct Part {
  std::string path;
  Manifest manifest;
};

/// A pattern such as `part-*` also names the shards' manifests, and what unfinished runs have left.
std::vector<std::string> tables_among(const std::vector<std::string>& paths) {
  std::vector<std::string> tables;
  std::set<std::filesystem::path> their_manifests;
  std::error_code unreadable;  // read_part says so
  for (const std::string& path : paths) {
    if (path.ends_with(".partial")) {
      throw InputError(io::printable(path) +
                       " is an unfinished shard: run its table command again to finish it");
    }
    if (path.ends_with(".manifest.json")) continue;
    tables.push_back(path);
    their_manifests.insert(std::filesystem::weakly_canonical(manifest_path(path), unreadable));
  }
  for (const std::string& path : paths) {
    if (!path.ends_with(".manifest.json") ||
        their_manifests.contains(std::filesystem::weakly_canonical(path, unreadable)))
      continue;
    throw InputError(io::printable(path) + " is a manifest, and its shard is not among the files");
  }
  return tables;
}

Part read_part(const std::string& path, const Stop& stop) {
  const std::string name = io::printable(path);
  if (!io::is_stream(path)) io::open_file(path);
  std::optional<Manifest> manifest = verified_manifest(path, stop);
  if (!manifest) {
    throw InputError(fmt::format("{} has no manifest, so it cannot be told for a shard: bring {} along", name,
                                 io::printable(manifest_path(path))));
  }
  Part part{path, std::move(*manifest)};
  if (!part.manifest.shard) throw InputError(name + " is a whole table, not a shard");
  return part;
}

/// How a shard differs from one of the same table, or nothing.
std::string foreign_trait(const Manifest& a, const Manifest& b) {
  if (a.spec != b.spec) return "from another spec";
  if (a.inputs != b.inputs) return "with another --inputs";
  if (a.cases_sha256 != b.cases_sha256 || a.format != b.format) return "from other cases";
  if (a.digits != b.digits) return fmt::format("with {} digits, not {}", a.digits, b.digits);
  if (a.shard->count != b.shard->count) {
    return fmt::format("as one of {} shards, not of {}", a.shard->count, b.shard->count);
  }
  return "";
}

void check_none_missing(const std::map<std::uint64_t, Part>& parts) {
  constexpr std::uint64_t most_named = 20;
  const std::uint64_t count = parts.begin()->second.manifest.shard->count;
  std::string missing;
  for (std::uint64_t index = 1, named = 0; index <= count && named <= most_named; ++index) {
    if (parts.contains(index)) continue;
    missing += named == 0 ? "" : ", ";
    missing += named++ < most_named ? fmt::format("{}/{}", index, count) : "...";
  }
  if (missing.empty()) return;
  const bool is_one = parts.size() + 1 == count;
  throw InputError(fmt::format("shard{} {} {} missing", is_one ? "" : "s", missing, is_one ? "is" : "are"));
}

std::map<std::uint64_t, Part> ordered_parts(const std::vector<std::string>& paths, const Stop& stop) {
  std::map<std::uint64_t, Part> parts;
  for (const std::string& path : paths) {
    Part part = read_part(path, stop);
    const Shard shard = *part.manifest.shard;
    const Part& other = parts.empty() ? part : parts.begin()->second;
    if (const std::string trait = foreign_trait(part.manifest, other.manifest); !trait.empty()) {
      throw InputError(fmt::format("{} is foreign to the table of {}: it was made {}", io::printable(path),
                                   io::printable(other.path), trait));
    }
    if (parts.contains(shard.index)) {
      throw InputError(fmt::format("shard {}/{} is given twice, as {} and as {}", shard.index, shard.count,
                                   io::printable(parts.at(shard.index).path), io::printable(path)));
    }
    parts.emplace(shard.index, std::move(part));
  }
  if (parts.empty()) throw InputError("there are no shards to merge");
  check_none_missing(parts);
  return parts;
}

/// Gives `take` all but the header, with any line ends that were converted on the way put back.
void copy_rows(const Part& part, const Stop& stop, const std::function<void(std::string_view)>& take) {
  std::size_t to_skip = batch::golden_header(part.manifest.format).size();
  read_in_pieces(part.path, stop, [&](std::string_view piece) {
    std::string text(piece);
    std::erase(text, '\r');
    const std::size_t skipped = std::min(to_skip, text.size());
    to_skip -= skipped;
    take(std::string_view(text).substr(skipped));
  });
}

/// Shards may be made by different methods and versions, and the whole then names them all.
void add_to_list(std::string& list, const std::string& item) {
  if ((", " + list + ", ").find(", " + item + ", ") != std::string::npos) return;
  list += (list.empty() ? "" : ", ") + item;
}

void add_provenance(Manifest& whole, const Manifest& part) {
  whole.rows += part.rows;
  add_to_list(whole.method, part.method);
  for (const auto& [key, member] : version_keys) add_to_list(whole.versions.*member, part.versions.*member);
  for (const LawRecord& law : part.laws.all()) whole.laws.add(law);
}

}  // namespace

void merge_shards(const std::vector<std::string>& paths, const std::string& output, const Stop& stop) {
  if (extension_of(output) != ".csv" || io::is_stream(output)) {
    throw InputError("merge writes a file whose name ends in .csv, unlike " + io::quote(output));
  }
  const std::map<std::uint64_t, Part> parts = ordered_parts(tables_among(paths), stop);
  for (const auto& [index, part] : parts) {
    io::refuse_overwriting({output, new_manifest_path(output)}, {part.path, manifest_path(part.path)});
  }
  const Manifest& first = parts.begin()->second.manifest;
  Manifest whole{.format = first.format, .digits = first.digits, .spec = first.spec, .inputs = first.inputs};
  io::AtomicFile file(output);
  Sha256 hash;
  const auto put = [&](std::string_view text) {
    file.write(text);
    hash.add(text);
  };
  put(batch::golden_header(whole.format));
  for (const auto& [index, part] : parts) {
    copy_rows(part, stop, put);
    add_provenance(whole, part.manifest);
  }
  whole.sha256 = hash.hex();
  commit_with_manifest(file, output, whole);
}

}  // namespace paretosum::table
