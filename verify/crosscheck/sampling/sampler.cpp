#include "crosscheck/sampling/sampler.hpp"

#include <algorithm>
#include <cmath>
#include <mutex>

#include "ball/real.hpp"
#include "batch/parallel.hpp"

namespace paretosum::crosscheck {
namespace {

// Inside these limits nothing that matters underflows or overflows: docs/proofs/simulation.md, "Range".
constexpr double least_parameter = 0x1p-300, greatest_alpha = 0x1p300, greatest_steepness = 0x1p30;
constexpr double least_point = 0x1p-900, greatest_point = 0x1p960;
constexpr int greatest_mass_bits = 600;

/// For a bounded term, whose bound is e^`log_bound` - 1.
TermRecipe bounded_recipe(Model model, const Rational& alpha, const detail::Real& log_bound) {
  const detail::Real shape(alpha, 128_bits),
      excess = -shape * log_bound - greatest_mass_bits * log(detail::Real(2, 128_bits));
  TermRecipe recipe{.inverse_alpha = nearest_double(Rational(1 / alpha))};
  if (excess.is_positive()) {
    recipe.mass = -std::ldexp(1, greatest_mass_bits);
    recipe.shift = (excess / -shape).estimate();
  } else {
    (model == Model::truncated ? recipe.mass : recipe.censored_from) = -expm1(-shape * log_bound).estimate();
  }
  return recipe;
}

std::uint64_t terms_per_sum(const Count& count) {
  return static_cast<std::uint64_t>(std::clamp(std::ceil(nearest_double(count.mean())), 1.0, 0x1p62));
}

/// The variance over the mean.
double dispersion_of(const Count& count) {
  const int sign = count.kind() == CountKind::negative_binomial ? 1
                   : count.kind() == CountKind::poisson         ? 0
                                                                : -1;
  return count.mean() == 0 ? 0 : nearest_double(Rational(1 + sign * count.rate()));
}

}  // namespace

std::vector<Kernel> usable_kernels() {
  std::vector<Kernel> kernels;
#ifdef PARETOSUM_X86_KERNELS
  if (__builtin_cpu_supports("avx512f")) kernels.push_back(avx512_kernel);
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) kernels.push_back(avx2_kernel);
#endif
  kernels.push_back(portable_kernel);
  return kernels;
}

std::uint64_t affordable_sums(const Count& count, std::uint64_t terms) {
  return dispersion_of(count) > static_cast<double>(terms) ? 0 : terms / terms_per_sum(count);
}

std::uint64_t Tally::at_atoms_above(const Rational& x) const {
  std::uint64_t total = 0;
  for (auto atom = at_atom.upper_bound(x); atom != at_atom.end(); ++atom) total += atom->second;
  return total;
}

Sampler::Sampler(Law law, Kernel kernel) : law_(std::move(law)), kernel_(kernel) {
  // A shape of 0 is the limit from below.
  const Rational alpha = law_.alpha() > 0 ? law_.alpha() : std::min(law_.alpha(), Rational(-least_parameter));
  const Rational level =
      std::max<Rational>(law_.deductible().value_or(law_.mu()) - law_.mu(), 0) / law_.beta();
  if (abs(alpha) < least_parameter || abs(alpha) > greatest_alpha || level > greatest_point) return;
  recipe_.inverse_alpha = nearest_double(Rational(1 / alpha));
  if (law_.is_bounded()) {
    cell_width_ = (law_.largest_term().rational() - law_.least_term()) / law_.beta();
    const detail::Real log_bound = log1p(detail::Real(Rational(level + cell_width_), 128_bits));
    if (alpha < 0) steepness_ = 1 - nearest_double(alpha) * (1 + log_bound.estimate());
    if (cell_width_ < least_parameter || steepness_ > greatest_steepness) return;
    recipe_ = bounded_recipe(law_.model(), alpha, log_bound);
  }
  recipe_.deductible = nearest_double(level);
  is_usable_ = true;
}

bool Sampler::resolves(const Rational& x) const {
  if (x <= law_.lower_end() || Number(x) >= law_.upper_end()) return true;
  const Rational t = (x - law_.lower_end()) / law_.beta();
  return t >= least_point && t <= greatest_point;
}

Rational Sampler::horizon() const { return law_.lower_end() + law_.beta() * Rational(greatest_point); }

double Sampler::bias() const {
  // docs/proofs/simulation.md, "The bound".
  const double mean = nearest_double(law_.count().mean());
  const double of_terms = steepness_ * mean * (0x1p-39 + (mean + dispersion_of(law_.count())) * 0x1p-52);
  return law_.count().is_fixed() ? of_terms : of_terms + 0x1p-23 * std::sqrt(mean) + 0x1p-48;
}

