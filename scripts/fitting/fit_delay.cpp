// Measures random plans of the delay equation, and fits the planner's constants to them.
// It copies fitted.hpp from standard input to standard output, with the new values.

#include <bit>
#include <ctime>
#include <iomanip>
#include <iostream>
#include <regex>

#include "convolution/delay/plan/bits_lost.hpp"
#include "convolution/delay/plan/planner.hpp"
#include "convolution/delay/table/recursion.hpp"
#include "support/trials.hpp"

namespace paretosum::detail::delay {
namespace {

using Constants = std::array<double, sizeof(Fitted) / sizeof(double)>;
using testing::Draws;

struct Measurement {
  Sizes sizes;
  Plan plan;
  slong bits;
  double seconds, seconds_to_read;
  /// For a fixed count with all its levels.
  std::optional<Place> place;
  double lost;
};

/// One law in four has a random count.
StandardLaw random_law(Draws& draws) {
  StandardLaw law{{static_cast<Model>(draws.integer(0, 2)), draws.log_uniform(0.03, 30), 0}};
  Term& term = law.term;
  if (term.is_bounded()) term.cell_width = draws.log_uniform(1e-2, draws.integer(0, 3) == 0 ? 1e12 : 1e3);
  if (term.model == Model::truncated && draws.integer(0, 1) == 0) term.alpha *= -1;
  if (draws.integer(0, 3) > 0) {
    law.count = floor_of(draws.log_uniform(2, 300)).get_ui();
  } else {
    law.count = StandardCount(Count::poisson(draws.log_uniform(0.1, 100)));
    law.offset = draws.integer(0, 2) / 2;
  }
  return law;
}

/// In the body, in the tails, and beside knots.
Rational random_point(const StandardLaw& law, Draws& draws) {
  const Rational terms = floor_of(law.count.mean(53).estimate() + 0.99);
  const Rational start = law.offset * terms;
  if (!law.term.is_bounded())
    return start + terms * draws.log_uniform(1e-3, draws.integer(0, 1) == 0 ? 10 : 1e12);
  const Rational cells = terms * (draws.integer(0, 1) == 0 ? draws.fraction() : draws.log_uniform(1e-4, 0.5));
  const long kind = draws.integer(0, 5);
  const Rational near = draws.log_uniform(1e-9, 0.5);
  return start + law.term.cell_width * (kind > 1 ? cells : floor_of(cells) + (kind == 0 ? near : 1 - near));
}

double processor_seconds() { return static_cast<double>(std::clock()) / CLOCKS_PER_SEC; }

/// Nothing for a plan that would take too long, or whose ball is too wide to tell what it lost.
std::optional<Measurement> measure(int trial) {
  Draws draws(trial);
  const StandardLaw law = random_law(draws);
  const Rational t = random_point(law, draws);
  const bool has_mean = law.term.is_bounded() || law.term.alpha > 1;
  const auto primitive = static_cast<Primitive>(draws.integer(0, has_mean ? 3 : 2));
  const slong bits = std::array{72, 120, 120, 120, 360, 1024}.at(draws.integer(0, 5));
  const Planner planner(law);
  const Plan plan = planner.local(primitive, t, bits);
  if (!(planner.effort(plan).seconds < (trial % 16 == 0 ? 0.5 : 0.03))) return std::nullopt;

  const double start = processor_seconds();
  const Table table = convolve(law, plan, t, {});
  const double made = processor_seconds();
  constexpr int readings = 20;
  slong reached = 0;
  for (int i = 0; i < readings; ++i) reached = table.at(t, {}).accurate_bits();
  const double read = processor_seconds();
  if (reached < 2) return std::nullopt;

  Measurement result{planner.sizes(plan), plan, bits, made - start, (read - made) / readings, {}, 0};
  if (law.count.is_fixed() && plan.levels == law.count.n()) {
    result.place = place_of(law.term, result.sizes, t);
    result.lost = static_cast<double>(std::max<slong>(0, plan.precision - reached));
  }
  return result;
}

/// How well some constants guess.
struct Score {
  /// Sums of squared logarithms of guessed over measured times.
  double making = 0, reading = 0;
  /// The work that the guesses of lost bits waste, in tables.
  double waste = 0;
  int too_low = 0, with_bits = 0;

