#include <fmt/core.h>

#include <algorithm>

#include "batch/row_map.hpp"
#include "cli/commands.hpp"
#include "cli/eval_points.hpp"
#include "cli/output.hpp"
#include "cli/shared_options.hpp"
#include "io/cases/synonyms.hpp"
#include "report/value_rows.hpp"
#include "report/value_text.hpp"
#include "system/paths.hpp"
#include "system/quoting.hpp"

namespace paretosum::cli {
namespace {

class EvalCommand final : public Command {
 public:
  [[nodiscard]] Help help() const override {
    return {
        "eval", "Print proved values at the given points",
        "paretosum eval --model censored --n 10 --alpha 0.9 --tau 10 --quantity cdf 23 50\n"
        "paretosum eval --model truncated --n 10 --alpha 2 --tau 10 --quantity pdf,sf --format table 0:50:5\n"
        "paretosum eval --model unbounded --count poisson --count-mean 18 --alpha 2.5 --quantity VaR 99.5%\n"
        "paretosum eval --model unbounded --n 100 --alpha 2.5 --quantity mean,variance\n"
        "seq 0 100 | paretosum eval --model truncated --n 10 --alpha 0.9 --tau 10 --quantity sf --format "
        "csv -",
        "Numbers are exact: 0.9 is 9/10, and 1/3, 1e-300, 0x1.8p+1, 99.5% and inf are accepted.\n"
        "A range is FROM:TO, FROM:TO:STEP or FROM:TO:xFACTOR, as in 0:10:0.5 and 1:1e6:x10.\n"
        "Text output has a line for each point, with a value for each quantity."};
  }

  void declare(Options& options) override {
    options
        .add("X", "",
             "Points, or probabilities for quantile, isf and tvar, or ranges; - reads points from standard "
             "input. A moment needs none")
        .texts(points_);
    law_.declare(options);
    Option& quantity =
        options.add("--quantity", "Q", quantity_help() + "; or several, between commas").required();
    quantity.repeats = true;
    quantity.parsed([this](const std::string& text) {
      for (const std::string& part : report::split_at(',', text))
        rows_.quantities.push_back(read_quantity(part));
    });
    add_digits(options, request_.digits);
    add_method(options, request_.method);
    add_inputs(options, rows_.inputs);
    add_format(options, format_, {formats.begin(), formats.end()});
    work_.declare(options);
  }

  Exit run() override {
    const bool only_moments = std::all_of(rows_.quantities.begin(), rows_.quantities.end(), is_moment);
    if (points_.empty() && !only_moments)
      throw InputError("X is missing: give points, or probabilities for quantile, isf and tvar");
    if (!points_.empty() && only_moments)
      throw InputError("a moment has no x: leave out " + io::quote(points_.front()));
    if (std::count(points_.begin(), points_.end(), "-") > 0) io::refuse_overwriting({"-"}, {"-"});
    const Law law = law_.law(rows_.inputs);
    request_.stop = work_.start();
    rows_.format = static_cast<report::ValueRows::Format>(std::find(formats.begin(), formats.end(), format_) -
                                                          formats.begin());
    rows_.law = law_.cells;
    rows_.digits = request_.digits;
    report::ValueRows rows(rows_, print);
    EvalPoints points(points_, rows_.inputs, request_.stop);

    bool has_begun = false;
    const auto read = [&]() -> std::optional<Item> {
      const bool is_first = !std::exchange(has_begun, true);
      std::optional<Point> point =
          only_moments ? (is_first ? std::optional(Point{}) : std::nullopt) : points.next();
      if (!point) return std::nullopt;
      return Item{std::move(*point), is_first || !rows.has_line_per_value()};
    };
    batch::EvaluatorCache evaluators(request_.digits);
    batch::map_rows<Item, Line>(
        {.read = read,
         .law = [&law](const Item&) -> const Law& { return law; },
         .work = [&](const Item& item,
                     const Evaluator& evaluator) { return line_for(item, evaluator, rows); },
         .write =
             [&](Item&, Line& line) {
               rows.write(line.text);
               checks_.add(line.checks);
             }},
        evaluators, {static_cast<int>(work_.threads()), batch::window_for_digits(request_.digits)});
    rows.finish();
    checks_.announce();
    return Exit::done;
  }

 private:
  /// In the order of ValueRows::Format.
  static constexpr std::array formats{"text", "csv", "json", "table"};

  /// How many values there are, and how many convolution did not check.
  struct Checks {
    std::size_t values = 0, by_step = 0, by_total = 0;

    void add(const Checks& more) {
      values += more.values;
      by_step += more.by_step;
      by_total += more.by_total;
    }

    void announce() const {
      if (by_step > 0) {
        tell(fmt::format(
            "convolution is too costly here, so the step check was applied instead ({} of {} values)",
            by_step, values));
      }
      if (by_total > 0) {
        tell(
            fmt::format("convolution is too costly here, so inversion ran alone, and passed the total check: "
                        "its cdf and sf add up to 1 ({} of {} values)",
                        by_total, values));
      }
    }
  };
  struct Item {
    Point point;
    bool with_moments;
  };
  struct Line {
    std::string text;
    Checks checks;
  };

  [[nodiscard]] Line line_for(const Item& item, const Evaluator& evaluator,
                              const report::ValueRows& rows) const {
    Line line;
    for (const Quantity quantity : rows_.quantities) {
      if (!item.with_moments && is_moment(quantity)) continue;
      try {
        request_.stop.check();
        const Value value = evaluator.evaluate(quantity, item.point.x, request_);
        const Certificate& certificate = value.enclosure.certificate;
        line.checks.add({1, certificate.step_check ? 1U : 0U,
                         certificate.total_check && !certificate.step_check ? 1U : 0U});
        rows.append(line.text, quantity, item.point.text, value);
      } catch (const NotCertified& error) {
        const std::string where = is_moment(quantity) ? "" : " at " + io::quote(item.point.text);
        throw NotCertified(fmt::format("{}{}: {}", name(quantity), where, error.what()));
      }
    }
    return line;
  }

  std::vector<std::string> points_;
  LawOptions law_;
  report::ValueRows::Settings rows_;
  Request request_;
  std::string format_;
  WorkOptions work_;
  Checks checks_;
};

}  // namespace

std::unique_ptr<Command> eval_command() { return std::make_unique<EvalCommand>(); }

}  // namespace paretosum::cli