/// The points as the kernel compares them, less the least values of so many terms. For any number of threads.
class Sampler::Thresholds {
 public:
  Thresholds(const Sampler& sampler, const std::vector<Rational>& points)
      : law_(sampler.law_),
        cell_width_(sampler.cell_width_),
        points_(points),
        count_below_(sampler.kernel_.count_below),
        width_(std::min(nearest_double(cell_width_), 2 * greatest_point)),
        follow_count_(!law_.count().is_fixed() && law_.least_term() != 0),
        usual_(for_terms(static_cast<double>(law_.count().least()))) {}

  void count(const Sums& sums, std::vector<std::uint64_t>& at_most) {
    if (!follow_count_) return count_below_(sums, width_, usual_, at_most);
    Sums alike = sums;
    for (std::size_t i = 0; i < lanes; ++i) {
      const double terms = sums.terms[i];
      if (std::count(sums.terms.begin(), sums.terms.begin() + i, terms) > 0) continue;
      for (std::size_t j = 0; j < lanes; ++j) alike.rest[j] = sums.terms[j] == terms ? sums.rest[j] : NAN;
      count_below_(alike, width_, for_terms(terms), at_most);
    }
  }

 private:
  const std::vector<Threshold>& for_terms(double terms) {
    const std::scoped_lock lock(mutex_);
    std::vector<Threshold>& thresholds = by_terms_[terms];
    for (std::size_t i = thresholds.size(); i < points_.size(); ++i)
      thresholds.push_back(split((points_[i] - law_.least_term() * terms) / law_.beta()));
    return thresholds;
  }

  [[nodiscard]] Threshold split(const Rational& t) const {
    if (t < 0) return {0, -1};
    if (law_.model() != Model::censored) return {0, nearest_double(t)};
    const Integer cells(t / cell_width_);
    // The offset must not round up to a whole cell, which would take in the next atom.
    return {nearest_double(Rational(cells)),
            std::min(nearest_double(Rational(t - cells * cell_width_)), std::nextafter(width_, 0))};
  }

  const Law& law_;
  const Rational& cell_width_;
  const std::vector<Rational>& points_;
  decltype(Kernel::count_below) count_below_;
  double width_;
  bool follow_count_;
  std::mutex mutex_;
  std::map<double, std::vector<Threshold>> by_terms_;
  const std::vector<Threshold>& usual_;
};

Tally Sampler::tally(const Sample& sample, const std::vector<Rational>& points) const {
  const Drawing drawing(law_.count(), kernel_, recipe_, sample);
  Thresholds thresholds(*this, points);
  const std::uint64_t blocks_per_task = terms_between_pauses / terms_per_sum(law_.count()) + 1;
  Tally total{std::vector<std::uint64_t>(points.size())};
  std::mutex mutex;
  batch::parallel_for(sample.blocks() / blocks_per_task + 1, sample.threads, [&](std::uint64_t task) {
    sample.stop.check();
    std::vector<std::uint64_t> at_most(points.size());
    std::map<double, std::uint64_t> by_censored;
    const std::uint64_t last_block = std::min(sample.blocks(), (task + 1) * blocks_per_task);
    for (std::uint64_t block = task * blocks_per_task; block < last_block; ++block) {
      const Sums sums = drawing.block(block);
      thresholds.count(sums, at_most);
      for (std::size_t i = 0; i < lanes; ++i) {
        if (sums.rest[i] == 0) ++by_censored[sums.censored[i]];
      }
    }
    const std::scoped_lock lock(mutex);
    for (std::size_t i = 0; i < points.size(); ++i) total.at_most[i] += at_most[i];
    for (const auto& [censored, count] : by_censored)
      total.at_atom[censored == 0 ? Rational(0) : Rational(law_.largest_term().rational() * censored)] +=
          count;
  });
  for (std::size_t i = 0; i < points.size(); ++i) {
    if (Number(points[i]) >= law_.upper_end()) total.at_most[i] = sample.size;
  }
  return total;
}

std::vector<Rational> Sampler::sorted_sums(const Sample& sample, int bits) const {
  const Drawing drawing(law_.count(), kernel_, recipe_, sample);
  std::vector<Sums> blocks(sample.blocks());
  batch::parallel_for(blocks.size(), sample.threads,
                      [&](std::uint64_t block) { blocks[block] = drawing.block(block); });
  std::vector<Rational> sums;
  for (std::uint64_t i = 0; i < sample.size; ++i) {
    const Sums& block = blocks[i / lanes];
    const double rest = block.rest[i % lanes];
    if (!std::isnormal(rest)) continue;
    const int unit = std::ilogb(rest) + 1 - bits;
    const Rational t =
        cell_width_ * block.censored[i % lanes] + std::ldexp(std::floor(std::ldexp(rest, -unit)), unit);
    const Rational x = law_.least_term() * block.terms[i % lanes] + law_.beta() * t;
    if (resolves(x)) sums.push_back(x);
  }
  std::sort(sums.begin(), sums.end());
  return sums;
}

}  // namespace paretosum::crosscheck
