#include "evaluate/methods/methods.hpp"

#include <algorithm>
#include <string>

#include "law/masses.hpp"

namespace paretosum::detail {
namespace {

StandardLaw with_terms(StandardLaw law, std::uint64_t terms) {
  law.count = terms;
  return law;
}

}  // namespace

Methods::Methods(const StandardLaw& law, Interceptor interceptor)
    : law_(law),
      interceptor_(std::move(interceptor)),
      convolution_(law),
      inversion_(law),
      one_fewer_(with_terms(law, std::max<std::uint64_t>(law.count.n() - 1, 1))),
      one_more_(with_terms(law, law.count.n() + 1)) {}

const Guess& Methods::guess() const {
  std::call_once(guessed_, [&] { guess_.emplace(law_); });
  return *guess_;
}

template <typename Engine>
Real Methods::run(const Engine& engine, MethodCall call, const Rational& t, const Stop& stop) const {
  const slong wanted = call.bits;
  try {
    for (int attempt = 0; attempt < 4; ++attempt) {
      stop.check();
      Real ball = engine.enclose(call.primitive, t, call.bits, stop);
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
  const MethodCall call{method, law_.count.n(), query.primitive, query.bits};
  return method == Method::inversion ? run(inversion_, call, query.t, stop)
                                     : run(convolution_, call, query.t, stop);
}

Real Methods::invert(std::uint64_t terms, const Query& query, const Stop& stop) const {
  if (auto known = edge_value(with_terms(law_, terms), query.primitive, query.t, query.bits, stop)) {
    return std::move(*known);
  }
  const Inversion& neighbour = terms < law_.count.n() ? one_fewer_ : one_more_;
  return run(terms == law_.count.n() ? inversion_ : neighbour,
             {Method::inversion, terms, query.primitive, query.bits}, query.t, stop);
}

Methods::Costs Methods::costs(const Query& query, std::uint64_t calls) const {
  // Without a hint, expect as many values again as have been asked for.
  constexpr std::uint64_t plenty = 1'000'000'000;
  const std::uint64_t seen = seen_.fetch_add(1, std::memory_order_relaxed) + 1;
  const std::uint64_t points =
      calls * std::min(plenty, std::max(seen, expected_.load(std::memory_order_relaxed)));
  return {inversion_.cost(query.primitive, query.t, query.bits, points),
          convolution_.cost(query.primitive, query.t, query.bits, points)};
}

}  // namespace paretosum::detail
