#pragma once

#include <list>
#include <memory>
#include <mutex>
#include <optional>

#include "convolution/lattice/table.hpp"

namespace paretosum::detail {

/// Convolution by repeated squaring on lattices: docs/proofs/lattice.md. It keeps the last few lattices, and
/// is safe to share between threads.
class Lattices {
 public:
  explicit Lattices(StandardLaw law) : law_(std::move(law)) {}

  /// A ball with a relative accuracy of `bits`. Throws NotCertified where that would take much more than
  /// `most_seconds`, by estimates that do not depend on the machine.
  [[nodiscard]] Real enclose(Primitive primitive, const Rational& t, slong bits, double most_seconds,
                             const Stop& stop = {}) const;

  /// That ball, if a lattice at hand gives it.
  [[nodiscard]] std::optional<Real> find(Primitive primitive, const Rational& t, slong bits,
                                         const Stop& stop) const;

  struct Cost {
    double to_make = lattice::infinity, to_read = 0;
  };
  /// Seconds, which are infinite where there is no plan or it needs too much memory. It takes a few
  /// milliseconds, and does not depend on the lattices at hand.
  [[nodiscard]] Cost cost(Primitive primitive, const Rational& t, slong bits) const;
  /// The seconds to read a lattice at hand, if one may serve.
  [[nodiscard]] std::optional<double> cost_at_hand(Primitive primitive, const Rational& t, slong bits) const;

 private:
  struct Entry {
    std::shared_ptr<const lattice::Table> table;
    slong bits;
  };

  [[nodiscard]] std::vector<Entry> candidates(Primitive primitive, const Rational& t, slong bits) const;
  void keep(Entry entry) const;

  StandardLaw law_;
  mutable std::mutex mutex_;
  /// The last used is first.
  mutable std::list<Entry> entries_;
};

}  // namespace paretosum::detail
