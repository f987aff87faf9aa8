#include "cli/commands.hpp"
#include "cli/output.hpp"
#include "cli/shared_options.hpp"
#include "table/make/make_table.hpp"

namespace paretosum::cli {
namespace {

class TableCommand final : public Command {
 public:
  [[nodiscard]] Help help() const override {
    return {
        .name = "table",
        .summary = "Write a golden table from a spec or a cases file",
        .examples =
            "paretosum table data/smoke.toml -o smoke.csv\n"
            "paretosum table cases.csv --digits 50\n"
            "paretosum table data/smoke.toml -o smoke.h\n"
            "paretosum table data/edges.toml --shard 2/8 -o part-2.csv",
        .details =
            "A spec is a TOML file such as:\n"
            "  model = [\"censored\", \"truncated\"]\n"
            "  n = [2, 10]\n"
            "  alpha = 0.9\n"
            "  tau = 10\n"
            "  quantities = [\"pdf\", \"sf\"]\n"
            "  points = [\"auto\", 23, { linear = [0, 20], count = 41 }]\n"
            "A cases file has a column for each of the law's parameters, quantity, x and optionally inputs.\n"
            "The law's options and --quantity stand in for any that it lacks.\n"
            "With -o, a manifest is written too, and a run that was stopped resumes."};
  }

  void declare(Options& options) override {
    options.add("SOURCE", "", "SPEC.toml, or a cases file (- for standard input)")
        .text(table_.source)
        .required();
    options.add("-o,--output", "OUT", "NAME.csv, NAME.json or NAME.h")
        .text(table_.output)
        .shows_default("standard output");
    add_digits(options, table_.digits).shows_default("the spec's, or 30");
    add_method(options, table_.method);
    add_inputs(options, table_.inputs).shows_default("the spec's; exact for cases");
    options.add("--shard", "I/N", "Make only part I of N, counted from 1, for merge to join")
        .parsed([this](const std::string& text) { table_.shard = table::parse_shard(text); });
    options.flag("--monte-carlo", "Check each law by simulation, as is the default for a spec with -o",
                 simulate_);
    options.flag("--no-monte-carlo", "Leave that check out", do_not_simulate_);
    law_.declare(options);
    add_quantity(options, quantity_);
    add_read_options(options, table_.reading);
    work_.declare(options);
  }

  Exit run() override {
    if (simulate_ && do_not_simulate_) throw InputError("give --monte-carlo or --no-monte-carlo, not both");
    if (simulate_ || do_not_simulate_) table_.monte_carlo = simulate_;
    io::ReadOptions& reading = table_.reading;
    reading.law = law_.cells;
    reading.tau_is_limit = law_.tau_is_limit;
    if (quantity_) reading.quantity = name(*quantity_);
    const bool says_how_to_read = !reading.columns.empty() || !reading.ignored_columns.empty() ||
                                  !reading.decimal_mark.empty() || !reading.family.empty();
    if (table::is_spec(table_.source) && (law_.any_given() || quantity_ || says_how_to_read)) {
      throw InputError(
          "the options for a law, a quantity or columns are only for a cases file: a spec gives its own");
    }
    table_.threads = static_cast<int>(work_.threads());
    table_.tell = [](const std::string& remark) { tell(remark); };
    table_.stop = work_.start();
    table::make_table(table_);
    return Exit::done;
  }

 private:
  table::TableOptions table_;
  LawOptions law_;
  std::optional<Quantity> quantity_;
  WorkOptions work_;
  bool simulate_ = false, do_not_simulate_ = false;
};

}  // namespace

std::unique_ptr<Command> table_command() { return std::make_unique<TableCommand>(); }

}  // namespace paretosum::cli