  [[nodiscard]] double total() const { return making + reading + waste; }
};

Score score(const std::vector<Measurement>& measurements, const Constants& constants) {
  const auto fitted = std::bit_cast<Fitted>(constants);
  const auto squared_log = [](double ratio) { return std::pow(std::log(ratio), 2); };
  Score sum;
  for (auto [sizes, plan, bits, seconds, seconds_to_read, place, lost] : measurements) {
    sizes.fitted = &fitted;
    sum.making += squared_log(effort_of(sizes, plan).seconds / std::max(seconds, 1e-6));
    sum.reading += squared_log(seconds_per_point(sizes, bits) / std::max(seconds_to_read, 1e-7));
    if (!place) continue;
    plan.precision = bits;
    const double spare = bits_lost(sizes, plan, *place) - lost;
    // Spare bits cost in proportion. Too few cost a second table, and the slope leads the search out of that.
    const double share = spare / (static_cast<double>(bits) + lost);
    constexpr double margin = 4;
    sum.waste += spare >= 0 ? share + 2 * std::max(0.0, 1 - spare / margin) : 2 - 10 * share;
    sum.too_low += spare < 0 ? 1 : 0;
    ++sum.with_bits;
  }
  return sum;
}

/// Changes one constant at a time, by ever smaller factors, for as long as that helps.
Constants fit(const std::vector<Measurement>& measurements, Constants constants) {
  constexpr double least_gain = 0.1;
  double best = score(measurements, constants).total();
  for (const double factor : {1.5, 1.5, 1.2, 1.2, 1.2, 1.07, 1.07, 1.07, 1.03}) {
    for (double& constant : constants) {
      for (const double change : {factor, 1 / factor}) {
        const double before = std::exchange(constant, constant * change);
        const double total = score(measurements, constants).total();
        if (total < best - least_gain) {
          best = total;
          break;
        }
        constant = before;
      }
    }
  }
  return constants;
}

void report(const char* name, const std::vector<Measurement>& measurements, const Constants& constants) {
  const Score sum = score(measurements, constants);
  const auto typical_factor = [&](double squares) {
    return std::exp(std::sqrt(squares / static_cast<double>(measurements.size())));
  };
  std::cerr << std::setprecision(3) << name << ": times are off by a factor of " << typical_factor(sum.making)
            << " to make and " << typical_factor(sum.reading) << " to read; " << sum.too_low << " of "
            << sum.with_bits << " plans have too few bits; the waste is " << sum.waste / sum.with_bits
            << "\n";
}

void run(std::size_t plans) {
  // One plan in four is kept out of the fit, to judge it.
  std::vector<Measurement> fitting;
  std::vector<Measurement> judging;
  for (int trial = 0; fitting.size() + judging.size() < plans; ++trial) {
    if (auto measurement = measure(trial))
      (fitting.size() > 3 * judging.size() ? judging : fitting).push_back(*measurement);
  }
  const auto before = std::bit_cast<Constants>(fitted_constants);
  const Constants after = fit(fitting, before);
  report("old", judging, before);
  report("new", judging, after);

  const std::regex member(R"((  double \w+ = ).*;)");
  std::size_t index = 0;
  for (std::string line; std::getline(std::cin, line);) {
    if (std::smatch match; std::regex_match(line, match, member)) {
      std::cout << match[1] << std::setprecision(3) << after.at(index++) << ";\n";
    } else {
      std::cout << line << "\n";
    }
  }
}

}  // namespace
}  // namespace paretosum::detail::delay

int main(int count, char** arguments) {
  if (count != 2) return 2;
  paretosum::detail::delay::run(std::stoul(arguments[1]));
}
