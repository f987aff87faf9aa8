#include "system/process.hpp"

#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <thread>

#include "io/text/source.hpp"
#include "reading.hpp"

using namespace paretosum::io;
using namespace paretosum::io::testing;
using namespace std::chrono_literals;

namespace {

bool is_running(pid_t process) { return ::kill(process, 0) == 0; }

pid_t printed_number(Process& process) {
  std::string text(64, '\0');
  REQUIRE(process.read(text) > 0);
  return std::stoi(text);
}

}  // namespace

TEST_CASE("big input, output and errors at once do not deadlock") {
  const std::string input(5'000'000, 'a');
  const Completed completed =
      run(shell_command("yes warning | head -c 1000000 >&2; echo last >&2; cat"), input);
  CHECK(completed.outcome.succeeded());
  CHECK((completed.output == input));
  CHECK(completed.outcome.error_tail.size() < 5000);
  CHECK(completed.outcome.error_tail.ends_with("warning\nlast\n"));
}

TEST_CASE("a command may ignore its input, or open it by name") {
  CHECK(run({"echo", "$HOME"}, std::string(1'000'000, 'a')).output == "$HOME\n");
  CHECK(run({"cat", "/dev/stdin"}, "abc").output == "abc");
}

TEST_CASE("a reader streams a command's output") {
  int sent = 0;
  constexpr int count = 50000;
  Process process({"cat"}, {[&](std::string& piece) {
                    piece += std::to_string(++sent) + "\n";
                    return sent < count;
                  }});
  Reader reader(process, Contents::results);
  int right = 0;
  for (Row row; reader.next(row);) right += row[Column::value].text == std::to_string(right + 1) ? 1 : 0;
  CHECK(right == count);
  CHECK(process.wait().succeeded());
}

TEST_CASE("each way of failing is told apart") {
  const Outcome failed = run(shell_command("echo why >&2; exit 3"), "").outcome;
  CHECK(failed.describe() == "exited with status 3");
  CHECK(failed.error_tail == "why\n");
  check_contains(run(shell_command("kill -TERM $$"), "").outcome.describe(), "was killed by signal 15");
  check_contains(run(shell_command("exit 139"), "").outcome.describe(), "signal 11");
  const Outcome missing = run({"paretosum-no-such-program"}, "").outcome;
  CHECK(missing.end == Outcome::End::not_started);
  CHECK(missing.code == ENOENT);
}

TEST_CASE("a timeout ends a command that hangs, closes its output or never stops printing") {
  for (const char* line : {"sleep 600", "exec >&- 2>&-; sleep 600", "yes", "yes >&2"}) {
    Process process(shell_command(line), {{}, 50ms});
    CHECK(process.wait().end == Outcome::End::timed_out);
  }
}

TEST_CASE("nothing that a command started outlives it") {
  std::vector<std::string> starts{"trap '' TERM; sleep 600 & echo $!"};
#ifdef __linux__
  starts.emplace_back("setsid sh -c 'sleep 600 & echo $!; wait' &");
  starts.emplace_back("timeout 600 sh -c 'echo $$; exec sleep 600' &");
#endif
  for (const std::string& start : starts) {
    CAPTURE(start);
    pid_t child = 0;
    {
      Process process(shell_command(start + "\nwait"));
      child = printed_number(process);
      CHECK(is_running(child));
    }
    CHECK_FALSE(is_running(child));
  }
  const Completed completed = run(shell_command(starts.front()), "");
  CHECK(completed.outcome.succeeded());
  CHECK_FALSE(is_running(std::stoi(completed.output)));
}

TEST_CASE("a Stop ends the command") {
  std::atomic<bool> interrupted = false;
  Process process(shell_command("echo $$; exec sleep 600"), {{}, {}, {{}, &interrupted}});
  const pid_t child = printed_number(process);
  interrupted = true;
  CHECK_THROWS_AS(process.wait(), paretosum::Stopped);
  CHECK_FALSE(is_running(child));
}

TEST_CASE("a command does not outlive a program that is killed") {
  const ScratchFolder folder;
  const pid_t program = ::fork();
  REQUIRE(program >= 0);
  if (program == 0) {
    run(shell_command("echo $$ >'" + folder / "pid" + "'; kill -KILL " + std::to_string(::getpid()) +
                      "; exec sleep 600"),
        "");
    ::_exit(1);
  }
  int status = 0;
  ::waitpid(program, &status, 0);
  REQUIRE(WIFSIGNALED(status));
  const pid_t child = std::stoi(read_text_file(folder / "pid"));
  for (int i = 0; i < 3000 && is_running(child); ++i) std::this_thread::sleep_for(10ms);
  CHECK_FALSE(is_running(child));
}
