#include <algorithm>
#include <cstdint>
#include <string>

#include "../io/trickle.hpp"
#include "io/cases/reader.hpp"
#include "require.hpp"
#include "system/quoting.hpp"

namespace {

using namespace paretosum::io;

/// Every cell, and the error that ends the file. Any exception but InputError is a finding.
std::string transcript(const std::string& bytes, Contents contents, std::size_t step) {
  std::string text;
  try {
    using enum paretosum::Parameter;
    ReadOptions options{.quantity = "cdf"};
    if (bytes.size() % 5 == 0) options.family = "scipy.truncpareto";
    if (bytes.size() % 7 == 0) options.inputs = paretosum::Inputs::binary64;
    options.law[model] = "censored";
    options.law[n] = "2";
    options.law[alpha] = "1";
    options.law[tau] = "5";
    testing::Trickle source(bytes, step);
    Reader reader(source, contents, options);
    for (Row row; reader.next(row);) {
      require(row.line > 0, "a row has a line");
      for (const Cell& cell : row.cells) text += cell.text + "@" + std::to_string(cell.line) + " ";
      if (reader.has(Column::x)) reader.make_case(row);
    }
    for (const std::string& sentence : in_words(reader.reading())) {
      require(printable(sentence) == sentence, "a reading is safe to print");
      text += sentence;
    }
  } catch (const paretosum::InputError& error) {
    const std::string message = error.what();
    require(message.starts_with("in.csv"), "a message names the file");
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
