#include <fmt/core.h>

#include "io/cases/record.hpp"
#include "io/json/json_object.hpp"

namespace paretosum::io {
namespace {

/// A file is any number of objects and arrays, which covers JSON Lines. An array holds objects, or bare
/// numbers, or arrays of which the first has the names.
class JsonRecords final : public RecordSource {
 public:
  JsonRecords(TextInput& input, FileName file, const Vocabulary& vocabulary)
      : file_(std::move(file)), json_(input, file_), object_(json_, vocabulary) {
    is_json = true;
  }

  bool next(Record& record) override {
    const bool found = next_row();
    skipped_lines = json_.remarks();
    if (!found) return false;
    if (!header_ || header_->names != row_.names || header_->shared != row_.shared) {
      header_ =
          std::make_shared<const Header>(Header{row_.names, {file_, row_.fields.front().line}, row_.shared});
    }
    if (record.header != header_) record.header = header_;
    record.fields.swap(row_.fields);
    return true;
  }

 private:
  bool next_row() {
    while (!object_.take(row_)) {
      if (!find_item()) return false;
      if (json_.peek() == '{') {
        object_.read();
      } else if (json_.peek() != '[') {
        json_.scalar(row_.fields.emplace_back());
        return true;
      } else if (read_array_row()) {
        return true;
      }
    }
    return true;
  }

  /// Moves to the next object at the top, or the next item of an array at the top.
  bool find_item() {
    while (!in_array_ || !json_.more()) {
      in_array_ = false;
      if (json_.peek() == '\0') return false;
      if (json_.peek() == '{') break;
      json_.open();
      in_array_ = true;
    }
    return true;
  }

  /// False for the array of names.
  bool read_array_row() {
    const Place place = json_.place();
    row_.read_array(json_);
    if (headings_.empty()) {
      if (row_.fields.empty() || !row_.fields.back().quoted) {
        fail_at(place,
                R"(rows that are arrays need a first one that names the columns, such as ["x", "cdf"])");
      }
      for (const Field& field : row_.fields) headings_.push_back(field.text);
      return false;
    }
    if (row_.fields.size() != headings_.size()) {
      fail_at(place, fmt::format("this row has {} values, but the first names {} columns", row_.fields.size(),
                                 headings_.size()));
    }
    row_.names = headings_;
    return true;
  }

  FileName file_;
  JsonScanner json_;
  JsonObject object_;
  Members row_;
  std::vector<std::string> headings_;
  std::shared_ptr<const Header> header_;
  bool in_array_ = false;
};

}  // namespace

std::unique_ptr<RecordSource> json_records(TextInput& input, FileName file, const Vocabulary& vocabulary) {
  return std::make_unique<JsonRecords>(input, std::move(file), vocabulary);
}

}  // namespace paretosum::io
