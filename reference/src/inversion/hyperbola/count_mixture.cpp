#include "inversion/hyperbola/count_mixture.hpp"

#include <bit>

#include "inversion/power_sums.hpp"
#include "law/rationals.hpp"

// docs/proofs/shared-contours.md, "Terms with an offset".
namespace paretosum::detail::inversion {
namespace {

/// Past this many counts, nothing is planned.
constexpr std::uint64_t most_mixed_counts = 1 << 18;

/// A polynomial in x and y with positive coefficients, in which each power of y has a run of powers of x.
class RowPolynomial {
 public:
  /// Rows come in the order of their powers of y.
  void add_row(std::uint64_t y_power, std::uint64_t x_power, RealVector coefficients) {
    least_ = rows_.empty() ? x_power : std::min(least_, x_power);
    end_ = std::max(end_, x_power + coefficients.size());
    rows_.push_back({y_power, x_power, std::move(coefficients)});
  }

  [[nodiscard]] bool has_y() const { return rows_.back().y_power > 0; }
  /// Whether some term has no power of x.
  [[nodiscard]] bool has_pure_y() const { return least_ == 0; }

  [[nodiscard]] Complex at(const Complex& x, const Complex& y) const {
    const slong precision = x.precision();
    const std::uint64_t first_row = rows_.front().y_power;
    const bool is_pure = acb_is_zero(x.get()) != 0;
    const ComplexVector x_powers = powers_of(x, is_pure ? 1 : static_cast<slong>(end_ - least_));
    const ComplexVector y_powers = powers_of(y, static_cast<slong>(rows_.back().y_power - first_row) + 1);
    Complex sum = Complex::zero(precision);
    Complex part = sum;
    for (const Row& row : rows_) {
      if (is_pure && row.x_power > 0) continue;
      acb_srcptr powers = x_powers[static_cast<slong>(row.x_power - least_)];
      const slong length = is_pure ? 1 : row.coefficients.size();
      arb_dot(acb_realref(part.get()), nullptr, 0, row.coefficients[0], 1, acb_realref(powers), 2, length,
              precision);
      arb_dot(acb_imagref(part.get()), nullptr, 0, row.coefficients[0], 1, acb_imagref(powers), 2, length,
              precision);
      acb_addmul(sum.get(), part.get(), y_powers[static_cast<slong>(row.y_power - first_row)], precision);
    }
    return sum * pow(x, least_) * pow(y, first_row);
  }

  [[nodiscard]] Real at(const Real& x, const Real& y, slong precision) const {
    return at(Complex(Real(x.get(), precision)), Complex(Real(y.get(), precision))).real();
  }

