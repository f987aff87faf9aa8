#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <string_view>

#include "paretosum/stop.hpp"
#include "system/descriptor.hpp"

namespace paretosum::table {

/// In lower case, with its dot; or empty.
std::string extension_of(const std::string& path);

bool file_exists(const std::string& path);
/// Whether `path` is `-`, a pipe or a device, which can be neither read twice nor replaced.
bool is_stream(const std::string& path);
bool is_same_file(const std::string& a, const std::string& b);

/// Gives a file's bytes to `take`, piece by piece. Throws InputError.
void read_in_pieces(const std::string& path, const Stop& stop,
                    const std::function<void(std::string_view)>& take);

/// A file that is read and written at given offsets. Everything throws io::WriteError.
class RandomAccessFile {
 public:
  /// Makes the file if there is none.
  explicit RandomAccessFile(const std::string& path);
  /// A file without a name, on the same disk as `neighbour`.
  static RandomAccessFile scratch(const std::string& neighbour);

  /// False if another process holds the lock.
  [[nodiscard]] bool lock() const;
  [[nodiscard]] std::uint64_t size() const;
  /// How many bytes there were: fewer than asked only at the end of the file.
  std::size_t read(std::uint64_t offset, std::span<char> bytes) const;  // NOLINT(*-nodiscard)
  void write(std::uint64_t offset, std::string_view bytes) const;

 private:
  RandomAccessFile(std::string name, int descriptor);
  [[noreturn]] void fail() const;

  std::string name_;
  io::Descriptor file_;
};

}  // namespace paretosum::table
