#include "crosscheck/atoms.hpp"

#include <algorithm>

#include "crosscheck/binomial.hpp"
#include "paretosum/describe.hpp"

namespace paretosum::crosscheck {

bool has_atoms(const Law& law) { return law.model() == Model::censored || law.has_atom_at(law.lower_end()); }

AtomTest test_atoms(const Law& law, const Sample& sample, const Tally& tally, double bias,
                    double false_alarm) {
  constexpr std::uint64_t heaviest = 100;
  const Request request{.digits = 17, .stop = sample.stop};
  const bool starts_with_atom = law.has_atom_at(law.lower_end());
  std::map<Rational, std::uint64_t> counts = tally.at_atom;
  if (starts_with_atom) {
    for (const Atom& atom : describe(law, {.digits = 1, .stop = sample.stop}, heaviest).atoms)
      counts.try_emplace(atom.position.enclosure.exact.value().rational());
  } else {
    counts.try_emplace(law.upper_end().rational());
  }
  AtomTest shown{.expected = -1};
  for (const auto& [x, count] : counts) {
    // The shares 1 / ((j + 1)(j + 2)) add up to 1, so the atoms that are tested may depend on the sample.
    const bool has_many = starts_with_atom && law.model() == Model::censored;
    const double j = has_many ? nearest_double(Rational(abs(x) / law.largest_term().rational())) : 0;
    const double level = false_alarm / 2 / (has_many ? (j + 1) * (j + 2) : 1);
    const double mass = mass_at(law, x, request).binary64;
    const bool too_many = binomial_upper_tail(count, sample.size, std::min(1.0, mass + bias)) <= level;
    const bool too_few = binomial_lower_tail(count, sample.size, std::max(0.0, mass - bias)) <= level;
    AtomTest test{x, count, mass * static_cast<double>(sample.size), !too_many && !too_few,
                  starts_with_atom ? counts.size() : 0};
    if (!test.passed) return test;
    if (test.expected > shown.expected) shown = test;
  }
  return shown;
}

}  // namespace paretosum::crosscheck
