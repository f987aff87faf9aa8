#include "table/make/case_rows.hpp"

#include <fmt/core.h>

#include "batch/auto_points.hpp"
#include "io/cases/law_writing.hpp"
#include "system/quoting.hpp"
#include "system/spool.hpp"
#include "table/format/sha256.hpp"

namespace paretosum::table {
namespace {

/// A file or a stream that can be read a second time. It keeps a copy of a stream until it is told not to.
class Rereadable final : public io::Source {
 public:
  Rereadable(const std::string& path, const Stop& stop)
      : path_(path), stop_(stop), source_(io::open_file(path, stop)) {
    if (io::is_stream(path)) copy_.emplace(std::size_t{16} << 20U);
  }

  std::size_t read(std::span<char> buffer) override {
    if (!cursor_) {
      const std::size_t size = source_->read(buffer);
      if (copy_ && size > 0) copy_->add({buffer.data(), size});
      return size;
    }
    if (piece_.empty() && !cursor_->next(piece_)) return 0;
    const std::size_t size = piece_.copy(buffer.data(), buffer.size());
    piece_.erase(0, size);
    return size;
  }
  [[nodiscard]] std::string name() const override { return source_->name(); }

  /// Once all has been read.
  void rewind() {
    if (copy_) cursor_.emplace(*copy_);
    if (!copy_) source_ = io::open_file(path_, stop_);
  }
  void read_only_once() { copy_.reset(); }

 private:
  std::string path_, piece_;
  Stop stop_;
  std::unique_ptr<io::Source> source_;
  std::optional<io::Spool> copy_;
  std::optional<io::Spool::Cursor> cursor_;
};

}  // namespace

void Account::add(const io::Case& row) {
  if (!first_law_) first_law_ = row.law_text;
  has_other_laws_ = has_other_laws_ || (row.law_text != first_law_ && *row.law_text != *first_law_);
}

std::vector<std::string> Account::sentences(const io::Reader& reader) const {
  std::vector<std::string> told = io::in_words(reader.reading());
  if (!first_law_) return told;
  told.insert(told.begin(), fmt::format("The {} is {}.", has_other_laws_ ? "first of several laws" : "law",
                                        io::law_sentence(*first_law_)));
  return told;
}

CaseRows::CaseRows(const std::string& path, const io::ReadOptions& options, const std::optional<Shard>& shard,
                   bool wants_total, const Stop& stop)
    : stop_(stop), source_(std::make_unique<Rereadable>(path, stop)) {
  auto& source = static_cast<Rereadable&>(*source_);
  format_ = reader_.emplace(source, io::Contents::cases, options).format();
  if (!shard && (!wants_total || io::is_stream(path)) && reader_->has_fixed_columns()) {
    source.read_only_once();
    return;
  }
  wanted_ = shard.value_or(Shard{}).rows(0, 1, survey());
  format_ = reader_->format();
  rows_read_ = 0;
  source.rewind();
  reader_.emplace(source, io::Contents::cases, options);
}

std::uint64_t CaseRows::survey() {
  Sha256 hash;
  while (const std::optional<Job> job = next())
    hash.add(case_text(job->row, job->row.law_text->format()) + '\n');
  digest_ = hash.hex();
  return rows_read_;
}

std::optional<Job> CaseRows::next() {
  while (reader_->next(row_)) {
    if (rows_read_++ % 1024 == 0) stop_.check();
    if (wanted_ && (rows_read_ <= wanted_->begin || rows_read_ > wanted_->end)) continue;
    Job job{.row = reader_->make_case(row_), .share = wanted_ ? 1 / static_cast<double>(wanted_->size()) : 0};
    // The evaluator would say so too, but only after the rows before this one.
    if (batch::takes_probability(job.row.quantity) && !is_probability(job.row.x)) {
      io::fail_at(job.row.place,
                  fmt::format("the x of {} is a probability, so it must be from 0 to 1, not {}",
                              name(job.row.quantity), io::quote(job.row.x_text)));
    }
    account_.add(job.row);
    return job;
  }
  if (rows_read_ == 0) throw InputError(io::printable(reader_->name()) + " holds no cases");
  return std::nullopt;
}

}  // namespace paretosum::table
