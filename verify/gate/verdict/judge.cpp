#include "gate/verdict/judge.hpp"

#include <fmt/core.h>

#include "batch/row_map.hpp"
#include "gate/verdict/compare.hpp"
#include "gate/verdict/oracle.hpp"
#include "paretosum/limits.hpp"

namespace paretosum::gate {
namespace {

/// A long result is mostly wrong long before its end, so its length alone asks for no more than these.
constexpr long most_first_bits = 256;
constexpr long least_final_bits = 1536;
constexpr std::size_t rows_read_ahead = 16'384;

bool is_unmeasurable(Fault fault) { return fault == Fault::nan || fault == Fault::wrong_infinity; }
bool is_beyond_limits(Fault fault) { return fault != Fault::none && fault != Fault::tolerance; }

Status status_of(Decision decision) {
  if (decision == Decision::undecided) return Status::undecided;
  return decision == Decision::pass ? Status::pass : Status::fail;
}

/// The excess without the noise of the enclosure's width, so that rows rank alike whichever method ran.
Magnitude steadied(const Comparison& comparison) {
  constexpr double steps_per_decade = 1 << 20;
  const bool is_negligible = comparison.decision == Decision::pass && comparison.excess < Magnitude{-9};
  return is_negligible ? Magnitude{}
                       : Magnitude{std::round(comparison.excess.log10 * steps_per_decade) / steps_per_decade};
}

struct Measure : Comparison {
  Truth truth;
  bool is_from_left = false;
};

/// Judges one result that is neither missing nor in conflict.
class Trial {
 public:
  Trial(const Entry& entry, const Oracle& oracle, const Policy& policy, Finding& finding)
      : entry_(entry),
        oracle_(oracle),
        policy_(policy),
        finding_(finding),
        quantity_(entry.where.quantity),
        x_(entry.where.x),
        result_(entry.value, policy.format, policy.as_written) {}

  void run() {
    // Rounded up, so that rows of about one length share the law's set-up.
    const long length = result_.machine ? 0 : (result_.written.digits() * 10L / 3 + 48) / 32 * 32;
    const long own_bits = std::clamp(length, usual_bits, limits::bits);
    const long final_bits = std::min(std::max(least_final_bits, 2 * own_bits), limits::bits);
    const bool computes = entry_.table_value.empty();
    bits_ = computes ? std::min(own_bits, most_first_bits) : own_bits;
    Truth truth = reference();
    locate(truth);
    decide(truth);
    while (computes && (finding_.status == Status::undecided
                            ? bits_ < final_bits
                            : finding_.errors.are_loose && bits_ < std::min(own_bits, least_final_bits))) {
      bits_ = std::min(2 * bits_, final_bits);
      decide(oracle_.sharpest_truth(quantity_, x_, bits_));
    }
    finding_.digits_to_show =
        std::clamp(std::min(finding_.digits + 3, static_cast<int>(bits_ * 3 / 10)), 20, limits::digits);
    if (finding_.status != Status::undecided) return;
    finding_.detail = entry_.table_value.empty()
                          ? fmt::format("the error equals its limit as far as {} bits can tell", bits_)
                          : "the table has too few digits for the tolerance";
  }

 private:
  [[nodiscard]] Truth reference() const {
    if (entry_.table_value.empty()) return oracle_.truth(quantity_, x_, bits_);
    Truth truth = Truth::of_cells(entry_.table_value, entry_.table_binary64, comparing_precision(bits_));
    narrow_near_one(truth, *entry_.where.law, quantity_, x_);
    return truth;
  }

  void locate(const Truth& truth) {
    finding_.x_estimate = nearest_double(x_);
    finding_.truth_estimate = truth.estimate();
    if (result_.written.is_finite()) {
      finding_.value_estimate = result_.machine ? *result_.machine : result_.value(64).estimate();
    } else if (result_.written.is_infinite()) {
      finding_.value_estimate = result_.written.sign() * HUGE_VAL;
    } else {
      finding_.value_estimate = std::numeric_limits<double>::quiet_NaN();
    }
    finding_.digits = result_.written.digits();
    finding_.last_place = result_.written.last_place();
    finding_.region = region_of(*entry_.where.law, quantity_, x_, finding_.truth_estimate,
                                [this] { return oracle_.truth(Quantity::cdf, x_).estimate(); });
    const Tolerance stated = policy_.stated(quantity_, *finding_.region);
    limit_is_default_ = !stated.has_limits();
    tolerance_ = policy_.completed(stated);
  }

