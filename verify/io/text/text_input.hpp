#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "io/text/source.hpp"
#include "system/encoding.hpp"

namespace paretosum::io {

/// Buffers a Source, without its byte-order mark and with UTF-16 and UTF-32 converted to UTF-8.
/// Throws InputError for a workbook or another binary format.
class TextInput {
 public:
  explicit TextInput(Source& source);

  /// The bytes at hand: at least `count`, unless the input ends first. Valid until the next peek().
  std::string_view peek(std::size_t count = 1) {
    if (text_.size() - position_ < count) refill(count);
    return std::string_view(text_).substr(position_);
  }
  void skip(std::size_t count) { position_ += count; }

 private:
  void refill(std::size_t count);

  Source& source_;
  std::string text_, undecoded_;
  std::size_t position_ = 0, unit_ = 1;
  std::optional<Decoder> decoder_;
  bool ended_ = false;
};

}  // namespace paretosum::io
