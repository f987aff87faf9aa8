#pragma once

#include <map>
#include <vector>

#include "convolution/lattice/piece.hpp"
#include "convolution/lattice/work.hpp"

/// A density as point masses that the band's waves cannot tell from it: "Quadrature" in
/// docs/proofs/lattice.md.
namespace paretosum::detail::lattice {

/// Cell j holds the z within half a step of centre + j step.
struct Cells {
  Rational centre{}, step{};
  Real band{};
  /// The order for a whole cell, where it is enough.
  slong usual_order = 0;

  [[nodiscard]] Integer index_of(const Rational& z) const;
  [[nodiscard]] Rational start_of(const Integer& index) const;
};

struct Panel {
  Rational from{}, to{};
  /// The number of Gauss points. At 0 the mass is lumped at `from`.
  slong order = 0;
};

struct Mesh {
  /// From left to right, each within one cell. What lies between them is negligible.
  std::vector<Panel> panels{};
  Real error{};
};

/// A mass, and its place in a panel that runs from -1 to 1.
struct PointMass {
  Real place{}, mass{};
};

class Quadrature {
 public:
  /// `bits` is about the relative accuracy that will be asked for.
  Quadrature(slong bits, Work& work) : bits_(bits), work_(&work) {}

  /// Each panel errs by about `tolerance`. Without cells the band is 0.
  [[nodiscard]] Mesh mesh(const Piece& piece, const Cells* cells, const Real& tolerance) const;
  [[nodiscard]] std::vector<PointMass> points(const Piece& piece, const Panel& panel);
  [[nodiscard]] Real mass(const Piece& piece);

  /// Gauss and Legendre's.
  const std::vector<PointMass>& rule(slong order, slong precision);

 private:
  slong bits_;
  Work* work_;
  std::map<std::pair<slong, slong>, std::vector<PointMass>> rules_;
};

}  // namespace paretosum::detail::lattice