  [[nodiscard]] bool is_nan_for_divergence(const Reading& reading, const Truth& truth) const {
    return is_moment(quantity_) && truth.infinite != 0 && reading.written.is_nan();
  }

  [[nodiscard]] Comparison weigh(const Reading& reading, const Truth& truth) const {
    if (is_nan_for_divergence(reading, truth) && policy_.nan_may_diverge) return {};
    const Comparison plain = compare(reading, truth, tolerance_, policy_);
    if (plain.decision == Decision::pass || is_beyond_limits(plain.fault) || !tolerance_.condition)
      return plain;
    const Rational step = *tolerance_.condition >> (policy_.format.precision - 1);
    return compare(reading, truth, tolerance_, policy_, oracle_.sensitivity(quantity_, x_, step, bits_));
  }

  /// Where the pdf jumps, a result is measured against whichever limit suits it better.
  [[nodiscard]] Measure measure(const Reading& reading, const Truth& truth) const {
    const Comparison right = weigh(reading, truth);
    // A result that is all but exact has no use for the other side of a jump.
    const bool may_be_left = right.decision != Decision::pass || Magnitude{0} < right.errors.ulps;
    if (auto limit = may_be_left ? oracle_.left_limit(quantity_, x_, bits_) : std::nullopt) {
      const Comparison left = weigh(reading, *limit);
      if (left.decision != right.decision ? left.decision < right.decision
                                          : left.errors.absolute < right.errors.absolute)
        return {left, std::move(*limit), true};
    }
    return {right, truth};
  }

  void decide(const Truth& truth) {
    const Measure now = measure(result_, truth);
    finding_.is_from_left = now.is_from_left;
    finding_.detail = now.is_from_left ? "measured against the limit from the left" : "";
    if (truth.undefined) finding_.detail = "this moment does not exist, so NaN and infinity pass";
    if (is_nan_for_divergence(result_, truth))
      finding_.detail = "this moment is infinite; NaN passes only with --as for a family of SciPy";
    finding_.status = status_of(now.decision);
    finding_.fault = now.fault;
    finding_.errors = now.errors;
    finding_.is_noise = now.is_noise;
    finding_.allowed = now.allowed;
    finding_.excess = steadied(now);
    if (!entry_.recorded.empty()) consult_baseline(now, truth);
  }

  /// Whether a result that differs from the recorded one is no worse.
  [[nodiscard]] Decision holds_up(const Measure& now, const Reading& recorded, const Measure& then) const {
    const Truth& truth = now.truth;
    const Fault before = then.fault;
    if (now.fault != before && is_beyond_limits(now.fault)) return Decision::fail;
    if (now.fault != before && is_beyond_limits(before) && now.decision != Decision::pass) {
      // The old fault is mended only by a value that is roughly right.
      const Decision mended = compare(result_, truth, {.rtol = Rational(1, 2)}, policy_).decision;
      if (mended != Decision::pass) return mended;
    }
    if (now.fault == Fault::wrong_infinity) {
      // No error is finite, so only a finite stand-in for an infinite value can change and be no worse.
      if (!result_.written.is_finite() || !recorded.written.is_finite()) return Decision::fail;
      const Real least = recorded.value(bits_) * truth.infinite / Real(policy_.factor(), bits_);
      return certainly_less(result_.value(bits_) * truth.infinite, least) ? Decision::fail : Decision::pass;
    }
    return is_unmeasurable(before) ? Decision::pass
                                   : compare_with_recorded(result_, truth, recorded, then.truth, policy_);
  }

