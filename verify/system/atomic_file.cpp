#include "system/atomic_file.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>

#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <system_error>

#include "system/paths.hpp"
#include "system/quoting.hpp"

namespace paretosum::io {
namespace {

/// Writing through the descriptor itself keeps its position, and its appending.
Descriptor open_named_descriptor(int number, const std::string& path) {
  const bool is_ours = path == "-" || path == "/dev/stdout" || path == "/dev/stderr";
  if (!is_ours && !is_same_file(path, fmt::format("/dev/fd/{}", number))) {
    return Descriptor(::open(path.c_str(), O_WRONLY | O_APPEND | O_CLOEXEC));
  }
  // One that closes on exec was not given to us: it is another of our own files.
  const bool given = number <= STDERR_FILENO || ::fcntl(number, F_GETFD) == 0;
  return Descriptor(::fcntl(given ? number : -1, F_DUPFD_CLOEXEC, 0));
}

std::string path_in_proc(const Descriptor& file) { return fmt::format("/proc/self/fd/{}", file.get()); }

}  // namespace

AtomicFile::AtomicFile(std::string path) : path_(std::move(path)) {
  struct stat older {};
  const bool exists = ::stat(path_.c_str(), &older) == 0;
  const int cause = exists ? 0 : errno;
  if (const auto number = path_ == "-" ? STDOUT_FILENO : descriptor_named(path_)) {
    file_ = open_named_descriptor(*number, path_);
  } else if (exists && !S_ISREG(older.st_mode)) {
    file_ = Descriptor(::open(path_.c_str(), O_WRONLY | O_CLOEXEC));
  } else if (path_.empty() || (!exists && cause != ENOENT)) {
    fail(cause);
  } else if (!exists || ::access(path_.c_str(), W_OK) == 0) {
    open_temporary();
    if (exists) ::fchmod(file_.get(), older.st_mode & 0777U);
  }
  if (!file_.is_open()) fail(errno);
}

AtomicFile::~AtomicFile() {
  if (!temporary_.empty()) ::unlink(temporary_.c_str());
}

/// Linux can make a file that has no name yet, of which even a killed program leaves nothing.
void AtomicFile::open_temporary() {
  target_ = behind_links(path_);
#ifdef O_TMPFILE
  const std::string folder = std::filesystem::path(target_).parent_path() / ".";
  file_ = Descriptor(::open(folder.c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, 0666));
  if (file_.is_open() && ::access(path_in_proc(file_).c_str(), F_OK) == 0) return;
  file_.close();
#endif
  name_temporary();
}

/// Links the open file, or else makes one.
void AtomicFile::name_temporary() {
  const std::filesystem::path folder = std::filesystem::path(target_).parent_path();
  for (int attempt = 0; temporary_.empty(); ++attempt) {
    const std::string name = folder / fmt::format(".paretosum-{}-{}.tmp", ::getpid(), attempt);
    bool made = false;
    if (file_.is_open()) {
      made = ::linkat(AT_FDCWD, path_in_proc(file_).c_str(), AT_FDCWD, name.c_str(), AT_SYMLINK_FOLLOW) == 0;
    } else {
      file_ = Descriptor(::open(name.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666));
      made = file_.is_open();
    }
    if (!made && errno != EEXIST) fail(errno);
    if (made) temporary_ = name;
  }
}

void AtomicFile::fail(int error) {
  error_ = error;
  throw WriteError(fmt::format("cannot write {}: {}", path_ == "-" ? "to standard output" : printable(path_),
                               std::generic_category().message(error)));
}

void AtomicFile::write(std::string_view bytes) {
  constexpr std::size_t most_buffered = std::size_t{1} << 16U;
  buffer_ += bytes;
  if (buffer_.size() >= most_buffered) flush();
}

void AtomicFile::flush() {
  // After a failure the file has a gap, so nothing may commit it.
  if (error_ != 0) fail(error_);
  if (!write_all(file_.get(), buffer_)) fail(errno);
  buffer_.clear();
}

void AtomicFile::sync() {
  flush();
  // EINVAL: this file system has nothing to sync.
  if (!target_.empty() && ::fsync(file_.get()) != 0 && errno != EINVAL) fail(errno);
}

void AtomicFile::commit() {
  sync();
  if (!target_.empty()) {
    name_temporary();
    if (std::rename(temporary_.c_str(), target_.c_str()) != 0) fail(errno);
    sync_folder_of(target_);
  }
  temporary_.clear();
  file_.close();
}

void write_file(const std::string& path, std::string_view bytes) {
  AtomicFile file(path);
  file.write(bytes);
  file.commit();
}

}  // namespace paretosum::io
