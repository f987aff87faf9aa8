#include "gate/hunt.hpp"

#include "cli/commands.hpp"
#include "cli/gate_options.hpp"
#include "cli/output.hpp"
#include "gate/match/case_columns.hpp"
#include "report/gate/gate_report.hpp"
#include "system/atomic_file.hpp"
#include "system/paths.hpp"

namespace paretosum::cli {
namespace {

class HuntCommand final : public Command {
 public:
  [[nodiscard]] Help help() const override {
    return {"hunt", "Search for the points where another implementation is worst",
            "paretosum hunt --model censored --n 10 --alpha 0.9 --tau 10 --quantity cdf --run ./mine -o "
            "worst.csv",
            "Writes the worst points as a cases file, ranked by their error over the tolerance of `check`.\n"
            "Exits 0 whatever errors it finds, and 1 if the command crashes, hangs or prints too little."};
  }

  void declare(Options& options) override {
    shared_.declare_subject(options);
    options.add("--budget", "N", "The most points to try").count(settings_.budget, 1, 1'000'000);
    options.add("--seed", "S", "Seed of the search").count(settings_.seed, 0, UINT64_MAX);
    options.add("--worst", "N", "Points to write").count(settings_.worst, 1, 10'000);
    options.add("-o,--output", "FILE", "The cases file").text(output_).shows_default("standard output");
    shared_.declare_tolerance(options);
    shared_.declare_work(options);
  }

  Exit run() override {
    shared_.complete_law();
    settings_.options = shared_.defaults();
    settings_.subject = shared_.command();
    std::vector<std::string> inputs =
        settings_.subject ? settings_.subject->files() : std::vector<std::string>{};
    inputs.push_back(shared_.tolerance_file());
    io::refuse_overwriting({output_}, inputs);
    settings_.work = shared_.start();
    settings_.policy = shared_.policy();
    io::AtomicFile file(output_);

    const gate::Catch found = gate::hunt(settings_);
    tell(report::hunt_text(found, settings_.policy.format));
    if (!found.run.failure.empty()) return Exit::check_failed;
    if (found.worst.empty()) return Exit::not_certified;
    gate::CaseColumns columns;
    columns.add(found.worst.front().where);
    file.write(columns.header());
    for (const gate::Finding& finding : found.worst) file.write(columns.row(finding.where));
    file.commit();
    return found.uncertified > 0 ? Exit::not_certified : Exit::done;
  }

 private:
  gate::HuntSettings settings_;
  GateOptions shared_;
  std::string output_ = "-";
};

}  // namespace

std::unique_ptr<Command> hunt_command() { return std::make_unique<HuntCommand>(); }

}  // namespace paretosum::cli
