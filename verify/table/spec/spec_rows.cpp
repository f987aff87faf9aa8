#include "table/spec/spec_rows.hpp"

#include <algorithm>
#include <span>

#include "batch/auto_points.hpp"

namespace paretosum::table {
namespace {

using namespace batch;

/// The part of a law's time that its probes take, roughly.
constexpr double probe_share = 0.5;

bool is_probed(const Grid& grid, const PointRule& rule) {
  return rule.kind != PointRule::Kind::fixed && rule.kind != PointRule::Kind::support &&
         std::ranges::any_of(grid.quantities, takes_amount);
}

/// A job that stands for `count` jobs, one for each point from its index on.
struct JobRun {
  Job next;
  std::uint64_t count;
};

JobSource source_of(std::vector<JobRun>& runs) {
  return [run = runs.begin(), end = runs.end()]() mutable -> std::optional<Job> {
    while (run != end && run->count == 0) ++run;
    if (run == end) return std::nullopt;
    Job job = run->next;
    ++run->next.index;
    --run->count;
    return job;
  };
}

/// One law of a spec, on its way to rows.
class LawPlan {
 public:
  LawPlan(const Grid& grid, const LawCells& cells)
      : grid_(&grid), law_(std::make_shared<const Law>(make_law(cells, grid.inputs))) {
    // Converted once here, unless each row's x must be converted with it.
    const StoredLaw stored = stored_form(cells, grid.inputs);
    text_ = std::make_shared<const LawCells>(stored.inputs == grid.inputs ? stored.cells : cells);
  }

  void add_probes(double share, std::vector<JobRun>& runs) {
    const std::size_t first = runs.size();
    for (const PointRule& rule : grid_->rules) {
      const std::vector<Probe> probes = probes_of(rule);
      probe_counts_.push_back(probes.size());
      // A probe's probability is exact whatever the spec's inputs, so its law is spelled exactly too.
      const auto text = probes.empty() ? nullptr : std::make_shared<const LawCells>(cells_of(*law_));
      for (const Probe& probe : probes) {
        const Number p = probe.probability;
        runs.push_back(
            {{.row = {law_, probe.quantity, p, Inputs::exact, text, to_string(p), rule.place}}, 1});
      }
    }
    const std::span own = std::span(runs).subspan(first);
    for (JobRun& run : own) run.next.share = share * probe_share / static_cast<double>(own.size());
    rows_share_ = own.empty() ? share : share * (1 - probe_share);
  }

  /// Takes the values of its probes from the front of `probed`.
  [[nodiscard]] std::vector<JobRun> rows(std::span<const Number>& probed) const {
    std::vector<std::span<const Number>> own;
    for (const std::size_t count : probe_counts_) {
      own.push_back(probed.first(count));
      probed = probed.subspan(count);
    }
    std::vector<std::shared_ptr<const PointList>> amounts(own.size());
    std::vector<JobRun> runs;
    for (const Quantity quantity : grid_->quantities) {
      if (is_moment(quantity)) {
        runs.push_back({{{law_, quantity, {}, grid_->inputs, text_, {}, grid_->rules.front().place}}, 1});
        continue;
      }
      for (std::size_t i = 0; i < own.size(); ++i) {
        const PointRule& rule = grid_->rules[i];
        if (takes_amount(quantity) && !amounts[i]) amounts[i] = points_of(rule, quantity, own[i]);
        const auto points = takes_amount(quantity) ? amounts[i] : points_of(rule, quantity, {});
        runs.push_back(
            {{{law_, quantity, {}, grid_->inputs, text_, {}, rule.place}, points}, points->size()});
      }
    }
    return runs;
  }

  [[nodiscard]] double rows_share() const { return rows_share_; }

