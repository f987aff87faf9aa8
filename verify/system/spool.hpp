#pragma once

#include <optional>

#include "system/random_access_file.hpp"

namespace paretosum::io {

/// Records of any bytes, to be read again. Past `most_in_memory` bytes they go to a nameless file in $TMPDIR.
/// Everything throws WriteError.
class Spool {
 public:
  static constexpr std::size_t block = std::size_t{1} << 16U;

  Spool() = default;
  explicit Spool(std::size_t most_in_memory) : most_in_memory_(most_in_memory) {}

  void add(std::string_view record);
  [[nodiscard]] std::uint64_t size() const { return records_; }

  /// Reads from the start. The spool must outlive it, and not grow once reading has begun.
  class Cursor {
   public:
    explicit Cursor(const Spool& spool) : spool_(&spool) {}
    bool next(std::string& record);

   private:
    void read(std::span<char> bytes);

    const Spool* spool_;
    std::string buffer_;
    std::size_t used_ = 0;
    std::uint64_t offset_ = 0, records_ = 0;
  };

 private:
  std::optional<RandomAccessFile> file_;
  std::string unwritten_;
  std::size_t most_in_memory_ = block;
  std::uint64_t written_ = 0, records_ = 0;
};

}  // namespace paretosum::io
