#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <utility>

#include "paretosum/names.hpp"
#include "paretosum/stop.hpp"
#include "paretosum/version.hpp"
#include "system/atomic_file.hpp"
#include "table/format/law_records.hpp"
#include "table/make/shard.hpp"

namespace paretosum::table {

inline constexpr std::array<std::pair<const char*, std::string Versions::*>, 5> version_keys = {
    {{"paretosum", &Versions::paretosum},
     {"flint", &Versions::flint},
     {"arb", &Versions::arb},
     {"mpfr", &Versions::mpfr},
     {"gmp", &Versions::gmp}}};

/// The format is in docs/reference/tables.md, "The manifest".
struct Manifest {
  int format = 1;
  std::string sha256{};
  std::uint64_t rows = 0;
  int digits = 0;
  std::string method{};
  /// Absent for a table made from a cases file.
  std::optional<std::string> spec{};
  /// What --inputs put in place of the spec's own.
  std::optional<Inputs> inputs{};
  std::optional<Shard> shard{};
  /// For a shard of a cases file: CaseRows::digest.
  std::string cases_sha256{};
  Versions versions{};
  LawRecords laws{};
  /// Set on reading: whether the manifest's checksum of its own contents is right.
  bool is_unedited = true;
};

/// Where a table's manifest is written: `NAME.manifest.json` for `NAME.csv`, and `NAME.h.manifest.json` for
/// an export. It stays with a symbolic link's target.
std::string new_manifest_path(const std::string& table_path);
/// Where it is read: there, or else beside the link, as in a store that keeps each file under its hash.
std::string manifest_path(const std::string& table_path);

/// Throws InputError for a file that is not a manifest of a format that we know.
Manifest read_manifest(const std::string& path);

/// A table's SHA-256 as it is, and with the line ends put back that git may have converted.
struct TableDigest {
  std::string as_saved{}, restored{};
  std::uint64_t lines = 0;
};
TableDigest digest_table(const std::string& path, const Stop& stop);

/// The manifest of a table, or nothing for a stream and for a table that has none. Throws InputError if the
/// manifest is invalid or edited, or if the table has changed in more than its line ends.
std::optional<Manifest> verified_manifest(const std::string& table_path, const Stop& stop = {});

/// Puts the table and its manifest on the disk, and only then lets either replace an older file.
void commit_with_manifest(io::AtomicFile& table, const std::string& table_path, const Manifest& manifest);

}  // namespace paretosum::table
