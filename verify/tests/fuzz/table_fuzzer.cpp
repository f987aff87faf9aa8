#include <algorithm>
#include <cstdint>
#include <string>

#include "io/cases/case.hpp"
#include "io/cases/reader.hpp"
#include "io/text/writing.hpp"
#include "require.hpp"

namespace {

using namespace paretosum::io;

class InPieces final : public Source {
 public:
  InPieces(const std::string& bytes, std::size_t step) : whole_(open_text(bytes, "input")), step_(step) {}
  std::size_t read(std::span<char> buffer) override {
    return whole_->read(buffer.first(std::min(step_, buffer.size())));
  }
  [[nodiscard]] std::string name() const override { return whole_->name(); }

 private:
  std::unique_ptr<Source> whole_;
  std::size_t step_;
};

/// Every cell, and the error that ends the file. Any exception but InputError is a finding.
std::string transcript(const std::string& bytes, Contents contents, std::size_t step) {
  std::string text;
  try {
    InPieces source(bytes, step);
    Reader reader(source, contents);
    CaseMaker maker({{"censored", "2", "1", "1", "0", "5"}, "cdf"});
    for (Row row; reader.next(row);) {
      require(row.line > 0, "a row has a line");
      for (const Cell& cell : row.cells) text += cell.text + "@" + std::to_string(cell.line) + " ";
      if (reader.has(Column::x)) maker.make(row);
    }
  } catch (const paretosum::InputError& error) {
    const std::string message = error.what();
    require(message.starts_with("input"), "a message names the file");
    require(printable(message) == message, "a message is safe to print");
    text += message;
  }
  return text;
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string bytes(reinterpret_cast<const char*>(data), size);
  const Contents contents = size % 4 == 0 ? Contents::cases : Contents::results;
  require(transcript(bytes, contents, size + 1) == transcript(bytes, contents, 17),
          "the size of a read does not matter");
  return 0;
}
