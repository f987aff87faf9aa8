#include "table/make/merge.hpp"

#include "cli/commands.hpp"
#include "cli/stopping.hpp"

namespace paretosum::cli {
namespace {

class MergeCommand final : public Command {
 public:
  [[nodiscard]] Help help() const override {
    return {.name = "merge",
            .summary = "Join the shards of a table",
            .examples = "paretosum merge part-* -o whole.csv",
            .details =
                "Each shard needs its manifest beside it. A shard that is missing, doubled, changed or from\n"
                "another table is refused."};
  }

  void declare(Options& options) override {
    options.add("PART", "", "The shards from table --shard, in any order").texts(parts_).required();
    options.add("-o,--output", "OUT", "NAME.csv").text(output_).required();
  }

  Exit run() override {
    table::merge_shards(parts_, output_, watch_for_stop(std::nullopt));
    return Exit::done;
  }

 private:
  std::vector<std::string> parts_;
  std::string output_;
};

}  // namespace

std::unique_ptr<Command> merge_command() { return std::make_unique<MergeCommand>(); }

}  // namespace paretosum::cli
