#include "crosscheck/crosscheck.hpp"

#include "cli/commands.hpp"
#include "cli/output.hpp"
#include "cli/shared_options.hpp"
#include "report/crosscheck/crosscheck_report.hpp"
#include "system/atomic_file.hpp"

namespace paretosum::cli {
namespace {

class CrosscheckCommand final : public Command {
 public:
  [[nodiscard]] Help help() const override {
    return {"crosscheck", "Compare inversion, convolution and Monte Carlo on one law",
            "paretosum crosscheck --model censored --n 10 --alpha 0.9 --tau 10\n"
            "paretosum crosscheck --model truncated --n 1e5 --alpha 2 --tau 50 --seed 7 --html report.html",
            "It picks points in the body, at knots and in both tails, and exits with status 3 on a "
            "disagreement.\n"
            "Monte Carlo guards the definition of the model, to about three digits."};
  }

  void declare(Options& options) override {
    law_.declare(options);
    add_digits(options, settings_.digits);
    add_inputs(options, inputs_);
    options.add("--samples", "N", "Sums to simulate")
        .count(samples_, 1, 1'000'000'000'000)
        .shows_default("1000000, or fewer for more than 200 terms");
    options.add("--seed", "S", "Seed of the simulation").count(settings_.simulation.seed, 0, UINT64_MAX);
    options.add("--false-alarm", "P", "The most probability with which the simulation fails a right law")
        .real(settings_.simulation.false_alarm);
    add_format(options, format_, {"text", "json"});
    options.add("--html", "FILE", "Also write a self-contained page").text(html_path_);
    work_.declare(options);
  }

  Exit run() override {
    const Law law = law_.law(inputs_);
    complete_settings();
    std::optional<io::AtomicFile> html;
    if (html_path_) html.emplace(*html_path_);

    const crosscheck::Crosscheck result = crosscheck::run_crosscheck(Evaluator(law), settings_);
    if (html_path_ != "-")
      print(format_ == "json" ? report::crosscheck_json(result) : report::crosscheck_text(result));
    flush_output();
    if (html) {
      const report::Page page = report::crosscheck_page(result);
      html->write(page.html());
      html->commit();
      if (!page.plotter_problem().empty()) tell("the page has no plots: " + page.plotter_problem());
    }
    if (result.verdict() == crosscheck::Verdict::agree) return Exit::done;
    tell(report::verdict_sentence(result));
    return Exit::not_certified;
  }

 private:
  void complete_settings() {
    crosscheck::MonteCarloSettings& simulation = settings_.simulation;
    if (simulation.false_alarm <= 0 || simulation.false_alarm >= 1) {
      throw InputError("--false-alarm: '" + shortest_decimal(simulation.false_alarm) +
                       "' is not allowed: give a probability above 0 and below 1");
    }
    if (samples_) {
      simulation.samples = *samples_;
      simulation.most_terms = most_terms_on_request;
    }
    simulation.threads = work_.threads();
    simulation.stop = work_.start();
  }

  /// Some minutes of one core. Past that, even a sample size that was asked for is scaled down.
  static constexpr std::uint64_t most_terms_on_request = 100'000'000'000;

  LawOptions law_;
  crosscheck::Settings settings_;
  Inputs inputs_ = Inputs::exact;
  std::optional<std::uint64_t> samples_;
  std::string format_;
  std::optional<std::string> html_path_;
  WorkOptions work_;
};

}  // namespace

std::unique_ptr<Command> crosscheck_command() { return std::make_unique<CrosscheckCommand>(); }

}  // namespace paretosum::cli
