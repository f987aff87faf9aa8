#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>

#include "system/descriptor.hpp"

namespace paretosum::io {

/// A file that is read and written at given offsets. Everything throws WriteError.
class RandomAccessFile {
 public:
  /// Makes the file if there is none.
  explicit RandomAccessFile(const std::string& path);
  /// A file without a name, which no crash can leave behind, in `folder` or else in $TMPDIR.
  static RandomAccessFile scratch(const std::string& folder = "");

  /// False if another process holds the lock.
  [[nodiscard]] bool lock() const;
  [[nodiscard]] std::uint64_t size() const;
  /// How many bytes there were: fewer than asked only at the end of the file.
  std::size_t read(std::uint64_t offset, std::span<char> bytes) const;  // NOLINT(*-nodiscard)
  void write(std::uint64_t offset, std::string_view bytes) const;

 private:
  RandomAccessFile(int descriptor, const std::string& name);
  [[noreturn]] void fail() const;

  Descriptor file_;
  std::string name_;
};

}  // namespace paretosum::io
