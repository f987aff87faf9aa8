#pragma once

#include <chrono>
#include <cstdint>
#include <mutex>
#include <optional>
#include <string>
#include <string_view>

#include "system/random_access_file.hpp"
#include "table/format/files.hpp"

namespace paretosum::table {

/// The finished work of a table that is not yet whole, kept on disk as it is done. An entry is found by a key
/// that says all that decides it, so no later run can take it for something else. Any number of threads may
/// use it at once. Its format is promised (docs/reference/tables.md, "Long runs"), so it cannot be a
/// database. Everything throws io::WriteError.
class Journal {
 public:
  /// Opens what an earlier run left, or starts afresh. Refuses if another run has it open.
  Journal(std::string path, int format, const Stop& stop);
  Journal(const Journal&) = delete;
  Journal& operator=(const Journal&) = delete;
  /// Saves what it can, and removes a file that holds nothing.
  ~Journal();

  /// What an earlier run recorded last under this key.
  [[nodiscard]] std::optional<std::string> recall(std::string_view key) const;
  /// Neither text may hold a tab or a line end.
  void record(std::string_view key, std::string_view entry);
  /// Removes the file, once the table is whole.
  void discard();

  [[nodiscard]] const std::string& path() const { return path_; }
  [[nodiscard]] bool is_empty() const;

 private:
  /// A hash table on disk, with linear probing, so that resuming takes no more memory than starting.
  struct Slot {
    std::uint64_t offset = 0;
    std::uint32_t length = 0, tag = 0;
  };
  struct Found {
    std::uint64_t position;
    Slot slot;
  };

  void index_entries(const Stop& stop);
  [[nodiscard]] Found find_slot(std::string_view key) const;
  void flush();

  std::string path_;
  io::RandomAccessFile file_;
  std::optional<io::RandomAccessFile> index_;
  std::uint64_t slots_ = 0;

  mutable std::mutex mutex_;
  std::uint64_t size_ = 0;
  std::string pending_;
  std::chrono::steady_clock::time_point last_flush_{};
};

}  // namespace paretosum::table