  /// docs/reference/gate.md, "Baselines".
  void consult_baseline(const Measure& now, const Truth& truth) {
    const Reading recorded(entry_.recorded, policy_.format, policy_.as_written);
    const bool unchanged = result_.same_as(recorded);
    const Measure before = unchanged ? now : measure(recorded, truth);
    const Decision held = unchanged ? Decision::pass : holds_up(now, recorded, before);
    if (held == Decision::fail) {
      finding_.status = Status::fail;
      if (!is_beyond_limits(now.fault)) {
        finding_.fault = Fault::regression;
        const double was = is_beyond_limits(before.fault) ? -HUGE_VAL : before.errors.ulps.log10;
        finding_.excess = {now.errors.ulps.log10 - std::max(was, std::log10(0.5))};
      }
      finding_.detail =
          is_beyond_limits(before.fault) && now.fault != before.fault
              ? fmt::format("a regression: the baseline has {}, which is another fault", entry_.recorded)
              : fmt::format("the baseline has {}, off by {} ulps", entry_.recorded,
                            to_string(before.errors.ulps));
    } else if (now.decision == Decision::fail && (before.decision == Decision::fail || limit_is_default_)) {
      finding_.status = held == Decision::pass ? Status::known : Status::undecided;
    } else if (now.decision == Decision::pass) {
      finding_.status = status_of(held);
      finding_.repaired = before.decision == Decision::fail;
    }
  }

  const Entry& entry_;
  const Oracle& oracle_;
  const Policy& policy_;
  Finding& finding_;
  Quantity quantity_;
  const Number& x_;
  Reading result_;
  Tolerance tolerance_;
  bool limit_is_default_ = false;
  long bits_ = 0;
};

Finding unmeasured(const Entry& entry, Status status, Fault fault, std::string detail) {
  Finding finding{entry.where, entry.series, entry.line, entry.value, entry.table_value, status, fault};
  finding.detail = std::move(detail);
  finding.is_recorded = !entry.recorded.empty();
  if (status == Status::fail) finding.excess = Magnitude::infinite();
  return finding;
}

Finding judge(const Entry& entry, const Evaluator& evaluator, const Policy& policy, const Work& work) {
  work.stop.check();
  if (entry.value.empty()) return unmeasured(entry, Status::fail, Fault::missing, "");
  if (!entry.other_value.empty()) {
    return unmeasured(entry, Status::fail, Fault::conflict,
                      fmt::format("line {} has {}", entry.other_line, entry.other_value));
  }
  Finding finding = unmeasured(entry, Status::pass, Fault::none, "");
  const Oracle oracle{evaluator, work.method, work.stop};
  try {
    Trial(entry, oracle, policy, finding).run();
  } catch (const Stopped&) {
    throw;
  } catch (const NotCertified& error) {
    return unmeasured(entry, Status::uncertified, Fault::none, error.what());
  } catch (const PastLimit& error) {
    return unmeasured(entry, Status::uncertified, Fault::none, error.what());
  }
  return finding;
}

}  // namespace

void judge_all(Ledger& ledger, batch::EvaluatorCache& evaluators, const Policy& policy, const Work& work,
               const std::string& source, const std::function<void(Finding&)>& take) {
  batch::RowSteps<Entry, Finding> steps;
  std::mutex telling;
  std::uint64_t done = 0;
  const std::uint64_t total = ledger.counts().wanted > 0 ? ledger.counts().wanted : ledger.counts().results;
  steps.read = [&] { return ledger.next(); };
  steps.law = [](const Entry& entry) -> const Law& { return *entry.where.law; };
  steps.work = [&](const Entry& entry, const Evaluator& evaluator) {
    try {
      Finding finding = judge(entry, evaluator, policy, work);
      const std::lock_guard lock(telling);
      if (work.progress && done < total) work.progress(++done, total);
      return finding;
    } catch (const InputError& error) {
      throw InputError(fmt::format("{}, line {} ({}): {}", source, entry.line,
                                   case_row(entry.where, entry.where.law_text->format()), error.what()));
    }
  };
  steps.write = [&](Entry& /*entry*/, Finding& finding) { take(finding); };
  batch::map_rows(steps, evaluators, {work.threads, rows_read_ahead});
}

void add_true_value(Finding& finding, batch::EvaluatorCache& evaluators, const Work& work) {
  if (!finding.region || !finding.truth.empty()) return;
  try {
    const Request request{finding.digits_to_show, work.method, false, work.stop};
    const io::Case& where = finding.where;
    finding.truth = evaluators.get(*where.law).evaluate(where.quantity, where.x, request).decimal;
  } catch (const NotCertified&) {
    finding.truth.clear();  // The verdict stands without it.
  }
}

}  // namespace paretosum::gate
