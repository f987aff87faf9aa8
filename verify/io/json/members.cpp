#include "io/json/members.hpp"

#include <fmt/core.h>

#include <cstring>

#include "io/text/limits.hpp"

namespace paretosum::io {

void FieldQueue::put(const Field& field) {
  const std::array<std::uint64_t, 3> tail{field.line, field.column, field.quoted};
  spool_->add(field.text + std::string(reinterpret_cast<const char*>(tail.data()), sizeof tail));
  ++left_;
}

void FieldQueue::take(Field& field) {
  std::array<std::uint64_t, 3> tail{};
  cursor_.next(field.text);
  const std::size_t length = field.text.size() - sizeof tail;
  std::memcpy(tail.data(), &field.text[length], sizeof tail);
  field.text.resize(length);
  field = {std::move(field.text), tail[0], tail[1], tail[2] != 0};
  --left_;
}

void Members::clear() {
  names.clear();
  fields.clear();
  bytes = shared = 0;
}

void Members::add(std::string name, Field field) {
  names.push_back(std::move(name));
  fields.push_back(std::move(field));
}

void Members::read(JsonScanner& json, std::string name) {
  Field field;
  json.scalar(field);
  add_within_limits(json, std::move(name), std::move(field));
}

void Members::add_within_limits(const JsonScanner& json, std::string name, Field field) {
  add(std::move(name), std::move(field));
  bytes += names.back().size() + fields.back().text.size();
  if (fields.size() > max_columns || bytes > max_line_bytes) {
    fail_at(json.place(),
            fmt::format("a row is past the limit of {} values or {} bytes", max_columns, max_line_bytes));
  }
}

void Members::read_array(JsonScanner& json) {
  if (json.peek() != '[') json.fail_expected("an array");
  clear();
  for (json.open(); json.more();) read(json, "");
}

}  // namespace paretosum::io
