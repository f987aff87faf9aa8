#include "gate/match/shipped_tables.hpp"

#include <filesystem>
#include <map>

#include "io/text/writing.hpp"
#include "paretosum/errors.hpp"

namespace paretosum::gate {
namespace {

namespace fs = std::filesystem;

/// Found from the executable, so that an install may be moved: in a build tree, or else in an install.
std::map<std::string, fs::path> shipped_tables() {
  std::error_code ignored;
  const fs::path home = fs::read_symlink("/proc/self/exe", ignored).parent_path();
  std::map<std::string, fs::path> tables;
  for (const fs::path& prefix : {home, home.parent_path()}) {
    for (const auto& file : fs::directory_iterator(prefix / "share/paretosum/tables", ignored)) {
      if (file.path().extension() == ".csv") tables.emplace(file.path().stem(), file.path());
    }
    if (!tables.empty()) break;
  }
  return tables;
}

}  // namespace

std::string find_table(const std::string& name) {
  std::error_code ignored;
  const bool is_file = fs::exists(name, ignored) && !fs::is_directory(name, ignored);
  if (is_file || name == "-" || name.find('/') != std::string::npos) return name;
  std::string names;
  for (const auto& [shipped, path] : shipped_tables()) {
    if (shipped == name) return path;
    names += (names.empty() ? "" : ", ") + shipped;
  }
  throw InputError("--against: " + io::quote(name) + " is neither a file nor a shipped table (" +
                   (names.empty() ? "none is installed" : names) + ")");
}

}  // namespace paretosum::gate
