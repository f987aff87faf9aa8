#include "system/paths.hpp"

#include <fcntl.h>
#include <sys/wait.h>

#include <thread>

#include "io/text/source.hpp"
#include "reading.hpp"
#include "system/atomic_file.hpp"
#include "system/spool.hpp"

using namespace paretosum::io;
using namespace paretosum::io::testing;

TEST_CASE("an output that is an input is refused under any name") {
  const ScratchFolder folder;
  write_file(folder / "in", "cases");
  std::filesystem::create_symlink("in", folder / "soft");
  std::filesystem::create_hard_link(folder / "in", folder / "hard");
  for (const char* name : {"in", "./in", "soft", "hard"}) {
    check_contains(error_from([&] {
                     refuse_overwriting({"", folder / name}, {"", folder / "in"});
                   }),
                   "would be overwritten");
  }
  std::filesystem::create_symlink("new", folder / "ahead");
  check_contains(error_from([&] {
                   refuse_overwriting({folder / "./new", folder / "ahead"}, {});
                 }),
                 "same file");
  CHECK_NOTHROW(
      refuse_overwriting({folder / "new", "/dev/null", "/dev/null", "-", "-"}, {folder / "in", "/dev/null"}));
}

TEST_CASE("a descriptor's name is written through, and the file behind it is kept") {
  const ScratchFolder folder;
  write_file(folder / "log", "old ");
  const Descriptor log(::open((folder / "log").c_str(), O_WRONLY | O_APPEND));
  const std::string name = "/dev/fd/" + std::to_string(log.get());
  std::filesystem::create_symlink(name, folder / "link");
  write_file(name, "new ");
  write_file(folder / "link", "newer");
  CHECK(read_text_file(folder / "log") == "old new newer");
  CHECK(is_stream(folder / "link"));
  CHECK_FALSE(is_stream(folder / "log"));
  ::fcntl(log.get(), F_SETFD, FD_CLOEXEC);
  CHECK_THROWS_AS(write_file(name, "into a file of our own"), WriteError);
}

TEST_CASE("a full non-blocking pipe is waited for") {
  std::array<int, 2> ends{};
  REQUIRE(::pipe(ends.data()) == 0);
  const Descriptor reading(ends[0]);
  Descriptor writing(ends[1]);
  ::fcntl(writing.get(), F_SETFL, O_NONBLOCK);
  std::size_t received = 0;
  std::thread reader([&] {
    std::array<char, 512> piece{};
    for (ssize_t count = 0; (count = ::read(reading.get(), piece.data(), piece.size())) > 0;)
      received += count;
  });
  CHECK_NOTHROW(write_file("/dev/fd/" + std::to_string(writing.get()), std::string(1'000'000, 'a')));
  writing.close();
  reader.join();
  CHECK(received == 1'000'000);
}

TEST_CASE("no file takes the place of a closed standard descriptor") {
  const pid_t child = ::fork();
  REQUIRE(child >= 0);
  if (child == 0) {
    for (const int number : {0, 1, 2}) ::close(number);
    reserve_standard_descriptors();
    ::_exit(::open("/dev/null", O_WRONLY) > 2 && !write_all(1, "lost") ? 0 : 1);
  }
  int status = -1;
  ::waitpid(child, &status, 0);
  CHECK(status == 0);
}

TEST_CASE("a spool gives back any bytes, as often as asked") {
  const auto record = [](std::size_t i) { return std::string(i * i, i % 2 == 0 ? '\n' : '\0'); };
  Spool spool;
  for (std::size_t i = 0; i < 300; i += 7) spool.add(record(i));
  spool.add("");
  for (int pass = 0; pass < 2; ++pass) {
    Spool::Cursor cursor(spool);
    std::string read;
    for (std::size_t i = 0; i < 300; i += 7) REQUIRE((cursor.next(read) && read == record(i)));
    CHECK((cursor.next(read) && read.empty()));
    CHECK_FALSE(cursor.next(read));
  }
}
