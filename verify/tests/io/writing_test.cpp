#include <fcntl.h>
#include <sys/resource.h>

#include <csignal>

#include "io/text/suggest.hpp"
#include "reading.hpp"
#include "system/atomic_file.hpp"
#include "system/process.hpp"
#include "system/quoting.hpp"

using namespace paretosum::io;
using namespace paretosum::io::testing;

namespace {

/// Makes writes past a few bytes fail, as on a full disk.
class SmallDisk {
 public:
  SmallDisk() : handler_(std::signal(SIGXFSZ, SIG_IGN)) {
    ::getrlimit(RLIMIT_FSIZE, &before_);
    const rlimit small{16, before_.rlim_max};
    ::setrlimit(RLIMIT_FSIZE, &small);
  }
  SmallDisk(const SmallDisk&) = delete;
  SmallDisk& operator=(const SmallDisk&) = delete;
  ~SmallDisk() {
    ::setrlimit(RLIMIT_FSIZE, &before_);
    std::signal(SIGXFSZ, handler_);
  }

 private:
  rlimit before_{};
  void (*handler_)(int);
};

}  // namespace

TEST_CASE("users' text stays text") {
  CHECK(json_string("a\"\\\n\x01\xE9") == R"("a\"\\\n\u0001é")");
  CHECK(printable("a\x1b[0m\n\xC2\x9B") == "a\\x1b[0m\n\\x9b");
  CHECK(quote(std::string(79, 'a') + "é") == "'" + std::string(79, 'a') + "...'");
  for (const std::string word : {"", "1/3", "it's $HOME; `x` \"*\"\n~"}) {
    CHECK(run(shell_command("printf '<%s>' " + shell_word(word)), "").output == "<" + word + ">");
  }
}

TEST_CASE("a near miss gets a suggestion, and a far one none") {
  const std::array<std::string_view, 5> keys{"alpha", "beta", "n", "quantities", "tau"};
  CHECK(did_you_mean("alhpa", keys) == "; did you mean 'alpha'?");
  CHECK(closest("TAU", keys) == "tau");
  CHECK(closest("quantity", keys) == "quantities");
  CHECK(closest("colour", keys).empty());
  CHECK(closest("z", keys).empty());
}

TEST_CASE("a file is replaced only by a commit") {
  const ScratchFolder folder;
  write_file(folder / "a", "old");
  std::filesystem::permissions(folder / "a", std::filesystem::perms(0640));
  std::filesystem::create_symlink("a", folder / "link");
  {
    AtomicFile file(folder / "a");
    file.write(std::string(200000, 'x'));
    file.sync();
  }
  CHECK(read_text_file(folder / "a") == "old");
  write_file(folder / "link", "new");
  CHECK(read_text_file(folder / "a") == "new");
  CHECK(std::filesystem::status(folder / "a").permissions() == std::filesystem::perms(0640));
  CHECK(folder.entries() == 2);
}

#ifdef O_TMPFILE
TEST_CASE("an unfinished file has no name that a kill could leave behind") {
  const ScratchFolder folder;
  const Descriptor probe(::open((folder / ".").c_str(), O_TMPFILE | O_WRONLY, 0600));
  const bool supported = probe.is_open() && std::filesystem::exists("/proc/self/fd");
  AtomicFile file(folder / "a");
  file.write("x");
  file.sync();
  CHECK(folder.entries() == (supported ? 0 : 1));
}
#endif

TEST_CASE("a failed write is reported, and keeps the older file") {
  const ScratchFolder folder;
  write_file(folder / "a", "old");
  {
    AtomicFile file(folder / "a");
    file.write(std::string(100, 'x'));
    const std::string message = error_from([&] {
      const SmallDisk disk;
      file.sync();
    });
    check_contains(message, "/a: File too large");
    CHECK_THROWS_AS(file.commit(), WriteError);
  }
  CHECK(read_text_file(folder / "a") == "old");
  CHECK(folder.entries() == 1);
  check_contains(error_from([&] { write_file(folder / "no/a", ""); }), "no/a: No such file");
  check_contains(error_from([&] { write_file(folder / "", ""); }), "Is a directory");
  if (std::filesystem::exists("/dev/full")) {
    check_contains(error_from([] { write_file("/dev/full", "x"); }), "No space left");
  }
}
