#include "gate/match/spool.hpp"

#include <fcntl.h>

#include <cstdlib>
#include <system_error>

namespace paretosum::gate {
namespace {

constexpr std::size_t spool_block = std::size_t{1} << 16U;

std::string scratch_folder() {
  const char* folder = std::getenv("TMPDIR");
  return folder != nullptr && *folder != '\0' ? folder : "/tmp";
}

[[noreturn]] void fail_in_scratch_folder() {
  const int error = errno;
  throw std::system_error(
      error, std::generic_category(),
      "cannot use a temporary file in " + scratch_folder() + " (TMPDIR names the folder)");
}

io::Descriptor open_nameless_file() {
  std::string path = scratch_folder() + "/paretosum-XXXXXX";
  io::Descriptor file(mkostemp(path.data(), O_CLOEXEC));
  if (!file.is_open()) fail_in_scratch_folder();
  unlink(path.c_str());
  return file;
}

}  // namespace

void Spool::add(std::string_view line) {
  unwritten_.append(line).push_back('\n');
  ++lines_;
  if (unwritten_.size() >= spool_block) flush();
}

void Spool::flush() {
  if (!file_.is_open()) file_ = open_nameless_file();
  for (std::string_view rest = unwritten_; !rest.empty();) {
    const ssize_t count = write(file_.get(), rest.data(), rest.size());
    if (count < 0 && errno != EINTR) fail_in_scratch_folder();
    if (count > 0) rest.remove_prefix(count);
  }
  written_ += unwritten_.size();
  unwritten_.clear();
}

void Spool::read_at(std::uint64_t offset, std::string& bytes) const {
  if (offset >= written_) {
    bytes.assign(unwritten_, offset - written_);
    return;
  }
  bytes.resize(spool_block);
  ssize_t count = 0;
  do {
    count = pread(file_.get(), bytes.data(), bytes.size(), static_cast<off_t>(offset));
  } while (count < 0 && errno == EINTR);
  if (count <= 0) fail_in_scratch_folder();
  bytes.resize(count);
}

bool Spool::Cursor::next(std::string& line) {
  line.clear();
  while (true) {
    if (const std::size_t end = buffer_.find('\n', used_); end != std::string::npos) {
      line.append(buffer_, used_, end - used_);
      used_ = end + 1;
      return true;
    }
    line.append(buffer_, used_);
    spool_->read_at(offset_, buffer_);
    offset_ += buffer_.size();
    used_ = 0;
    if (buffer_.empty()) return false;
  }
}

}  // namespace paretosum::gate
