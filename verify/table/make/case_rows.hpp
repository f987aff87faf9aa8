#pragma once

#include <optional>
#include <string>

#include "io/cases/reader.hpp"
#include "table/make/calculator.hpp"
#include "table/make/shard.hpp"

namespace paretosum::table {

/// The rows of a cases file, or of one shard of it.
class CaseRows {
 public:
  /// A shard, and a progress bar that knows the whole, take a first pass through the file.
  CaseRows(const std::string& path, const io::CaseDefaults& defaults, const std::optional<Shard>& shard,
           bool wants_total, const Stop& stop);

  std::optional<Job> next();
  /// For a shard: the SHA-256 of all the file's cases, as a table spells them.
  [[nodiscard]] const std::string& digest() const { return digest_; }

 private:
  Job job_of_row();
  void rewind();
  std::uint64_t survey();

  std::string path_, digest_;
  Stop stop_;
  /// A copy of a stream that has to be read twice.
  std::optional<io::RandomAccessFile> copy_;
  std::unique_ptr<io::Source> source_;
  std::optional<io::Reader> reader_;
  io::CaseMaker maker_;
  io::Row row_;
  std::uint64_t rows_read_ = 0;
  std::optional<Span> wanted_;
};

}  // namespace paretosum::table
