#pragma once

#include <iconv.h>

#include <string>
#include <string_view>

namespace paretosum::io {

/// Converts from one encoding to UTF-8, by iconv.
class Decoder {
 public:
  explicit Decoder(const char* encoding);
  Decoder(const Decoder&) = delete;
  Decoder& operator=(const Decoder&) = delete;
  ~Decoder();

  /// Appends to `out`, and leaves in `bytes` only a character that is not yet complete.
  /// What is not valid becomes U+FFFD, `unit` bytes at a time.
  void convert(std::string& bytes, std::string& out, std::size_t unit);

 private:
  iconv_t converter_;
};

/// `bytes` if they are UTF-8, and otherwise their reading as Windows-1252.
std::string to_utf8(std::string_view bytes);

/// to_utf8, and then plain digits, letters, spaces, minus signs, quotes and `inf` for their typographic
/// forms.
void make_plain(std::string& text);

void replace_all(std::string& text, std::string_view from, std::string_view to);

}  // namespace paretosum::io
