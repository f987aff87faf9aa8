// All of this runs after fork() in a program that may have threads: no allocation, and no locks.
#include "system/supervisor.hpp"

#include <fcntl.h>
#include <sys/select.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <charconv>
#include <csignal>
#include <string_view>

#ifdef __linux__
#include <dirent.h>
#include <sys/prctl.h>
#endif

#include "system/descriptor.hpp"

namespace paretosum::io {
namespace {

constexpr int lifeline_descriptor = 3;
constexpr int report_descriptor = 4;

/// Renumbers `descriptors` from 0, and closes all others, which could keep another command's pipes open.
void keep_only(SupervisorDescriptors descriptors) {
  const int count = static_cast<int>(descriptors.size());
  for (int& descriptor : descriptors) descriptor = ::fcntl(descriptor, F_DUPFD, count);
  for (int i = 0; i < count; ++i) ::dup2(descriptors[static_cast<std::size_t>(i)], i);
#if defined(__GLIBC__) && (__GLIBC__ > 2 || __GLIBC_MINOR__ >= 34)
  ::closefrom(count);
#else
  for (int i = count, end = ::getdtablesize(); i < end; ++i) ::close(i);
#endif
  ::fcntl(lifeline_descriptor, F_SETFD, FD_CLOEXEC);
  ::fcntl(report_descriptor, F_SETFD, FD_CLOEXEC);
}

[[noreturn]] void exit_with(const SupervisorReport& report) {
  ::_exit(::write(report_descriptor, &report, sizeof report) < 0 ? 1 : 0);
}

/// The first report is the one that is read, so a failure here comes before the supervisor's own.
[[noreturn]] void become_command(char* const* argv) {
  ::setpgid(0, 0);
  for (const int number : {SIGPIPE, SIGXFSZ, SIGCHLD, SIGINT, SIGTERM, SIGHUP})
    static_cast<void>(std::signal(number, SIG_DFL));
  sigset_t none;
  sigemptyset(&none);
  ::pthread_sigmask(SIG_SETMASK, &none, nullptr);
  ::execvp(argv[0], argv);
  exit_with({SupervisorReport::End::not_started, errno});
}

/// False if the lifeline closed first. The command is not reaped, so its group's number stays ours.
bool wait_for_end(pid_t command) {
  sigset_t all_but_child;
  sigfillset(&all_but_child);
  sigdelset(&all_but_child, SIGCHLD);
  for (bool cut = false;;) {
    siginfo_t ended{};
    ::waitid(P_ALL, 0, &ended, WEXITED | WNOHANG | WNOWAIT);
    if (ended.si_pid == command) return true;
    if (ended.si_pid != 0) {
      ::waitpid(ended.si_pid, nullptr, 0);
      continue;
    }
    if (cut) return false;
    fd_set readable;
    FD_ZERO(&readable);
    FD_SET(lifeline_descriptor, &readable);
    cut = ::pselect(lifeline_descriptor + 1, &readable, nullptr, nullptr, nullptr, &all_but_child) > 0;
  }
}

#ifdef __linux__
pid_t leading_number(std::string_view text) {
  pid_t number = 0;
  std::from_chars(text.data(), text.data() + text.size(), number);
  return number;
}

/// /proc/PID/stat reads "PID (name) S PARENT ...".
pid_t parent_of(int proc, const char* process) {
  const Descriptor folder(::openat(proc, process, O_RDONLY | O_DIRECTORY));
  const Descriptor file(::openat(folder.get(), "stat", O_RDONLY));
  std::array<char, 256> buffer{};
  const ssize_t count = ::read(file.get(), buffer.data(), buffer.size());
  const std::string_view text(buffer.data(), count > 0 ? static_cast<std::size_t>(count) : 0);
  const std::size_t name_end = text.rfind(')');
  return name_end != std::string_view::npos && name_end + 4 < text.size()
             ? leading_number(text.substr(name_end + 4))
             : 0;
}

/// Kills and reaps this process's own children. False if it found none that it could.
bool kill_children() {
  const Descriptor proc(::open("/proc", O_RDONLY | O_DIRECTORY));
  alignas(dirent64) std::array<char, 4096> entries{};
  bool found = false;
  for (ssize_t size = 0; (size = ::getdents64(proc.get(), entries.data(), entries.size())) > 0;) {
    for (const char* at = entries.data(); at < entries.data() + size;) {
      const auto* entry = reinterpret_cast<const dirent64*>(at);
      at += entry->d_reclen;
      const pid_t process = leading_number(entry->d_name);
      if (process <= 0 || parent_of(proc.get(), entry->d_name) != ::getpid()) continue;
      // In another PID namespace's /proc the numbers are not ours, so ask the kernel too.
      const pid_t reaped = ::waitpid(process, nullptr, WNOHANG);
      if (reaped > 0 || (reaped == 0 && ::kill(process, SIGKILL) == 0 && ::waitpid(process, nullptr, 0) > 0))
        found = true;
    }
  }
  return found;
}

/// Descendants that left the group, as timeout(1) and setsid(1) do, become our children as their parents die.
void adopt_orphans() { ::prctl(PR_SET_CHILD_SUBREAPER, 1); }
void kill_orphans() {
  for (pid_t reaped = 0; reaped >= 0;) {
    reaped = ::waitpid(-1, nullptr, WNOHANG);
    if (reaped == 0 && !kill_children()) return;
  }
}
#else
void adopt_orphans() {}
void kill_orphans() {}
#endif

}  // namespace

void supervise(char* const* argv, const SupervisorDescriptors& descriptors) {
  // In a session of its own, no signal to the program's group or from its terminal reaches it.
  ::setsid();
  keep_only(descriptors);
  adopt_orphans();
  struct sigaction wake {};
  wake.sa_handler = [](int) {};
  ::sigaction(SIGCHLD, &wake, nullptr);

  const pid_t command = ::fork();
  if (command < 0) exit_with({SupervisorReport::End::not_started, errno});
  if (command == 0) become_command(argv);
  ::setpgid(command, command);

  const bool finished = wait_for_end(command);
  ::kill(-command, SIGKILL);
  ::kill(command, SIGKILL);
  int status = 0;
  ::waitpid(command, &status, 0);
  kill_orphans();
  exit_with({finished ? SupervisorReport::End::finished : SupervisorReport::End::killed, status});
}

}  // namespace paretosum::io
