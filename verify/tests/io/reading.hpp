#pragma once

#include <doctest/doctest.h>

#include <algorithm>
#include <filesystem>
#include <string>
#include <vector>

#include "io/cases/reader.hpp"

namespace paretosum::io::testing {

/// Gives a few bytes at a time, as a pipe may, so that every token straddles a read.
class Trickle final : public Source {
 public:
  Trickle(std::string bytes, std::size_t step) : whole_(open_text(std::move(bytes), "in.csv")), step_(step) {}
  std::size_t read(std::span<char> buffer) override {
    return whole_->read(buffer.first(std::min(step_, buffer.size())));
  }
  [[nodiscard]] std::string name() const override { return whole_->name(); }

 private:
  std::unique_ptr<Source> whole_;
  std::size_t step_;
};

inline std::vector<Row> rows_of(const std::string& bytes, Contents contents = Contents::results) {
  Trickle source(bytes, bytes.size() < 10000 ? 3 : bytes.size());
  Reader reader(source, contents);
  std::vector<Row> rows;
  for (Row row; reader.next(row);) rows.push_back(row);
  return rows;
}

/// As `quantity=cdf x=7 value=0.5; ...`.
inline std::string summary(const std::string& bytes, Contents contents = Contents::results) {
  std::string text;
  for (const Row& row : rows_of(bytes, contents)) {
    for (std::size_t i = 0; i < column_count; ++i) {
      const auto column = static_cast<Column>(i);
      if (row[column].kind != Cell::Kind::absent)
        text.append(name(column)).append("=" + row[column].text + " ");
    }
    text.insert(text.size() - 1, ";");
  }
  return text.substr(0, text.size() - 2);
}

template <class Action>
std::string error_from(Action action) {
  try {
    action();
  } catch (const InputError& error) {
    return error.what();
  }
  return "no error";
}

inline void check_contains(const std::string& text, const std::string& part) {
  CHECK_MESSAGE(text.find(part) != std::string::npos, text, " lacks ", part);
}

inline void check_refused(const std::string& bytes, const std::string& message,
                          Contents contents = Contents::results) {
  check_contains(error_from([&] { rows_of(bytes, contents); }), message);
}

class ScratchFolder {
 public:
  ScratchFolder() : path_(std::filesystem::temp_directory_path() / "paretosum-test-XXXXXX") {
    REQUIRE(::mkdtemp(path_.data()) != nullptr);
  }
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;
  ~ScratchFolder() { std::filesystem::remove_all(path_); }

  [[nodiscard]] std::string operator/(const std::string& name) const { return path_ + "/" + name; }
  [[nodiscard]] std::ptrdiff_t entries() const {
    return std::distance(std::filesystem::directory_iterator(path_), {});
  }

 private:
  std::string path_;
};

}  // namespace paretosum::io::testing
