#include "system/spool.hpp"

namespace paretosum::io {

void Spool::add(std::string_view record) {
  const auto length = static_cast<std::uint32_t>(record.size());
  unwritten_.append(reinterpret_cast<const char*>(&length), sizeof length).append(record);
  ++records_;
  if (unwritten_.size() < most_in_memory_) return;
  if (!file_) file_ = RandomAccessFile::scratch();
  file_->write(written_, unwritten_);
  written_ += unwritten_.size();
  unwritten_.clear();
}

void Spool::Cursor::read(std::span<char> bytes) {
  while (!bytes.empty()) {
    if (used_ == buffer_.size()) {
      buffer_.resize(block);
      buffer_.resize(spool_->file_ && offset_ < spool_->written_
                         ? spool_->file_->read(offset_, buffer_)
                         : spool_->unwritten_.copy(buffer_.data(), block, offset_ - spool_->written_));
      if (buffer_.empty()) throw WriteError("a temporary file has lost what was written to it");
      offset_ += buffer_.size();
      used_ = 0;
    }
    const std::size_t count = buffer_.copy(bytes.data(), bytes.size(), used_);
    used_ += count;
    bytes = bytes.subspan(count);
  }
}

bool Spool::Cursor::next(std::string& record) {
  record.clear();
  if (records_ == spool_->records_) return false;
  ++records_;
  std::uint32_t length = 0;
  read({reinterpret_cast<char*>(&length), sizeof length});
  record.resize(length);
  read(record);
  return true;
}

}  // namespace paretosum::io
