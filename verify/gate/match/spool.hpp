#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "system/descriptor.hpp"

namespace paretosum::gate {

/// Lines to be read again. Past a few pages they go to a nameless file in $TMPDIR, which no crash can leave
/// behind. Everything throws std::system_error.
class Spool {
 public:
  void add(std::string_view line);
  [[nodiscard]] std::uint64_t lines() const { return lines_; }

  /// Reads from the start. The spool must outlive it, and not grow meanwhile.
  class Cursor {
   public:
    explicit Cursor(const Spool& spool) : spool_(&spool) {}
    bool next(std::string& line);

   private:
    const Spool* spool_;
    std::string buffer_;
    std::size_t used_ = 0;
    std::uint64_t offset_ = 0;
  };

 private:
  void flush();
  /// Empty at the end.
  void read_at(std::uint64_t offset, std::string& bytes) const;

  io::Descriptor file_;
  std::string unwritten_;
  std::uint64_t written_ = 0, lines_ = 0;
};

}  // namespace paretosum::gate
