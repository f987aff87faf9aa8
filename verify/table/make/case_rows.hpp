#pragma once

#include <optional>
#include <string>
#include <vector>

#include "io/cases/reader.hpp"
#include "table/make/calculator.hpp"
#include "table/make/shard.hpp"

namespace paretosum::table {

/// Tells the user how a file was read: which laws, which columns, and what was passed over.
class Account {
 public:
  void add(const io::Case& row);
  /// Ask after the last row.
  [[nodiscard]] std::vector<std::string> sentences(const io::Reader& reader) const;

 private:
  std::shared_ptr<const LawCells> first_law_;
  bool has_other_laws_ = false;
};

/// The rows of a cases file, or of one shard of it.
class CaseRows {
 public:
  /// A first pass through the file is taken for a shard, for a progress bar that knows the whole, and for
  /// JSON, whose last row may be the first to need a newer format.
  CaseRows(const std::string& path, const io::ReadOptions& options, const std::optional<Shard>& shard,
           bool wants_total, const Stop& stop);

  std::optional<Job> next();
  [[nodiscard]] int format() const { return format_; }
  /// For a shard: the SHA-256 of all the file's cases, as a table spells them.
  [[nodiscard]] const std::string& digest() const { return digest_; }
  [[nodiscard]] std::vector<std::string> account() const { return account_.sentences(reader_.value()); }

 private:
  std::uint64_t survey();

  std::string digest_;
  Stop stop_;
  std::unique_ptr<io::Source> source_;
  std::optional<io::Reader> reader_;
  io::Row row_;
  Account account_;
  int format_ = 1;
  std::uint64_t rows_read_ = 0;
  std::optional<Span> wanted_;
};

}  // namespace paretosum::table
