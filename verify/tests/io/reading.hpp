#pragma once

#include <doctest/doctest.h>

#include <algorithm>
#include <filesystem>
#include <sstream>
#include <string>
#include <vector>

#include "io/cases/reader.hpp"
#include "trickle.hpp"

namespace paretosum::io::testing {

inline std::vector<Row> rows_of(const std::string& bytes, Contents contents = Contents::results,
                                const ReadOptions& options = {}) {
  Trickle source(bytes, bytes.size() < 10000 ? 3 : bytes.size());
  Reader reader(source, contents, options);
  std::vector<Row> rows;
  for (Row row; reader.next(row);) rows.push_back(row);
  return rows;
}

/// As `quantity=cdf x=7 value=0.5; ...`.
inline std::string summary(const std::string& bytes, Contents contents = Contents::results,
                           const ReadOptions& options = {}) {
  std::string text;
  for (const Row& row : rows_of(bytes, contents, options)) {
    for (std::size_t i = 0; i < Slot::count; ++i) {
      const Slot column(i);
      if (row[column].kind != Cell::Kind::absent)
        text.append(name(column)).append("=" + row[column].text + " ");
    }
    text.insert(text.size() - 1, ";");
  }
  return text.substr(0, text.size() - 2);
}

/// From words such as `model=censored n=2 quantity=cdf as=scipy.pareto column=value=mine ignore=id`.
inline ReadOptions options_of(const std::string& text) {
  ReadOptions options;
  std::istringstream words(text);
  for (std::string key, value; std::getline(words >> std::ws, key, '=') && words >> value;) {
    for (const ParameterInfo& entry : parameters()) {
      if (entry.name == key) options.law[entry.id] = value;
    }
    if (key == "quantity") options.quantity = value;
    if (key == "inputs") options.inputs = parse_inputs(value);
    if (key == "as") options.family = value;
    if (key == "mark") options.decimal_mark = value;
    if (key == "column") options.columns.push_back(value);
    if (key == "ignore") options.ignored_columns.push_back(value);
  }
  return options;
}

struct Read {
  std::vector<Case> cases;
  std::string words;
  int format = 0;

  [[nodiscard]] std::string law(std::size_t row = 0) const {
    return law_options(cells_of(*cases.at(row).law));
  }
};

inline Read read_cases(const std::string& bytes, const std::string& options,
                       Contents contents = Contents::cases) {
  Trickle source(bytes, 3);
  Reader reader(source, contents, options_of(options));
  Read read{{}, "", reader.format()};
  for (Row row; reader.next(row);) read.cases.push_back(reader.make_case(row));
  for (const std::string& sentence : in_words(reader.reading()))
    read.words += (read.words.empty() ? "" : " ") + sentence;
  return read;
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
                          Contents contents = Contents::results, const ReadOptions& options = {}) {
  INFO(bytes);
  check_contains(error_from([&] { rows_of(bytes, contents, options); }), message);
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
