#include "convolution/lattice/quadrature.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "law/rationals.hpp"

namespace paretosum::detail::lattice {
namespace {

/// What Gauss's rule needs to know of a panel of centre c and half-width r.
class GaussBound {
 public:
  GaussBound(const Piece& piece, const Panel& panel, const Real& band) {
    const Real centre = piece.real((panel.from + panel.to) / 2);
    const Real half(Rational((panel.to - panel.from) / 2), 48_bits);
    size_ = piece.density(centre).at(48) * half;
    rate_ = (band + abs(piece.slope(centre))).at(48) * half;
    nearness_ = half / (1 + centre).at(48);
    bend_ = abs(Real(piece.gamma(), 48_bits));
  }

  /// The least order that should meet the tolerance, and the ellipse for it.
  [[nodiscard]] std::pair<double, double> choose(const Real& tolerance) const {
    const double excess = (size_ / tolerance).log2_estimate() * std::numbers::ln2 + 2;
    const double rate = rate_.estimate(), nearness = nearness_.estimate(), bend = bend_.estimate();
    std::pair<double, double> best{infinity, 0};
    for (int trial = 0; trial < 60; ++trial) {
      const double rho = 2 * std::exp(0.35 * trial), axis = (rho + 1 / rho) / 2;
      const double u = is_entire() ? 0 : axis * nearness;
      if (!(u < 0.95)) break;
      const double order = (excess + axis * rate + bend * u * u / (2 * (1 - u))) / (2 * std::log(rho));
      if (!(order < best.first)) break;
      best = {order, rho};
    }
    return best;
  }

  /// (Q1)
  [[nodiscard]] Real error(slong order, double ellipse) const {
    const Real rho(ellipse, 48_bits);
    const Real axis = (rho + 1 / rho) / 2;
    Real growth = axis * rate_;
    if (const Real u = axis * nearness_; !is_entire()) {
      if (!(1 - u).is_positive()) Work::refuse();
      growth += bend_ * u * u / (2 * (1 - u));
    }
    return 64 * size_ * exp(growth) /
           (15 * (rho * rho - 1) * pow(rho, static_cast<std::uint64_t>(2 * order - 2)));
  }

 private:
  /// Else the ellipse must keep clear of z = -1, however small the power is.
  [[nodiscard]] bool is_entire() const { return arb_is_zero(bend_.get()) != 0; }

