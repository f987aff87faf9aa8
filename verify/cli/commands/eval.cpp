#include <fmt/core.h>

#include <nlohmann/json.hpp>
#include <sstream>

#include "batch/row_map.hpp"
#include "cli/commands.hpp"
#include "cli/output.hpp"
#include "cli/shared_options.hpp"
#include "io/cases/law_writing.hpp"
#include "io/text/source.hpp"
#include "io/text/writing.hpp"
#include "report/value_text.hpp"
#include "table/format/golden_row.hpp"

namespace paretosum::cli {
namespace {

/// The enclosure is written with so many digits more than the value.
constexpr int extra_enclosure_digits = 10;

/// `-` stands for the words of standard input.
std::vector<std::string> with_standard_input(const std::vector<std::string>& arguments, const Stop& stop) {
  std::vector<std::string> words;
  for (const std::string& argument : arguments) {
    if (argument == "-") {
      std::istringstream input(io::read_text_file("-", io::usual_text_limit, stop));
      for (std::string word; input >> word;) words.push_back(word);
    } else {
      words.push_back(argument);
    }
  }
  if (words.empty()) throw InputError("standard input holds no points");
  return words;
}

Number parse_point(const std::string& text, Inputs inputs) {
  try {
    return parse_input(text, inputs);
  } catch (const PastLimit& error) {
    throw PastLimit(std::string("X: ") + error.what());
  } catch (const InputError& error) {
    throw InputError(std::string("X: ") + error.what());
  }
}

/// `"model": "censored", "n": 10, ` and so on.
std::string json_members(const LawCells& law) {
  std::string members;
  const nlohmann::ordered_json json = io::law_json_with_number(law);
  for (const auto& item : json.items())
    members += fmt::format("\"{}\": {}, ", item.key(), item.value().dump());
  return members;
}

std::string eval_json_row(const std::string& law, const io::Case& row, const Value& value, int digits) {
  std::string methods;
  for (const std::string_view method : report::method_names(value.enclosure.certificate)) {
    methods += fmt::format("{}\"{}\"", methods.empty() ? "" : ", ", method);
  }
  return fmt::format(
      R"(  {{{}"quantity": "{}", "x": {}, )"
      R"("inputs": "{}", "value": "{}", "binary64": "{}", "lower": "{}", "upper": "{}", "methods": [{}]}})",
      law, name(row.quantity), io::json_string(row.x_text), name(row.inputs), value.decimal,
      shortest_decimal(value.binary64), lower_text(value.enclosure, digits + extra_enclosure_digits),
      upper_text(value.enclosure, digits + extra_enclosure_digits), methods);
}

class EvalCommand final : public Command {
 public:
  [[nodiscard]] Help help() const override {
    return {"eval", "Print proved values of one quantity at the given points",
            "paretosum eval --model censored --n 10 --alpha 0.9 --tau 10 --quantity cdf 23 50\n"
            "paretosum eval --model unbounded --n 1e6 --alpha 2.5 --quantity quantile --digits 12 0.995\n"
            "seq 0 100 | paretosum eval --model truncated --n 10 --alpha 0.9 --tau 10 --quantity sf --format "
            "csv -",
            "Numbers are exact: 0.9 is 9/10, and 1/3, 1e-300, 0x1.8p+1 and inf are accepted.\n"
            "Text output has one value a line, in the order of the points."};
  }

  void declare(Options& options) override {
    options
        .add("X", "", "Points, or probabilities for quantile, isf and tvar; - reads them from standard input")
        .texts(points_)
        .required();
    law_.declare(options);
    add_quantity(options, quantity_).required();
    add_digits(options, request_.digits);
    add_method(options, request_.method);
    add_inputs(options, inputs_);
    add_format(options, format_, {"text", "csv", "json"});
    work_.declare(options);
  }

  Exit run() override {
    const auto law = std::make_shared<const Law>(law_.law(inputs_));
    law_members_ = json_members(stored_form(law_.cells, inputs_).cells);
    request_.stop = work_.start();
    std::vector<io::Case> cases = read_cases(law);
    std::size_t next = 0;
    table::RowSteps<io::Case, Line> steps;
    steps.read = [&]() -> std::optional<io::Case> {
      if (next == cases.size()) return std::nullopt;
      return std::move(cases[next++]);
    };
    steps.law = [](const io::Case& row) -> const Law& { return *row.law; };
    steps.work = [this](const io::Case& row, const Evaluator& evaluator) { return line_for(row, evaluator); };
    steps.write = [this](io::Case&, Line& line) { write(line); };
    table::EvaluatorCache evaluators(request_.digits);
    const auto threads = static_cast<int>(std::min<std::size_t>(work_.threads(), cases.size()));
    table::map_rows(steps, evaluators, {threads, table::window_for_digits(request_.digits)});
    finish();
    return Exit::done;
  }

 private:
  struct Line {
    std::string text;
    bool step_checked = false;
  };

  /// All are read first, so that a mistyped point is refused before any work.
  [[nodiscard]] std::vector<io::Case> read_cases(const std::shared_ptr<const Law>& law) const {
    const auto or_else = [](const std::string& text, const char* usual) {
      return text.empty() ? usual : text;
    };
    const auto cells = std::make_shared<const io::LawCells>(
        io::LawCells{law_.model, law_.n, law_.alpha, or_else(law_.beta, "1"), or_else(law_.mu, "0"),
                     or_else(law_.tau, "inf")});
    std::vector<std::string> points = with_standard_input(points_, request_.stop);
    std::vector<io::Case> cases;
    cases.reserve(points.size());
    for (std::string& text : points) {
      cases.push_back({law, quantity_.value(), parse_point(text, inputs_), inputs_, cells, std::move(text)});
    }
    return cases;
  }

  [[nodiscard]] Value value_at(const io::Case& row, const Evaluator& evaluator) const {
    try {
      request_.stop.check();
      return evaluator.evaluate(row.quantity, row.x, request_);
    } catch (const NotCertified& error) {
      throw NotCertified(
          fmt::format("{} at {}: {}", name(row.quantity), io::quote(row.x_text), error.what()));
    }
  }

  [[nodiscard]] Line line_for(const io::Case& row, const Evaluator& evaluator) const {
    const Value value = value_at(row, evaluator);
    Line line{"", value.enclosure.certificate.step_check};
    if (format_ == "csv") {
      table::append_golden_row(line.text, row, value);
    } else if (format_ == "json") {
      line.text = eval_json_row(law_members_, row, value, request_.digits);
    } else {
      line.text = value.decimal + "\n";
    }
    return line;
  }

  void write(const Line& line) {
    if (format_ == "json") {
      json_ += (written_ == 0 ? "[\n" : ",\n") + line.text;  // held back: half a document is of no use
    } else {
      if (format_ == "csv" && written_ == 0) print(table::golden_header);
      print(line.text);
    }
    ++written_;
    if (line.step_checked) ++step_checked_;
  }

  void finish() const {
    if (format_ == "json") print(json_ + "\n]\n");
    if (step_checked_ == 0) return;
    flush_output();
    tell(
        fmt::format("convolution is too costly here, so the step check was applied instead ({} of {} values)",
                    step_checked_, written_));
  }

  std::vector<std::string> points_;
  LawOptions law_;
  std::optional<Quantity> quantity_;
  Request request_;
  Inputs inputs_ = Inputs::exact;
  std::string format_;
  WorkOptions work_;

  std::string json_, law_members_;
  std::size_t written_ = 0, step_checked_ = 0;
};

}  // namespace

std::unique_ptr<Command> eval_command() { return std::make_unique<EvalCommand>(); }

}  // namespace paretosum::cli
