#include "convolution/lattice/spreader.hpp"

#include <cmath>
#include <map>
#include <numbers>

namespace paretosum::detail::lattice {
namespace {

/// A tolerance is shared among about this many panels.
constexpr slong panel_share_bits = 10;

slong node_of(const Integer& index) {
  if (mpz_sizeinbase(index.get_mpz_t(), 2) > 50) Work::refuse();
  return index.get_si();
}

}  // namespace

slong usual_order(double bits) {
  slong order = 2;
  // The error of Gauss's rule for a wave that turns by 1 in the cell is about 4^(-2 order) / (2 order)!.
  for (double gained = 12; gained < bits + 16; ++order) {
    const auto twice = static_cast<double>(2 * order);
    gained += 4 + std::log2((twice + 1) * (twice + 2));
  }
  return order + 1;
}

Spreader::Spreader(Rational step, Real band, slong bits, Work& work)
    : step_(std::move(step)),
      band_(std::move(band)),
      bits_(bits),
      work_(&work),
      quadrature_(bits, work),
      stencil_(band_ * Real(step_, 64_bits), bits, work) {}

Weights Spreader::density(const Piece& piece, const Rational& centre, const Real& tolerance) {
  const Cells cells{centre, step_, band_, usual_order(static_cast<double>(bits_))};
  const Mesh mesh = quadrature_.mesh(piece, &cells, ldexp(tolerance, -panel_share_bits));
  Combs combs;
  std::map<slong, std::vector<PointMass>> others;
  for (const Panel& panel : mesh.panels) {
    const slong node = node_of(cells.index_of(panel.from));
    std::vector<PointMass> points = quadrature_.points(piece, panel);
    if (panel.order == cells.usual_order && panel.to - panel.from == step_) {
      if (combs.masses.empty()) combs = {node, std::vector<std::vector<Real>>(points.size())};
      work_->spend(product_seconds(
          static_cast<double>(node - combs.first) - static_cast<double>(combs.masses[0].size()) + 1, 100));
      for (std::size_t i = 0; i < points.size(); ++i) {
        combs.masses[i].resize(node - combs.first);
        combs.masses[i].push_back(std::move(points[i].mass));
      }
      continue;
    }
    const Real middle = piece.real(((panel.from + panel.to) / 2 - centre) / step_ - node);
    const Real half = piece.real((panel.to - panel.from) / (2 * step_));
    for (PointMass& point : points)
      others[node].push_back({middle + half * point.place, std::move(point.mass)});
  }

  std::vector<Weights> parts;
  parts.emplace_back(0, std::vector<Real>(), mesh.error + tolerance);
  for (const auto& [node, points] : others) parts.push_back(stencil_.weights(node, points));
  add_combs(combs, ldexp(tolerance, -panel_share_bits), piece.precision(), parts);
  return total_of(parts, *work_);
}

void Spreader::add_combs(const Combs& combs, const Real& tolerance, slong precision,
                         std::vector<Weights>& parts) {
  if (combs.masses.empty()) return;
  if (gauss_points_.empty()) {
    for (const PointMass& point : quadrature_.rule(static_cast<slong>(combs.masses.size()), precision))
      gauss_points_.push_back(stencil_.weights(0, {{point.place / 2, Real(1, precision)}}));
  }
  for (std::size_t i = 0; i < combs.masses.size(); ++i)
    parts.push_back(Weights::product({combs.first, combs.masses[i], tolerance}, gauss_points_[i], *work_));
}

Weights Spreader::atom(const Real& mass, const Rational& place, const Real& tolerance) const {
  if (certainly_less(mass, tolerance)) return {0, {}, mass};
  const slong node = node_of(Cells{0, step_}.index_of(place));
  return stencil_.weights(node, {{Real(Rational(place / step_ - node), bits_ + 24), mass}});
}

Weights total_of(const std::vector<Weights>& parts, Work& work) {
  std::vector<Weights::Multiple> terms;
  terms.reserve(parts.size());
  for (const Weights& part : parts) terms.emplace_back(Real(1, 64_bits), &part);
  return Weights::sum(terms, work);
}

}  // namespace paretosum::detail::lattice
