#include "table/make/journal.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cstdio>
#include <filesystem>
#include <functional>

#include "batch/golden_row.hpp"
#include "system/quoting.hpp"

namespace paretosum::table {
namespace {

/// A kill loses at most about this much work.
constexpr std::chrono::milliseconds flush_interval{100};
constexpr std::size_t check_length = 16;

std::string journal_heading(int format) {
  return fmt::format("paretosum unfinished table, format {}\n", format);
}

/// 64-bit FNV-1a. It tells a whole line from one that a kill or a power cut tore.
std::uint64_t fnv_hash(std::string_view text) {
  std::uint64_t hash = 0xcbf29ce484222325U;
  for (const char c : text) hash = (hash ^ static_cast<unsigned char>(c)) * 0x100000001b3U;
  return hash;
}

std::string check_of(std::string_view text) { return fmt::format("{:016x}", fnv_hash(text)); }

bool is_intact(std::string_view line) {
  if (line.size() < check_length + 2) return false;
  const std::size_t body = line.size() - check_length;
  return line.substr(body) == check_of(line.substr(0, body));
}

void for_each_line(const std::string& path, const Stop& stop,
                   const std::function<void(std::uint64_t, std::string_view)>& take) {
  std::string line;
  std::uint64_t offset = 0;
  read_in_pieces(path, stop, [&](std::string_view piece) {
    for (std::size_t end = piece.find('\n'); end != std::string_view::npos; end = piece.find('\n')) {
      line += piece.substr(0, end);
      take(offset, line);
      offset += line.size() + 1;
      line.clear();
      piece.remove_prefix(end + 1);
    }
    line += piece;
  });
}

}  // namespace

Journal::Journal(std::string path, int format, const Stop& stop) : path_(std::move(path)), file_(path_) {
  if (!file_.lock()) {
    throw io::WriteError("another run is writing the same table: it holds " + io::printable(path_));
  }
  const std::string heading = journal_heading(format);
  std::string found(heading.size(), '\0');
  found.resize(file_.read(0, found));
  int found_format = batch::newest_format();
  while (found_format > 0 && !journal_heading(found_format).starts_with(found)) --found_format;
  if (found_format == 0) {
    throw io::WriteError(io::printable(path_) +
                         " is not an unfinished table that this version can resume: move it out of the way");
  }
  if (file_.size() <= heading.size()) {
    pending_ = heading;
    return;
  }
  if (found_format < format) file_.write(0, heading);
  size_ = file_.size();
  index_entries(stop);
  pending_ = "\n";  // ends a torn line
}

Journal::~Journal() {
  try {
    if (!is_empty()) flush();
  } catch (const io::WriteError&) {
    // The disk is full, and the run is already ending with an error.
  }
  if (size_ == 0) discard();
}

bool Journal::is_empty() const {
  const std::lock_guard lock(mutex_);
  return size_ + pending_.size() <= journal_heading(1).size();
}

void Journal::index_entries(const Stop& stop) {
  read_in_pieces(path_, stop, [&](std::string_view piece) { slots_ += 2 * std::ranges::count(piece, '\n'); });
  index_ = io::RandomAccessFile::scratch(std::filesystem::path(path_).parent_path() / ".");
  for_each_line(path_, stop, [&](std::uint64_t offset, std::string_view line) {
    if (!is_intact(line)) return;
    Found found = find_slot(line.substr(0, line.find('\t')));
    found.slot.offset = offset;
    found.slot.length = static_cast<std::uint32_t>(line.size());
    const auto bytes = std::bit_cast<std::array<char, sizeof(Slot)>>(found.slot);
    index_->write(found.position, {bytes.data(), bytes.size()});
  });
}

Journal::Found Journal::find_slot(std::string_view key) const {
  const std::uint64_t hash = std::hash<std::string_view>{}(key);
  const auto tag = static_cast<std::uint32_t>(hash >> 32U);
  for (std::uint64_t number = hash % slots_;; number = (number + 1) % slots_) {
    std::array<char, sizeof(Slot)> bytes{};
    index_->read(number * sizeof(Slot), bytes);
    const auto slot = std::bit_cast<Slot>(bytes);
    if (slot.length == 0 || slot.tag == tag) return {number * sizeof(Slot), {slot.offset, slot.length, tag}};
  }
}

std::optional<std::string> Journal::recall(std::string_view key) const {
  if (!index_) return std::nullopt;
  const Slot slot = find_slot(key).slot;
  std::string line(slot.length, '\0');
  file_.read(slot.offset, line);
  if (!is_intact(line) || !line.starts_with(key) || line[key.size()] != '\t') return std::nullopt;
  return line.substr(key.size() + 1, line.size() - key.size() - check_length - 2);
}

void Journal::record(std::string_view key, std::string_view entry) {
  std::string line = fmt::format("{}\t{}\t", key, entry);
  line += check_of(line);
  line += '\n';
  const auto now = std::chrono::steady_clock::now();
  const std::lock_guard lock(mutex_);
  pending_ += line;
  if (pending_.size() < std::size_t{1} << 16U && now < last_flush_ + flush_interval) return;
  last_flush_ = now;
  flush();
}

void Journal::flush() {
  file_.write(size_, pending_);
  size_ += pending_.size();
  pending_.clear();
}

void Journal::discard() {
  if (!path_.empty()) static_cast<void>(std::remove(path_.c_str()));
  path_.clear();
  pending_.clear();
}

}  // namespace paretosum::table
