#include "system/paths.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>

#include <charconv>
#include <filesystem>

#include "system/descriptor.hpp"
#include "system/quoting.hpp"

namespace paretosum::io {
namespace {

namespace fs = std::filesystem;

std::string folder_of(const fs::path& path) {
  std::error_code none;
  return fs::canonical(path.parent_path() / ".", none);
}

bool is_in_descriptor_folder(const fs::path& path) {
  const std::string folder = folder_of(path);
  return folder == "/dev/fd" || (folder.starts_with("/proc/") && folder.ends_with("/fd"));
}

bool is_special_file(const std::string& path) {
  std::error_code none;
  return fs::is_other(path, none);
}

/// Also for files that are yet to be made.
bool is_same_place(const std::string& a, const std::string& b) {
  const fs::path first = behind_links(a);
  const fs::path second = behind_links(b);
  return is_same_file(a, b) ||
         (first.filename() == second.filename() && is_same_file(folder_of(first), folder_of(second)));
}

}  // namespace

std::string behind_links(const std::string& path) {
  constexpr int most_links = 40;
  fs::path reached = path;
  std::error_code not_a_link;
  for (int i = 0; i < most_links; ++i) {
    const fs::path next = fs::read_symlink(reached, not_a_link);
    if (not_a_link || is_in_descriptor_folder(reached)) break;
    reached = reached.parent_path() / next;
  }
  return reached;
}

std::optional<int> descriptor_named(const std::string& path) {
  // Not every system has these two as links.
  if (path == "/dev/stdout") return STDOUT_FILENO;
  if (path == "/dev/stderr") return STDERR_FILENO;
  const fs::path reached = behind_links(path);
  const std::string name = reached.filename();
  int number = -1;
  const auto parsed = std::from_chars(name.data(), name.data() + name.size(), number);
  if (number < 0 || *parsed.ptr != '\0' || !is_in_descriptor_folder(reached)) return std::nullopt;
  return number;
}

bool is_stream(const std::string& path) {
  return path == "-" || descriptor_named(path) || is_special_file(path);
}

bool is_same_file(const std::string& a, const std::string& b) {
  struct stat first {};
  struct stat second {};
  return ::stat(a.c_str(), &first) == 0 && ::stat(b.c_str(), &second) == 0 && first.st_dev == second.st_dev &&
         first.st_ino == second.st_ino;
}

void sync_folder_of(const std::string& path) {
  const Descriptor folder(::open(folder_of(path).c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC));
  if (folder.is_open()) ::fsync(folder.get());
}

void refuse_overwriting(const std::vector<std::string>& outputs, const std::vector<std::string>& inputs) {
  const auto shown = [](const std::string& path, const char* dash) {
    return path == "-" ? dash : quote(path);
  };
  const auto written = [](const std::string& path) { return path == "-" ? "/dev/stdout" : path; };
  for (auto output = outputs.begin(); output != outputs.end(); ++output) {
    const std::string path = written(*output);
    if (path.empty() || is_special_file(path)) continue;
    for (const std::string& input : inputs) {
      if (!is_same_file(path, input == "-" ? "/dev/stdin" : input)) continue;
      throw InputError(fmt::format(
          "the output {} is the input {} too, and would be overwritten; choose another name for the output",
          shown(*output, "on standard output"), shown(input, "on standard input")));
    }
    for (auto other = outputs.begin(); other != output; ++other) {
      if (other->empty() || (is_stream(*other) && is_stream(path)) || !is_same_place(path, written(*other)))
        continue;
      throw InputError(fmt::format("the outputs {} and {} are the same file; give each its own name",
                                   shown(*other, "on standard output"),
                                   shown(*output, "on standard output")));
    }
  }
}

}  // namespace paretosum::io