 private:
  [[nodiscard]] std::vector<Probe> probes_of(const PointRule& rule) const {
    if (!is_probed(*grid_, rule)) return {};
    if (rule.kind == PointRule::Kind::automatic) return auto_probes(*law_);
    const Quantity quantity =
        rule.kind == PointRule::Kind::probabilities ? Quantity::quantile : Quantity::isf;
    std::vector<Probe> probes;
    for (std::uint64_t i = 0; i < rule.points->size(); ++i) {
      probes.push_back({quantity, parse_number(rule.points->text(i)).rational()});
    }
    return probes;
  }

  [[nodiscard]] std::shared_ptr<const PointList> points_of(const PointRule& rule, Quantity quantity,
                                                           std::span<const Number> probed) const {
    const Inputs inputs = grid_->inputs;
    std::vector<std::string> texts;
    if (rule.kind == PointRule::Kind::support) {
      return std::make_shared<const PointList>(law_->lower_end(), law_->upper_end().rational(), rule.count,
                                               false, inputs);
    }
    if (rule.kind == PointRule::Kind::automatic) {
      for (const Rational& x : auto_points(*law_, quantity, inputs, probed)) {
        texts.push_back(point_text(x, inputs));
      }
    } else if (rule.kind == PointRule::Kind::fixed || takes_probability(quantity)) {
      return rule.points;
    } else {
      for (const Number& x : probed) texts.push_back(loose_point_text(x, inputs));
    }
    return std::make_shared<const PointList>(std::move(texts));
  }

  const Grid* grid_;
  std::shared_ptr<const Law> law_;
  std::shared_ptr<const LawCells> text_;
  std::vector<std::size_t> probe_counts_;
  double rows_share_ = 0;
};

LawPlan plan_law(const Spec& spec, std::uint64_t index) {
  auto grid = spec.grids.begin();
  for (; index >= grid->laws.size(); ++grid) index -= grid->laws.size();
  return {*grid, grid->laws[index]};
}

std::uint64_t rows_in(const std::vector<JobRun>& runs) {
  std::uint64_t rows = 0;
  for (const JobRun& run : runs) rows += run.count;
  return rows;
}

/// Adds those of a law's rows that are `wanted`, sharing `share` among them.
void add_wanted(std::vector<JobRun> law_runs, Span wanted, double share, std::vector<JobRun>& runs) {
  std::uint64_t first = 0;
  for (JobRun& run : law_runs) {
    const std::uint64_t begin = std::clamp(wanted.begin, first, first + run.count) - first;
    const std::uint64_t end = std::clamp(wanted.end, first, first + run.count) - first;
    first += run.count;
    if (begin == end) continue;
    run.next.index = begin;
    run.next.share = share / static_cast<double>(wanted.size());
    runs.push_back({std::move(run.next), end - begin});
  }
}

}  // namespace

bool needs_probes(const Spec& spec) {
  return std::ranges::any_of(spec.grids, [](const Grid& grid) {
    return std::ranges::any_of(grid.rules, [&](const PointRule& rule) { return is_probed(grid, rule); });
  });
}

void expand_spec(const Spec& spec, const Shard& shard, Calculator& calculator,
                 const std::function<void(const JobSource&)>& take) {
  const std::uint64_t total = spec.law_count;
  const Span laws = shard.laws(total);
  const std::uint64_t stage = std::clamp(64 * calculator.threads(), 256, 4096);
  for (std::uint64_t first = laws.begin; first < laws.end; first += stage) {
    std::vector<LawPlan> plans;
    std::vector<JobRun> runs;
    for (std::uint64_t law = first; law < std::min(first + stage, laws.end); ++law) {
      plans.emplace_back(plan_law(spec, law)).add_probes(1 / static_cast<double>(laws.size()), runs);
    }
    const std::vector<Number> values = calculator.compute_probes(source_of(runs));
    std::span<const Number> probed = values;
    runs.clear();
    for (std::size_t i = 0; i < plans.size(); ++i) {
      std::vector<JobRun> law_runs = plans[i].rows(probed);
      const Span wanted = shard.rows(first + i, total, rows_in(law_runs));
      add_wanted(std::move(law_runs), wanted, plans[i].rows_share(), runs);
    }
    take(source_of(runs));
  }
}

}  // namespace paretosum::table
