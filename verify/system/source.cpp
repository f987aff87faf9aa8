#include "system/source.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>

#include <cerrno>
#include <system_error>

#include "system/descriptor.hpp"
#include "system/quoting.hpp"

namespace paretosum::io {
namespace {

class FileSource final : public Source {
 public:
  FileSource(const std::string& path, const Stop& stop)
      : name_(path == "-" ? "standard input" : printable(path)),
        file_(path == "-" ? ::fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
                          : ::open(path.c_str(), O_RDONLY | O_CLOEXEC)),
        stop_(stop) {
    if (!file_.is_open()) fail(errno);
  }

  std::size_t read(std::span<char> buffer) override {
    constexpr int milliseconds_between_checks = 50;
    while (true) {
      stop_.check();
      pollfd readable{file_.get(), POLLIN, 0};
      if (::poll(&readable, 1, milliseconds_between_checks) <= 0) continue;
      const ssize_t count = ::read(file_.get(), buffer.data(), buffer.size());
      if (count >= 0) return static_cast<std::size_t>(count);
      if (errno != EINTR && errno != EAGAIN) fail(errno);
    }
  }

  [[nodiscard]] std::string name() const override { return name_; }

 private:
  [[noreturn]] void fail(int error) const {
    throw InputError(fmt::format("cannot read {}: {}", name_, std::generic_category().message(error)));
  }

  std::string name_;
  Descriptor file_;
  Stop stop_;
};

}  // namespace

std::unique_ptr<Source> open_file(const std::string& path, const Stop& stop) {
  return std::make_unique<FileSource>(path, stop);
}

}  // namespace paretosum::io