  Real size_, rate_, nearness_, bend_;
};

/// Where a falling density has only `tolerance` left, or its own end.
Rational useful_end(const Piece& piece, const Real& tolerance, Real& error) {
  if (piece.tilt() >= 0) return piece.to().value();
  for (Rational length = -1 / piece.tilt();; length *= 2) {
    Rational end = piece.from() + length;
    if (piece.to() && end >= *piece.to()) return *piece.to();
    const Real fall = piece.gamma() < 0 ? -piece.slope(piece.real(end)) : piece.real(-piece.tilt());
    if (!fall.is_positive()) continue;
    const Real rest = piece.density(end) / fall;  // (Q2)
    if (!rest.is_finite()) Work::refuse();
    if (!certainly_less(rest, tolerance)) continue;
    error += rest;
    return end;
  }
}

/// About the mass, or less.
Real rough_mass(const Piece& piece) {
  std::vector<Rational> places{piece.from(), piece.turning_point().value_or(piece.from())};
  if (piece.to()) places.push_back(*piece.to());
  if (piece.tilt() < 0) places.emplace_back(piece.from() - 1 / piece.tilt());
  Real best;
  for (const Rational& z : places) {
    if (piece.to() && z > *piece.to()) continue;
    Rational width = 1 / (abs(piece.tilt()) + (abs(piece.gamma()) + 1) / (1 + z));
    if (piece.to()) width = std::min<Rational>(width, *piece.to() - piece.from());
    best = max(best, piece.density(z) * piece.real(width));
  }
  return best.at(48).upper();
}

}  // namespace

Integer Cells::index_of(const Rational& z) const { return floor_of((z - centre) / step + Rational(1, 2)); }

Rational Cells::start_of(const Integer& index) const { return centre + (index - Rational(1, 2)) * step; }

Mesh Quadrature::mesh(const Piece& piece, const Cells* cells, const Real& tolerance) const {
  const Real band = cells != nullptr ? cells->band : Real();
  const Real rate = band + abs(piece.real(piece.tilt())).at(48);
  const double most_order = 8 + static_cast<double>(bits_) / 4;
  Mesh mesh{.error = Real::zero(48)};
  std::vector<Panel> pending{{piece.from(), useful_end(piece, tolerance, mesh.error)}};
  while (!pending.empty()) {
    work_->spend(4 * density_seconds(static_cast<double>(piece.precision())));
    Panel panel = std::move(pending.back());
    pending.pop_back();
    const Real width(Rational(panel.to - panel.from), 48_bits);
    const Real most = piece.peak(panel.from, panel.to).at(48) * width;  // (Q2)
    if (!most.is_finite()) Work::refuse();
    if (certainly_less(most, tolerance)) {
      mesh.error += most;
      continue;
    }
    Rational middle = (panel.from + panel.to) / 2;
    const Integer cell = cells != nullptr ? cells->index_of(panel.from) : 0;
    if (cells != nullptr && cells->start_of(cell + 1) < panel.to) {
      middle = cells->start_of(std::max<Integer>(cell + 1, cells->index_of(middle)));
    } else if (panel.from == piece.from() && certainly_less(rate * width, Real(1, 2_bits)) &&
               certainly_less(rate * width * piece.lump(panel.from, panel.to), tolerance)) {
      mesh.error += band * width * piece.lump(panel.from, panel.to);  // (Q3)
      mesh.panels.push_back(std::move(panel));
      continue;
    } else {
      const GaussBound bound(piece, panel, band);
      if (const auto [order, ellipse] = bound.choose(tolerance); order <= most_order) {
        const bool is_usual = cells != nullptr && order <= static_cast<double>(cells->usual_order) &&
                              panel.to - panel.from == cells->step;
        // Few distinct orders need few rules.
        panel.order = is_usual ? cells->usual_order : 4 * std::lround(std::ceil(std::max(order, 1.0) / 4));
        mesh.error += bound.error(panel.order, ellipse);
        mesh.panels.push_back(std::move(panel));
        continue;
      }
    }
    pending.push_back({middle, std::move(panel.to)});
    pending.push_back({std::move(panel.from), std::move(middle)});
  }
  return mesh;
}

std::vector<PointMass> Quadrature::points(const Piece& piece, const Panel& panel) {
  if (panel.order == 0) return {{Real(-1, piece.precision()), piece.lump(panel.from, panel.to)}};
  work_->spend(static_cast<double>(panel.order) * density_seconds(static_cast<double>(piece.precision())));
  const Real centre = piece.real((panel.from + panel.to) / 2), half = piece.real((panel.to - panel.from) / 2);
  std::vector<PointMass> result = rule(panel.order, piece.precision());
  for (PointMass& point : result) point.mass *= half * piece.density(centre + half * point.place);
  return result;
}

Real Quadrature::mass(const Piece& piece) {
  Real total = Real::zero(piece.precision());
  if (piece.to() == piece.from()) return total;
  const Mesh whole = mesh(piece, nullptr, ldexp(rough_mass(piece), -bits_));
  for (const Panel& panel : whole.panels) {
    for (const PointMass& point : points(piece, panel)) total += point.mass;
  }
  total.add_error(whole.error);
  return total;
}

const std::vector<PointMass>& Quadrature::rule(slong order, slong precision) {
  if (const auto known = rules_.find({order, precision}); known != rules_.end()) return known->second;
  std::vector<PointMass> points(order, {Real::zero(precision), Real::zero(precision)});
  for (slong k = 0; 2 * k < order; ++k) {
    work_->spend(10 * density_seconds(static_cast<double>(precision)));
    arb_hypgeom_legendre_p_ui_root(points[k].place.get(), points[k].mass.get(), order, k, precision);
    points[order - 1 - k] = {-points[k].place, points[k].mass};
  }
  return rules_[{order, precision}] = std::move(points);
}

}  // namespace paretosum::detail::lattice
