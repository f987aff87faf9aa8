#pragma once

#include <exception>
#include <optional>

#include "inversion/hyperbola/cell_sum.hpp"
#include "inversion/hyperbola/count_mixture.hpp"
#include "inversion/inversion.hpp"
#include "inversion/line/line.hpp"
#include "paretosum/errors.hpp"

namespace paretosum::detail::inversion {

struct Question {
  Primitive primitive;
  const Rational* t;
  slong bits;
  const Stop* stop;
  /// The side of 0 that the contour must start on, if that matters.
  std::optional<Side> side{};
};

/// What a shared contour may cost: little while a path may still serve, and much once it has refused.
enum class Patience { usual, utmost };

/// Rough seconds for one point on a path of its own.
double path_seconds(slong bits);

/// What `work` returns, or nothing if it refuses.
template <typename Work>
auto unless_refused(const Work& work, std::exception_ptr* refusal = nullptr)
    -> std::optional<decltype(work())> {
  try {
    return work();
  } catch (const Stopped&) {
    throw;
  } catch (const NotCertified&) {
    if (refusal != nullptr) *refusal = std::current_exception();
    return std::nullopt;
  }
}

/// Chooses among the contours that the points of one law share, by the law and the question alone.
/// Safe to share between threads.
class SharedContours {
 public:
  /// The law must outlive this.
  explicit SharedContours(const StandardLaw& law);

  /// A value with the accuracy asked, or nothing.
  std::optional<Real> enclose(const Question& question, Patience patience);
  /// That of the first contour that `enclose` would try, with the usual patience.
  std::optional<Effort> effort(const Question& question);

 private:
  enum class Contour { upper_line, lower_line, hyperbolas, nearby_counts };
  struct Budget {
    double seconds;
    slong highest_level, most_line_nodes;
  };
  /// One contour at one level.
  struct Offer {
    Effort effort{};
    std::function<Real()> value{};
  };

  [[nodiscard]] Budget budget_for(Patience patience, slong bits) const;
  [[nodiscard]] slong first_level(const Question& question) const;
  [[nodiscard]] double bits_lost_in_tail(const Question& question) const;
  [[nodiscard]] bool line_may_end(Side side, const Question& question) const;
  [[nodiscard]] bool may_suit(Contour contour, const Question& question, const Budget& budget) const;

  [[nodiscard]] Real primitive(const Question& question, Side side, const Real& inverse) const;
  Offer offer_of_line(Side side, const Question& question, slong level, const Budget& budget);
  template <typename Sum>
  Offer offer_of_hyperbolas(Memo<slong, std::unique_ptr<Sum>>& levels, const Question& question, slong level);
  Offer offer_of_counts(const Question& question, const Budget& budget);
  Offer offer(Contour contour, const Question& question, slong level, const Budget& budget);

  /// Passes the affordable offers at the first level to `take`, the best first, until it returns true.
  template <typename Take>
  void each_offer(const Question& question, const Budget& budget, const Take& take);
  std::optional<Real> climb(Contour contour, Offer next, const Question& question, const Budget& budget);

  const StandardLaw* law_;
  bool has_few_terms_;
  /// Of the sum, and of a term without its offset. Rough, and 0 where they are infinite.
  Rational mean_, term_mean_;
  double log2_count_ = 0;
  /// About what each cell takes from the upper tail, and -log of the mass of all atoms.
  double bits_per_cell_ = 0, nats_in_atoms_ = std::numeric_limits<double>::infinity();
  Lines lines_;
  /// By level.
  Memo<slong, std::unique_ptr<CellSum>> cell_sums_{8};
  Memo<slong, std::unique_ptr<CountMixture>> mixtures_{8};
  Memo<std::uint64_t, std::unique_ptr<Inversion>> fixed_counts_{16};
};

}  // namespace paretosum::detail::inversion
