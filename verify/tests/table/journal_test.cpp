#include "table/make/journal.hpp"

#include <doctest/doctest.h>

#include <filesystem>

#include "io/text/source.hpp"
#include "system/atomic_file.hpp"
#include "table/format/sha256.hpp"

using namespace paretosum;
using namespace paretosum::table;

namespace {

struct JournalFile {
  JournalFile() = default;
  JournalFile(const JournalFile&) = delete;
  JournalFile& operator=(const JournalFile&) = delete;
  ~JournalFile() { std::filesystem::remove(path); }

  std::string path = std::filesystem::temp_directory_path() / ("journal-" + std::to_string(::getpid()));
};

}  // namespace

TEST_CASE_FIXTURE(JournalFile, "a later run recalls the last entry under each key") {
  {
    Journal journal(path, 1, {});
    for (int i = 0; i < 3000; ++i) journal.record("key " + std::to_string(i % 2000), std::to_string(i));
  }
  const Journal journal(path, 1, {});
  for (int i = 1000; i < 3000; ++i)
    REQUIRE(journal.recall("key " + std::to_string(i % 2000)) == std::to_string(i));
  CHECK_FALSE(journal.recall("key 2000"));
  CHECK_FALSE(journal.recall("key"));
}

TEST_CASE_FIXTURE(JournalFile, "a journal cut at any byte gives no wrong entry, and takes new ones") {
  Journal(path, 1, {}).record("a", "12345");
  Journal(path, 1, {}).record("b", "67890");
  const std::string whole = io::read_text_file(path);
  for (std::size_t size = 0; size <= whole.size(); ++size) {
    io::write_file(path, whole.substr(0, size));
    Journal(path, 1, {}).record("c", "new");
    const Journal journal(path, 1, {});
    CHECK(journal.recall("b").value_or("lost") == (size + 1 >= whole.size() ? "67890" : "lost"));
    CHECK(journal.recall("c") == "new");
  }
}

TEST_CASE_FIXTURE(JournalFile, "a damaged entry is not recalled") {
  Journal(path, 1, {}).record("a", "0.12345");
  std::string text = io::read_text_file(path);
  text[text.find("0.12345") + 3] = '7';
  io::write_file(path, text);
  CHECK_FALSE(Journal(path, 1, {}).recall("a"));
}

TEST_CASE_FIXTURE(JournalFile, "a second run is refused, and an empty journal leaves no file") {
  {
    const Journal first(path, 1, {});
    CHECK_THROWS_AS(Journal(path, 1, {}), io::WriteError);
    CHECK(file_exists(path));
  }
  CHECK_FALSE(file_exists(path));
}

TEST_CASE_FIXTURE(JournalFile, "a file that is no journal of ours is left alone") {
  for (const std::string text : {"my notes", "paretosum unfinished table, format 3\nrows\n"}) {
    io::write_file(path, text);
    CHECK_THROWS_AS(Journal(path, 1, {}), io::WriteError);
    CHECK(io::read_text_file(path) == text);
  }
}

TEST_CASE_FIXTURE(JournalFile, "a journal has the newest format of the tables that used it") {
  Journal(path, 1, {}).record("a", "1");
  CHECK(io::read_text_file(path).starts_with("paretosum unfinished table, format 1\n"));
  for (const int format : {2, 1}) {
    CHECK(Journal(path, format, {}).recall("a") == "1");
    CHECK(io::read_text_file(path).starts_with("paretosum unfinished table, format 2\n"));
  }
}

TEST_CASE("SHA-256 gives the standard's digest of abc") {
  Sha256 hash;
  hash.add("a");
  hash.add("bc");
  CHECK(hash.hex() == "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad");
}
