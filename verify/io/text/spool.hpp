#pragma once

#include <cstdio>
#include <memory>
#include <string>

#include "io/cases/record.hpp"

namespace paretosum::io {

/// Fields that are all put, and then all taken in the same order. A long run goes to a temporary file.
class Spool {
 public:
  void put(const Field& field);
  void take(Field& field);
  /// How many are left to take.
  [[nodiscard]] std::uint64_t size() const { return size_; }

 private:
  struct Close {
    void operator()(std::FILE* file) const { static_cast<void>(std::fclose(file)); }
  };
  void write(const void* bytes, std::size_t count);
  void read(void* bytes, std::size_t count);

  std::string memory_;
  std::size_t position_ = 0;
  std::unique_ptr<std::FILE, Close> overflow_;
  bool rewound_ = false;
  std::uint64_t size_ = 0;
};

}  // namespace paretosum::io
