#pragma once

#include "gate/match/ledger.hpp"
#include "gate/match/sources.hpp"
#include "system/atomic_file.hpp"

namespace paretosum::gate {

/// Adds a baseline's rows to the ledger; those that `selection` admits are required. Throws InputError.
void read_baseline(const std::string& path, Selection& selection, Ledger& ledger, const Stop& stop);

/// Without a commit, an older baseline stays as it was.
class BaselineWriter {
 public:
  explicit BaselineWriter(const std::string& path) : file_(path) {}

  /// Before any row. A baseline's version is the format of its columns.
  void start(int format);
  /// Leaves out a row that was not measured, so that no baseline excuses one.
  void add(const Finding& finding);
  void commit() { file_.commit(); }
  [[nodiscard]] std::uint64_t rows() const { return rows_; }

 private:
  io::AtomicFile file_;
  std::uint64_t rows_ = 0;
  int format_ = 1;
};

/// Whether the file starts with the title of a baseline, of whatever version.
bool is_baseline(const std::string& path, const Stop& stop);

}  // namespace paretosum::gate
