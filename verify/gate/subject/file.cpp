#include "gate/match/sources.hpp"
#include "gate/subject/subject.hpp"

namespace paretosum::gate {
namespace {

class FileSubject final : public Subject {
 public:
  explicit FileSubject(std::string path) : path_(std::move(path)) {}

  [[nodiscard]] std::string name() const override { return path_ == "-" ? "standard input" : path_; }
  [[nodiscard]] bool is_asked() const override { return false; }
  [[nodiscard]] std::vector<std::string> files() const override { return {path_}; }

  RunOutcome answer(Ledger& ledger, const io::ReadOptions& options, const Stop& stop) const override {
    io::Reader reader(path_, io::Contents::results, options, stop);
    for_each_case(reader, options.quantity, stop, [&](const io::Case& result, const io::Row& row) {
      ledger.add_result(result, value_text(row), row.line);
    });
    return {.reading = reader.reading()};
  }

 private:
  std::string path_;
};

}  // namespace

std::shared_ptr<const Subject> file_subject(std::string path) {
  return std::make_shared<FileSubject>(std::move(path));
}

}  // namespace paretosum::gate
