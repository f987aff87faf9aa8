#include "gate/hunt.hpp"

#include <map>
#include <random>
#include <set>

#include "batch/auto_points.hpp"
#include "batch/decimal.hpp"
#include "gate/subject/points.hpp"
#include "gate/summary/leaders.hpp"

namespace paretosum::gate {
namespace {

constexpr std::uint64_t hunting_rounds = 10;
constexpr std::uint64_t smallest_round = 20;
constexpr std::size_t leads_per_region = 4;
constexpr int attempts_per_point = 20;

class Hunt {
 public:
  explicit Hunt(const HuntSettings& settings)
      : settings_(settings),
        points_(settings.options, settings.policy.format),
        quantity_(parse_quantity(settings.options.quantity)),
        landmarks_(points_.automatic(quantity_, evaluators_, settings.work)),
        engine_(settings.seed) {}

  Catch run() {
    const std::uint64_t round_size = std::max(smallest_round, settings_.budget / hunting_rounds);
    add_landmarks();
    for (std::uint64_t size = 2 * round_size; tried_.size() < settings_.budget || !round_.empty();
         size = round_size) {
      add_random_points(std::min(size, settings_.budget - tried_.size()));
      if (round_.empty() || !ask()) break;
    }
    for (Finding& finding : catch_.worst) add_true_value(finding, evaluators_, settings_.work);
    return std::move(catch_);
  }

 private:
  // The standard's distributions differ between libraries, and its engines do not.
  std::uint64_t below(std::uint64_t count) { return engine_() % count; }
  double uniform() { return std::ldexp(static_cast<double>(engine_() >> 11U), -53); }
  /// In (0, 1), spread over `octaves`.
  double log_uniform(long octaves) {
    const int octave = static_cast<int>(below(octaves));
    return std::ldexp(1 + uniform(), -1 - octave);
  }
  double either_sign(double size) { return below(2) == 0 ? size : -size; }

  bool propose(double candidate) {
    const std::optional<double> x = points_.held(candidate);
    if (!x || (batch::takes_probability(quantity_) && (*x < 0 || *x > 1))) return false;
    if (!tried_.insert(*x).second) return false;
    round_.push_back(*x);
    return true;
  }

  /// The `auto` points, or a sample of them that leaves half of the budget.
  void add_landmarks() {
    std::vector<double> left = landmarks_;
    while (!left.empty() && 2 * round_.size() < settings_.budget) {
      std::swap(left[below(left.size())], left.back());
      propose(left.back());
      left.pop_back();
    }
  }

  void add_random_points(std::uint64_t count) {
    for (std::uint64_t attempts = count * attempts_per_point; count > 0 && attempts > 0; --attempts) {
      const double x = leads_.empty() || below(3) == 0 ? explore() : follow_lead();
      const bool needs_respelling = std::isfinite(x) && !settings_.policy.format.is_single();
      if (propose(needs_respelling ? batch::portable_double(Number::from_double(x)) : x)) --count;
    }
  }

  /// Between two landmarks: anywhere, or close to one of them.
  double explore() {
    std::size_t from = below(landmarks_.size());
    std::size_t to = std::min(from + 1, landmarks_.size() - 1);
    if (below(2) == 0) std::swap(from, to);
    const double share = below(4) == 0 ? log_uniform(settings_.policy.format.precision) : uniform();
    return landmarks_[from] + share * (landmarks_[to] - landmarks_[from]);
  }

  /// Near one of the worst points so far: of all, or of a region, so that one bad spot cannot hide another.
  double follow_lead() {
    const std::vector<Finding>& leads =
        below(2) == 0 ? catch_.worst
                      : std::next(leads_.begin(), static_cast<long>(below(leads_.size())))->second;
    const double x = leads[below(std::min(leads.size(), leads_per_region))].x_estimate;
    const double distance = log_uniform(below(4) == 0 ? settings_.policy.format.precision : 12);
    return x + either_sign(distance * reach_at(x));
  }

  /// A distance on the scale of the landmarks around `x`.
  double reach_at(double x) {
    const auto above = std::upper_bound(landmarks_.begin(), landmarks_.end(), x) - landmarks_.begin();
    const long spread = 1 + static_cast<long>(below(3));
    const long last = static_cast<long>(landmarks_.size()) - 1;
    return landmarks_[std::min(above + spread - 1, last)] - landmarks_[std::max(above - spread, 0L)];
  }

  bool ask() {
    Ledger ledger(settings_.policy);
    for (const double x : std::exchange(round_, {})) ledger.add_wanted(points_.at(quantity_, x));
    catch_.run = settings_.subject->answer(ledger, settings_.options, settings_.work.stop);
    ++catch_.runs;
    if (!catch_.run.failure.empty()) return false;
    judge_all(ledger, evaluators_, settings_.policy, settings_.work, settings_.subject->source(),
              [this](const Finding& finding) { take(finding); });
    return catch_.run.failure.empty();
  }

  void take(const Finding& finding) {
    ++catch_.tried;
    if (finding.status == Status::uncertified) {
      ++catch_.uncertified;
    } else if (!finding.region) {
      catch_.run.failure = "the command printed no single value for x = " + finding.where.x_text;
    } else {
      catch_.failed += finding.status == Status::fail ? 1 : 0;
      offer(catch_.worst, finding, settings_.worst, is_worse);
      offer(leads_[*finding.region], finding, leads_per_region, is_worse);
    }
  }

  const HuntSettings& settings_;
  batch::EvaluatorCache evaluators_;
  PointMaker points_;
  Quantity quantity_;
  std::vector<double> landmarks_;
  std::mt19937_64 engine_;
  std::set<double> tried_;
  std::vector<double> round_;
  std::map<Region, std::vector<Finding>> leads_;
  Catch catch_;
};

}  // namespace

Catch hunt(const HuntSettings& settings) {
  io::validate(settings.options);
  if (settings.options.quantity.empty()) throw InputError("--quantity is missing: give one, such as cdf");
  if (!settings.subject || !settings.subject->is_asked())
    throw InputError("--run is missing: give the command to test");
  if (is_moment(parse_quantity(settings.options.quantity)))
    throw InputError("--quantity " + settings.options.quantity +
                     " takes no x, so there is nothing to hunt; use check");
  return Hunt(settings).run();
}

}  // namespace paretosum::gate
