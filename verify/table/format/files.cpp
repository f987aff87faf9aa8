#include "table/format/files.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>

#include <cerrno>
#include <cstdlib>
#include <system_error>
#include <vector>

#include "io/text/source.hpp"
#include "io/text/writing.hpp"
#include "system/atomic_file.hpp"

namespace paretosum::table {
namespace {

using FileStatus = struct stat;

}  // namespace

std::string extension_of(const std::string& path) {
  const std::size_t dot = path.find_last_of("./");
  if (dot == std::string::npos || path[dot] != '.') return "";
  std::string extension = path.substr(dot);
  for (char& c : extension) {
    if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
  }
  return extension;
}

bool file_exists(const std::string& path) { return ::access(path.c_str(), F_OK) == 0; }

bool is_stream(const std::string& path) {
  FileStatus status{};
  if (path == "-" || path == "/dev/stdout") return true;
  return ::stat(path.c_str(), &status) == 0 && !S_ISREG(status.st_mode) && !S_ISDIR(status.st_mode);
}

bool is_same_file(const std::string& a, const std::string& b) {
  FileStatus first{};
  FileStatus second{};
  return ::stat(a.c_str(), &first) == 0 && ::stat(b.c_str(), &second) == 0 && first.st_dev == second.st_dev &&
         first.st_ino == second.st_ino;
}

void read_in_pieces(const std::string& path, const Stop& stop,
                    const std::function<void(std::string_view)>& take) {
  const auto source = io::open_file(path, stop);
  std::vector<char> buffer(std::size_t{1} << 16U);
  while (const std::size_t size = source->read(buffer)) {
    stop.check();
    take({buffer.data(), size});
  }
}

RandomAccessFile::RandomAccessFile(const std::string& path)
    : RandomAccessFile(path, ::open(path.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666)) {}

RandomAccessFile::RandomAccessFile(std::string name, int descriptor)
    : name_(std::move(name)), file_(descriptor) {
  if (!file_.is_open()) fail();
}

RandomAccessFile RandomAccessFile::scratch(const std::string& neighbour) {
  std::string path = neighbour + ".XXXXXX";
  RandomAccessFile file("a scratch file beside " + neighbour, ::mkstemp(path.data()));
  ::unlink(path.c_str());
  return file;
}

// Some network file systems have no locks, and there we go on without one.
bool RandomAccessFile::lock() const {
  return ::flock(file_.get(), LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK;
}

std::uint64_t RandomAccessFile::size() const {
  FileStatus status{};
  if (::fstat(file_.get(), &status) != 0) fail();
  return status.st_size;
}

std::size_t RandomAccessFile::read(std::uint64_t offset, std::span<char> bytes) const {
  std::size_t done = 0;
  while (done < bytes.size()) {
    const ssize_t count =
        ::pread(file_.get(), &bytes[done], bytes.size() - done, static_cast<off_t>(offset + done));
    if (count == 0) break;
    if (count < 0 && errno != EINTR) fail();
    if (count > 0) done += count;
  }
  return done;
}

void RandomAccessFile::write(std::uint64_t offset, std::string_view bytes) const {
  for (std::size_t done = 0; done < bytes.size();) {
    const ssize_t count =
        ::pwrite(file_.get(), &bytes[done], bytes.size() - done, static_cast<off_t>(offset + done));
    if (count < 0 && errno != EINTR) fail();
    if (count > 0) done += count;
  }
}

void RandomAccessFile::fail() const {
  const std::string cause = std::generic_category().message(errno);
  throw io::WriteError("cannot write " + io::printable(name_) + ": " + cause);
}

}  // namespace paretosum::table
