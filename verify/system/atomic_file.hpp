#pragma once

#include <string>
#include <string_view>

#include "system/descriptor.hpp"

namespace paretosum::io {

/// Writes beside `path`, and replaces `path` only in commit(). Without a commit, an older file stays as it
/// was and nothing else is left. `-` (standard output), /dev/fd/3, a device and a pipe are written directly.
/// Everything throws WriteError.
class AtomicFile {
 public:
  /// Fails at once if the file cannot be made, so open it before long work.
  explicit AtomicFile(std::string path);
  AtomicFile(const AtomicFile&) = delete;
  AtomicFile& operator=(const AtomicFile&) = delete;
  ~AtomicFile();

  /// Buffered.
  void write(std::string_view bytes);
  /// Puts all bytes on the disk. Sync each of several files that belong together before committing any.
  void sync();
  void commit();

 private:
  void open_temporary();
  void name_temporary();
  void flush();
  [[noreturn]] void fail(int error);

  /// `target_` is empty for a file that is written directly.
  std::string path_, target_, temporary_, buffer_;
  Descriptor file_;
  int error_ = 0;
};

void write_file(const std::string& path, std::string_view bytes);

}  // namespace paretosum::io
