#pragma once

#include <sha2.h>

#include <cstdint>
#include <string>
#include <string_view>

namespace paretosum::table {

class Sha256 {
 public:
  Sha256() { SHA256Init(&context_); }

  void add(std::string_view bytes) {
    SHA256Update(&context_, reinterpret_cast<const std::uint8_t*>(bytes.data()), bytes.size());
  }

  /// Of the bytes so far, as sha256sum prints it.
  [[nodiscard]] std::string hex() const {
    SHA2_CTX finished = context_;
    std::string text(SHA256_DIGEST_STRING_LENGTH, '\0');
    SHA256End(&finished, text.data());
    text.pop_back();
    return text;
  }

 private:
  SHA2_CTX context_{};
};

}  // namespace paretosum::table
