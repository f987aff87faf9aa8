#include "io/text/text_input.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

namespace paretosum::io {
namespace {

using namespace std::string_view_literals;

void refuse_binary_formats(std::string_view start, const Source& source) {
  // A zip archive's first name has its length at byte 26, and starts at byte 30.
  const bool is_zip = start.starts_with("PK\x03\x04") && start.size() > 30;
  if (is_zip && start.substr(30, static_cast<unsigned char>(start[26])).ends_with(".npy")) {
    throw InputError(source.name() +
                     " is NumPy's .npz archive, not text; save its arrays as CSV, with "
                     "pandas.DataFrame(dict(numpy.load(file))).to_csv(\"results.csv\") for one");
  }
  struct Format {
    std::string_view signature, advice;
  };
  constexpr std::string_view workbook =
      "is a workbook or an archive, not text. In Excel or LibreOffice, choose File > Save As and the type "
      "CSV, "
      "after formatting the numbers as Scientific with 16 decimal places: a cell is saved as it is shown";
  static constexpr std::array<Format, 9> formats{{
      {"PK\x03\x04", workbook},
      {"\xD0\xCF\x11\xE0", workbook},
      {"<?xml", "is XML, perhaps a workbook; save it as CSV (File > Save As)"},
      {"\x1F\x8B", "is compressed with gzip; pipe it through zcat, and give - as the file's name"},
      {"\x28\xB5\x2F\xFD", "is compressed with zstd; pipe it through zstdcat, and give - as the file's name"},
      {"PAR1\x15", "is a Parquet file; save it as CSV, with pandas' to_csv for one"},
      {"\x93NUMPY", "is a NumPy array; save it as text, with numpy.savetxt(file, array, header=\"x value\")"},
      {"\x89HDF", "is an HDF5 file; save the table as CSV"},
      {"MATLAB 5.0 MAT", "is a MAT-file; save the table as CSV, with writetable"},
  }};
  for (const Format& format : formats) {
    if (start.starts_with(format.signature))
      throw InputError(fmt::format("{} {}", source.name(), format.advice));
  }
}

struct WideEncoding {
  const char* name;
  std::size_t unit;
  std::string_view mark;
  /// Where ASCII text has its zero bytes, which tells the encoding without a mark.
  std::string_view zeros;

  [[nodiscard]] bool fits_unmarked(std::string_view start) const {
    const auto alike = [](char byte, char pattern) { return (byte == '\0') == (pattern == '0'); };
    return std::ranges::equal(start.substr(0, zeros.size()), zeros, alike);
  }
};

// UTF-32LE is first, since its mark begins with that of UTF-16LE.
constexpr std::array<WideEncoding, 4> wide_encodings{{
    {"UTF-32LE", 4, "\xFF\xFE\0\0"sv, "x000"},
    {"UTF-32BE", 4, "\0\0\xFE\xFF"sv, "000x"},
    {"UTF-16LE", 2, "\xFF\xFE", "x0x0"},
    {"UTF-16BE", 2, "\xFE\xFF", "0x0x"},
}};

}  // namespace

TextInput::TextInput(Source& source) : source_(source) {
  constexpr std::size_t longest_signature = 30 + 255;
  const std::string_view start = peek(longest_signature);
  refuse_binary_formats(start, source);
  for (const WideEncoding& encoding : wide_encodings) {
    if (!start.starts_with(encoding.mark) && !encoding.fits_unmarked(start)) continue;
    decoder_.emplace(encoding.name);
    unit_ = encoding.unit;
    undecoded_.swap(text_);
    decoder_->convert(undecoded_, text_, unit_);
    break;
  }
  constexpr std::string_view mark = "\uFEFF";
  while (peek(mark.size()).starts_with(mark)) skip(mark.size());
}

void TextInput::refill(std::size_t count) {
  constexpr std::size_t piece = std::size_t{1} << 14U;
  text_.erase(0, position_);
  position_ = 0;
  std::string& bytes = decoder_ ? undecoded_ : text_;
  while (text_.size() < count && !ended_) {
    const std::size_t held = bytes.size();
    bytes.resize(held + piece);
    bytes.resize(held + source_.read(std::span(bytes).subspan(held)));
    ended_ = bytes.size() == held;
    if (decoder_) decoder_->convert(undecoded_, text_, unit_);
  }
  if (ended_ && !undecoded_.empty()) {
    throw InputError(
        fmt::format("{} ends inside a character of UTF-{}, so it is cut short", source_.name(), 8 * unit_));
  }
}

std::string read_text_file(const std::string& path, std::size_t max_bytes, const Stop& stop) {
  const auto source = open_file(path, stop);
  TextInput input(*source);
  std::string text;
  for (std::string_view piece = input.peek(); !piece.empty(); piece = input.peek()) {
    text += piece;
    input.skip(piece.size());
    if (text.size() > max_bytes) {
      throw InputError(fmt::format("{} is longer than the limit of {} bytes", source->name(), max_bytes));
    }
  }
  return to_utf8(text);
}

}  // namespace paretosum::io
