#include "table/make/case_rows.hpp"

#include <fmt/core.h>

#include "batch/auto_points.hpp"
#include "system/quoting.hpp"
#include "table/format/golden_row.hpp"
#include "table/format/sha256.hpp"

namespace paretosum::table {
namespace {

class CopySource final : public io::Source {
 public:
  CopySource(const io::RandomAccessFile& file, std::string name) : file_(file), name_(std::move(name)) {}

  std::size_t read(std::span<char> buffer) override {
    const std::size_t size = file_.read(offset_, buffer);
    offset_ += size;
    return size;
  }
  [[nodiscard]] std::string name() const override { return name_; }

 private:
  const io::RandomAccessFile& file_;
  std::string name_;
  std::uint64_t offset_ = 0;
};

io::RandomAccessFile copy_of_stream(const std::string& path, const Stop& stop) {
  io::RandomAccessFile copy = io::RandomAccessFile::scratch();
  read_in_pieces(path, stop, [&](std::string_view piece) { copy.write(copy.size(), piece); });
  return copy;
}

}  // namespace

CaseRows::CaseRows(const std::string& path, const io::CaseDefaults& defaults,
                   const std::optional<Shard>& shard, bool wants_total, const Stop& stop)
    : path_(path), stop_(stop), maker_(defaults) {
  if (shard && io::is_stream(path)) copy_ = copy_of_stream(path, stop);
  if (shard || (wants_total && !io::is_stream(path))) wanted_ = shard.value_or(Shard{}).rows(0, 1, survey());
  rewind();
}

void CaseRows::rewind() {
  reader_.reset();
  rows_read_ = 0;
  if (copy_) {
    source_ = std::make_unique<CopySource>(*copy_, path_ == "-" ? "standard input" : path_);
    reader_.emplace(*source_, io::Contents::cases);
  } else {
    reader_.emplace(path_, io::Contents::cases, stop_);
  }
}

std::uint64_t CaseRows::survey() {
  rewind();
  Sha256 hash;
  std::string line;
  while (const std::optional<Job> job = next()) {
    line.clear();
    append_case(line, job->row);
    hash.add(line += '\n');
  }
  digest_ = hash.hex();
  return rows_read_;
}

Job CaseRows::job_of_row() {
  Job job{.row = maker_.make(row_), .share = wanted_ ? 1 / static_cast<double>(wanted_->size()) : 0};
  // The evaluator would say so too, but only after the rows before this one.
  if (takes_probability(job.row.quantity) && !is_probability(job.row.x)) {
    io::fail_at(job.row.place, fmt::format("the x of {} is a probability, so it must be from 0 to 1, not {}",
                                           name(job.row.quantity), io::quote(job.row.x_text)));
  }
  return job;
}

std::optional<Job> CaseRows::next() {
  while (!(wanted_ && rows_read_ == wanted_->end) && reader_->next(row_)) {
    if (rows_read_++ % 1024 == 0) stop_.check();
    if (!wanted_ || rows_read_ > wanted_->begin) return job_of_row();
  }
  if (rows_read_ == 0 && !wanted_) throw InputError(io::printable(reader_->name()) + " holds no cases");
  return std::nullopt;
}

}  // namespace paretosum::table
