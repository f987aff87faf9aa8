#include "system/random_access_file.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>

#include <cerrno>
#include <cstdlib>
#include <system_error>

#include "system/quoting.hpp"

namespace paretosum::io {

RandomAccessFile::RandomAccessFile(const std::string& path)
    : RandomAccessFile(::open(path.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666), path) {}

RandomAccessFile::RandomAccessFile(int descriptor, const std::string& name) : file_(descriptor), name_(name) {
  if (!file_.is_open()) fail();
}

RandomAccessFile RandomAccessFile::scratch(const std::string& folder) {
  const char* chosen = std::getenv("TMPDIR");  // NOLINT(concurrency-mt-unsafe): nothing here sets it
  const std::string place = !folder.empty() ? folder : chosen != nullptr && *chosen != '\0' ? chosen : "/tmp";
  const std::string name =
      "a temporary file in " + place + (folder.empty() ? " (TMPDIR names the folder)" : "");
  std::string path = place + "/paretosum-XXXXXX";
  RandomAccessFile file(::mkostemp(path.data(), O_CLOEXEC), name);
  ::unlink(path.c_str());
  return file;
}

// Some network file systems have no locks, and there we go on without one.
bool RandomAccessFile::lock() const {
  return ::flock(file_.get(), LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK;
}

std::uint64_t RandomAccessFile::size() const {
  struct stat status {};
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
  throw WriteError("cannot write " + printable(name_) + ": " + cause);
}

}  // namespace paretosum::io
