#include <fmt/core.h>

#include "gate/subject/points.hpp"
#include "gate/subject/subject.hpp"

namespace paretosum::gate {
namespace {

class FunctionSubject final : public Subject {
 public:
  FunctionSubject(std::string title, Function function)
      : name_(std::move(title)), function_(std::move(function)) {}

  [[nodiscard]] std::string name() const override { return name_; }
  [[nodiscard]] bool is_asked() const override { return true; }

  RunOutcome answer(Ledger& ledger, const io::ReadOptions& /*options*/, const Stop& stop) const override {
    std::map<std::string, std::vector<io::Case>> calls;
    const auto next = ledger.questions();
    while (std::optional<io::Case> where = next()) {
      const std::string key = fmt::format("{} {} {}", law_options(*where->law_text),
                                          paretosum::name(where->inputs), paretosum::name(where->quantity));
      calls[key].push_back(std::move(*where));
    }
    for (const auto& [key, cases] : calls) {
      stop.check();
      std::vector<std::string> values;
      try {
        values = function_(cases);
      } catch (const Stopped&) {
        throw;
      } catch (const std::exception& error) {
        return {fmt::format("{} failed: {}", name_, error.what())};
      }
      if (values.size() != cases.size())
        return {fmt::format("{} returned {} values for {} points", name_, values.size(), cases.size())};
      for (std::size_t i = 0; i < cases.size(); ++i) ledger.add_result(cases[i], values[i], 0);
    }
    return {};
  }

 private:
  std::string name_;
  Function function_;
};

class RowsSubject final : public Subject {
 public:
  using Rows = std::vector<std::pair<std::string, std::string>>;

  RowsSubject(std::string title, Rows rows) : name_(std::move(title)), rows_(std::move(rows)) {}

  [[nodiscard]] std::string name() const override { return name_; }
  [[nodiscard]] bool is_asked() const override { return false; }

  RunOutcome answer(Ledger& ledger, const io::ReadOptions& options, const Stop& stop) const override {
    const PointMaker points(options, double_format);
    const Quantity quantity = parse_quantity(options.quantity);
    std::uint64_t line = 0;
    for (const auto& [x, value] : rows_) {
      stop.check();
      ledger.add_result(points.at(quantity, x), value, ++line);
    }
    return {};
  }

 private:
  std::string name_;
  Rows rows_;
};

}  // namespace

std::shared_ptr<const Subject> function_subject(std::string name, Function function) {
  return std::make_shared<FunctionSubject>(std::move(name), std::move(function));
}

std::shared_ptr<const Subject> rows_subject(std::string name,
                                            std::vector<std::pair<std::string, std::string>> rows) {
  return std::make_shared<RowsSubject>(std::move(name), std::move(rows));
}

}  // namespace paretosum::gate