 private:
  struct Row {
    std::uint64_t y_power, x_power;
    RealVector coefficients;
  };
  std::vector<Row> rows_;
  std::uint64_t least_ = 0, end_ = 0;
};

/// The parts of one scale. `parts` has P(N = i + j) C(i + j, j) for x^i y^j.
Real invert_parts(const StandardLaw& law, const RowPolynomial& parts, const ScaledHyperbola& contour,
                  slong exponent, int order, const Rational& t, const Stop& stop) {
  const bool has_limit = order == 0 && law.term.model == Model::censored && parts.has_pure_y();
  // The exponentials of t and of the delays cancel, down to those of u.
  const slong guard = whole_bits(rough_log2(t) - static_cast<double>(exponent)) + 12 +
                      (has_limit ? contour.limit_guard() : 0);
  const slong precision = contour.plan().precision + guard;
  const Hyperbola fine(contour.plan().shape, precision, stop);
  const Real atom = law.term.model == Model::censored ? mass_beyond(law.term, 1, precision) : Real();
  const Real point(t, precision);
  const Real offset(law.offset, precision);
  const Real span(Rational(law.offset + law.term.cell_width), precision);

  contour.complete(parts.has_y(), stop);
  Real sum = Real::zero(contour.plan().precision);
  for (slong k = 0; k < fine.size(); ++k) {
    stop.check();
    const slong bits = contour.head(k).precision() + guard;
    const Complex s = contour.point(fine.node(k).at(bits));
    const Complex x = contour.head(k) * exp(-s * offset.at(bits));
    const Complex delay = parts.has_y() ? exp(-s * span.at(bits)) : Complex();
    Complex value = parts.at(x, parts.has_y() ? (-contour.overhang(k) + atom.at(bits)) * delay : delay);
    if (has_limit) value -= parts.at(Complex::zero(bits), delay * atom.at(bits));
    sum += (value * exp(s * point.at(bits)) * contour.weight(order, k)).imag();
  }
  sum = sum.at(contour.plan().precision);
  sum.add_error(contour.rule_error(order, [&](const SectorBounds& bounds) {
    const slong bits = bounds.head.precision() + guard;
    Real plain = parts.at(bounds.steady_head, bounds.edge, bits);
    if (!has_limit) return plain;
    const Real limit = parts.at(Real(), atom, bits);
    return lesser_bound(plain + limit, parts.at(bounds.head, atom + bounds.overhang, bits) - limit);
  }));
  return sum;
}

/// The whole part of a ratio that is not negative, but at most `most`.
std::uint64_t floor_up_to(const Rational& ratio, std::uint64_t most) {
  return ratio >= whole(most) ? most : floor_of(ratio).get_ui();
}

}  // namespace

CountMixture::CountMixture(StandardLaw law, slong level, const Stop& stop, Hyperbolas::Adjust adjust)
    : hyperbolas_(std::move(law), level, stop, std::move(adjust)),
      level_(level),
      window_(count_window(hyperbolas_.law().count, level)) {}

CountMixture::Counts CountMixture::counts_for(const Rational& t) const {
  const StandardLaw& law = hyperbolas_.law();
  Counts counts;
  counts.limit = floor_up_to(t / law.offset, window_.last + 1);
  counts.range = window_up_to(law.count, window_, counts.limit);
  counts.most = std::min(window_.last, std::bit_ceil(std::max<std::uint64_t>(counts.limit, 16)));
  counts.first_open = counts.range.first;
  if (law.term.is_bounded()) {
    const bool all_fall_short = t > (law.offset + law.term.cell_width) * whole(counts.range.last);
    counts.first_open =
        std::max(counts.first_open, 1 + (all_fall_short ? counts.range.last : last_knot_below(law, t)));
  }
  return counts;
}

Real CountMixture::open_counts(int order, const Rational& t, const Counts& counts,
                               const std::vector<Real>& masses, const Stop& stop) const {
  const StandardLaw& law = hyperbolas_.law();
  const Rational top = t - law.offset * whole(counts.first_open);
  std::map<slong, RowPolynomial> scales;
  Rational room = t;
  for (std::uint64_t j = 0; j <= counts.range.last; ++j, room -= law.term.cell_width) {
    if (room <= law.offset * whole(std::max(counts.first_open, j))) break;
    stop.check();
    for (std::uint64_t k = std::max(counts.first_open, j); k <= counts.range.last;) {
      const Rational u = room - law.offset * whole(k);
      if (sgn(u) <= 0) break;
      const slong exponent = hyperbolas_.exponent_for(u, top);
      const std::uint64_t last = floor_up_to((room - power_of_two(exponent)) / law.offset, counts.range.last);
      const std::uint64_t first = k;
      RealVector row(static_cast<slong>(last - first + 1));
      for (Real ways = binomial(k, j, masses.front().precision()); k <= last; ++k, ways = ways * k / (k - j))
        arb_set(row[static_cast<slong>(k - first)], (ways * masses[k - counts.range.first]).get());
      scales[exponent].add_row(j, first - j, std::move(row));
    }
    if (!law.term.is_bounded()) break;
  }
  Real sum;
  for (const auto& [exponent, parts] : scales) {
    sum += invert_parts(law, parts, *hyperbolas_.contour({exponent, counts.most}, stop), exponent, order, t,
                        stop);
  }
  return sum;
}

Real CountMixture::at(int order, const Rational& t, const Stop& stop) const {
  const StandardLaw& law = hyperbolas_.law();
  const Counts counts = counts_for(t);
  const Rational top = t - law.offset * whole(counts.first_open);
  const bool has_open = counts.first_open <= counts.range.last && sgn(top) > 0;
  // The parts cancel, and each has a mass of its own.
  const slong precision =
      32 + (has_open ? hyperbolas_.plan({hyperbolas_.exponent_for(top, top), counts.most}, stop).precision
                     : level_);
  const std::vector<Real> masses = count_masses(law.count, counts.range, precision, stop);
  Real sum = jump_at(law, order, t, precision);
  if (has_open) sum += open_counts(order, t, counts, masses, stop);

  const Real point(t, precision);
  if (order > 0) sum += law.count.mass(0, precision) * (order == 1 ? Real(1, 2_bits) : point);
  if (order > 0 && counts.first_open > counts.range.first) {
    const Real mean = sum_mean({law.term, 1}, precision) + Real(law.offset, precision);
    for (std::uint64_t k = counts.range.first; k < counts.first_open; ++k)
      sum +=
          order == 1 ? masses[k - counts.range.first] : masses[k - counts.range.first] * (point - mean * k);
  }
  const Real most_for_one = order == 0 ? greatest_density(law.term) : pow(point.at(bound_bits), order - 1UL);
  // Twice, since the jump at t may be that of a count outside.
  sum.add_error(2 * most_for_one * terms_outside(law.count, counts.range, counts.limit));
  return sum;
}

Effort CountMixture::effort(const Rational& t, const Stop& stop) const {
  const StandardLaw& law = hyperbolas_.law();
  const Counts counts = counts_for(t);
  if (counts.range.last > counts.range.first + most_mixed_counts) return {};
  const Rational top = t - law.offset * whole(counts.first_open);
  const double for_masses = 2e-6 * static_cast<double>(counts.range.last + 1 - counts.range.first);
  if (counts.first_open > counts.range.last || sgn(top) <= 0) return {0, for_masses};

  const Rational least = std::min(top, Rational(law.offset / 2));
  const HyperbolaPlan first = hyperbolas_.plan({hyperbolas_.exponent_for(top, top), counts.most}, stop);
  const bool reaches_small_u = law.term.is_bounded() || counts.range.last == counts.limit;
  const HyperbolaPlan last =
      reaches_small_u ? hyperbolas_.plan({hyperbolas_.exponent_for(least, top), counts.most}, stop) : first;
  const double scales = reaches_small_u ? 1.5 + (rough_log2(top) - rough_log2(least)) / 4 : 1;
  const auto width = static_cast<double>(counts.range.last + 1 - counts.first_open);
  const double rows = law.term.is_bounded()
                          ? 1 + static_cast<double>(floor_up_to(top / law.term.cell_width, counts.range.last))
                          : 1;
  const auto nodes = static_cast<double>(std::max(first.shape.nodes, last.shape.nodes));
  return {(hyperbolas_.contour_seconds(first) + hyperbolas_.contour_seconds(last)) * scales / 2,
          for_masses + nodes * (width * rows + scales * (250 + 4 * width + 8 * rows)) *
                           product_seconds(first.precision)};
}

}  // namespace paretosum::detail::inversion
