#include "io/text/spool.hpp"

#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstdlib>
#include <system_error>

namespace paretosum::io {
namespace {

[[noreturn]] void fail_spooling() {
  throw InputError("cannot keep a large JSON object in a temporary file (" +
                   std::generic_category().message(errno) + "); set TMPDIR to a folder with room");
}

std::FILE* open_unnamed_file() {
  const char* folder = std::getenv("TMPDIR");  // NOLINT(concurrency-mt-unsafe): nothing here sets it
  std::string path =
      std::string(folder != nullptr && *folder != '\0' ? folder : "/tmp") + "/paretosum-XXXXXX";
  const int descriptor = ::mkstemp(path.data());
  if (descriptor < 0) fail_spooling();
  ::unlink(path.c_str());
  std::FILE* file = ::fdopen(descriptor, "w+b");
  if (file == nullptr) fail_spooling();
  return file;
}

}  // namespace

void Spool::write(const void* bytes, std::size_t count) {
  constexpr std::size_t most_in_memory = std::size_t{1} << 20U;
  if (memory_.size() < most_in_memory) {
    memory_.append(static_cast<const char*>(bytes), count);
    return;
  }
  if (!overflow_) overflow_.reset(open_unnamed_file());
  if (std::fwrite(bytes, 1, count, overflow_.get()) != count) fail_spooling();
}

void Spool::read(void* bytes, std::size_t count) {
  if (position_ < memory_.size() || count == 0) {
    position_ += memory_.copy(static_cast<char*>(bytes), count, position_);
    return;
  }
  if (!rewound_ && std::fseek(overflow_.get(), 0, SEEK_SET) != 0) fail_spooling();
  rewound_ = true;
  if (std::fread(bytes, 1, count, overflow_.get()) != count) fail_spooling();
}

void Spool::put(const Field& field) {
  const std::array<std::uint64_t, 3> head{field.line, field.column, field.text.size()};
  write(head.data(), sizeof head);
  write(field.text.data(), field.text.size());
  ++size_;
}

void Spool::take(Field& field) {
  std::array<std::uint64_t, 3> head{};
  read(head.data(), sizeof head);
  field.line = head[0];
  field.column = head[1];
  field.text.resize(head[2]);
  read(field.text.data(), field.text.size());
  --size_;
}

}  // namespace paretosum::io
