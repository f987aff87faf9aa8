#include "table/audit/audit.hpp"

#include <algorithm>

#include "cli/commands.hpp"
#include "cli/output.hpp"
#include "cli/shared_options.hpp"

namespace paretosum::cli {
namespace {

class AuditCommand final : public Command {
 public:
  [[nodiscard]] Help help() const override {
    return {.name = "audit",
            .summary = "Check golden tables against their manifests, and recompute their rows",
            .examples =
                "paretosum audit data/*.csv\n"
                "paretosum audit data/edges.csv --sample 100 --seed 7 --method both",
            .details = "Without a manifest, each row is recomputed at the digits that it shows."};
  }

  void declare(Options& options) override {
    options.add("TABLE", "", "Golden tables, in CSV or JSON").texts(tables_).required();
    add_method(options, audit_.method);
    options.add("--sample", "N", "Recompute only N rows of each table, drawn at random")
        .count(audit_.sample, 1, UINT64_MAX);
    options.add("--seed", "S", "Seed of the sample").count(audit_.seed, 0, UINT64_MAX);
    add_read_options(options, audit_.reading);
    work_.declare(options);
  }

  Exit run() override {
    audit_.threads = static_cast<int>(work_.threads());
    audit_.report = [](const std::string& line) {
      print(line + "\n");
      flush_output();
    };
    audit_.tell = [](const std::string& remark) { tell(remark); };
    audit_.stop = work_.start();
    auto worst = table::AuditVerdict::passed;
    for (const std::string& path : tables_) worst = std::max(worst, table::audit_table(path, audit_));
    if (worst == table::AuditVerdict::uncertified) return Exit::not_certified;
    return worst == table::AuditVerdict::passed ? Exit::done : Exit::check_failed;
  }

 private:
  std::vector<std::string> tables_;
  table::AuditOptions audit_;
  WorkOptions work_;
};

}  // namespace

std::unique_ptr<Command> audit_command() { return std::make_unique<AuditCommand>(); }

}  // namespace paretosum::cli
