#include "evaluate/methods/methods.hpp"

#include <algorithm>
#include <cmath>
#include <string>

#include "law/masses.hpp"
#include "law/rationals.hpp"

namespace paretosum::detail {
Methods::Methods(StandardLaw law, Interceptor interceptor)
    : law_(std::move(law)), support_(law_), interceptor_(std::move(interceptor)) {}

template <typename Compute>
Real Methods::run(MethodCall call, const Stop& stop, const Compute& compute) const {
  const slong wanted = call.bits;
  try {
    for (int attempt = 0; attempt < 4; ++attempt) {
      stop.check();
      Real ball = compute(call.bits);
      if (interceptor_) interceptor_(call, ball);
      const slong reached = ball.is_finite() ? std::clamp<slong>(ball.accurate_bits(), 0, wanted) : 0;
      if (reached >= std::max<slong>(wanted - 2, 1)) return ball.at(wanted + 16);
      call.bits += wanted - reached + (slong{16} << attempt);
    }
  } catch (const Stopped&) {
    throw;
  } catch (const Disagreement&) {
    throw;
  } catch (const NotCertified& error) {
    throw Refusal(call.method, error.what());
  }
  throw Refusal(call.method, std::string(name(call.method)) + " could not reach an accuracy of " +
                                 std::to_string(wanted) + " bits at this point");
}

Real Methods::enclose(Method method, const Query& query, const Stop& stop) const {
  return run({method, law_.count.most().value_or(0), query.primitive, query.bits}, stop, [&](slong bits) {
    return method == Method::inversion ? inversion_.get(law_).enclose(query.primitive, query.t, bits, stop)
                                       : convolution_.get(law_).enclose(query.primitive, query.t, bits, stop);
  });
}

Real Methods::invert(std::uint64_t terms, const Query& query, const Stop& stop) const {
  const StandardLaw law{law_.term, terms};
  if (auto known = edge_value(law, query.primitive, query.t, query.bits, stop)) return std::move(*known);
  const std::uint64_t n = law_.count.n();
  const Inversion& inversion = (terms == n ? inversion_ : terms < n ? one_fewer_ : one_more_).get(law);
  return run({Method::inversion, terms, query.primitive, query.bits}, stop,
             [&](slong bits) { return inversion.enclose(query.primitive, query.t, bits, stop); });
}

void Methods::check_total(slong bits, const Stop& stop) const {
  if (total_checked_bits_.load() >= bits) return;
  const Rational t = guess().middle();
  const auto tail = [&](Primitive primitive) {
    return run({Method::inversion, law_.count.most().value_or(0), primitive, bits}, stop, [&](slong working) {
      return inversion_.get(law_).enclose_directly(primitive, t, working, stop);
    });
  };
  const Real total = tail(Primitive::cdf) + tail(Primitive::sf);
  if (!total.contains(Real(1, 2_bits))) {
    throw Disagreement("the total check failed: inversion's cdf and sf add up to " +
                       to_string(total, bits * 3 / 10 + 3));
  }
  total_checked_bits_.store(bits);
}

std::shared_ptr<const Methods> Methods::stand_in_up_to(const Rational& t) const {
  // A ladder of bounds lets the points of a curve share their set-up.
  constexpr slong rung = 8;
  constexpr std::size_t most_kept = 4;
  const slong exponent = rung * static_cast<slong>(std::ceil((std::max(0.0, rough_log2(t)) + 1) / rung));
  const std::scoped_lock lock(stand_ins_mutex_);
  if (const auto known = stand_ins_.find(exponent); known != stand_ins_.end()) return known->second;
  if (stand_ins_.size() == most_kept) stand_ins_.clear();
  StandardLaw law = law_;
  law.term = {Model::censored, law_.term.alpha, power_of_two(exponent)};
  const auto made = std::make_shared<Methods>(std::move(law), interceptor_);
  made->is_stand_in_ = true;
  return stand_ins_[exponent] = made;
}

Methods::Costs Methods::costs(const Query& query, std::uint64_t calls) const {
  // Without a hint, expect as many values again as have been asked for.
  constexpr std::uint64_t plenty = 1'000'000'000;
  const std::uint64_t seen = seen_.fetch_add(1, std::memory_order_relaxed) + 1;
  const std::uint64_t points =
      calls * std::min(plenty, std::max(seen, expected_.load(std::memory_order_relaxed)));
  // Convolution's estimates also set its limits, so they are for a core about this much slower than
  // inversion's.
  constexpr double slower_core = 2.5;
  const auto by_convolution = [&](double rival) {
    return convolution_.get(law_).cost(query.primitive, query.t, query.bits, points, slower_core * rival) /
           slower_core;
  };
  // No contour gives a value as quickly as a table that is at hand.
  const double least_inversion = 1e-5 * static_cast<double>(points);
  if (const double at_hand = by_convolution(0); at_hand < least_inversion) return {least_inversion, at_hand};

  const auto by_inversion = [&](const Rational& t) {
    return inversion_.get(law_).cost(query.primitive, t, query.bits, points);
  };
  Costs costs{by_inversion(query.t), 0};
  costs.convolution = by_convolution(costs.inversion);
  // A curve that starts near 0, where few knots make inversion cheap, goes on into the body.
  constexpr std::uint64_t curve = 100;
  if (points >= curve && costs.inversion < costs.convolution && costs.convolution < 8 * costs.inversion) {
    costs.inversion = std::max(costs.inversion, by_inversion(guess().middle()));
  }
  return costs;
}

}  // namespace paretosum::detail
