#include "inversion/inversion.hpp"

#include "inversion/shared_contours.hpp"

namespace paretosum::detail {
namespace {

constexpr double most_inversion_seconds = 4 * 3600;

}  // namespace

struct Inversion::State {
  explicit State(StandardLaw standard) : law(std::move(standard)), shared(law) {}

  Real enclose(const inversion::Question& question) {
    if (inversion::path_seconds(question.bits) > most_inversion_seconds) {
      throw NotCertified("inversion reaches about 3,000 digits, and would take many hours for more");
    }
    if (auto value = shared.enclose(question, inversion::Patience::usual)) return *value;
    std::exception_ptr refusal;
    const auto along_path = [&] {
      return invert_along_path(law, question.primitive, *question.t, question.bits, gauss_rules,
                               *question.stop, question.side);
    };
    const auto by_path = inversion::unless_refused(along_path, &refusal);
    if (by_path && by_path->accurate_bits() >= question.bits - 2) return *by_path;
    if (auto value = shared.enclose(question, inversion::Patience::utmost)) return *value;
    if (!by_path) std::rethrow_exception(refusal);
    return *by_path;
  }

  StandardLaw law;
  inversion::SharedContours shared;
  inversion::GaussRules gauss_rules{3e7};
};

Inversion::Inversion(StandardLaw law) : state_(std::make_unique<State>(std::move(law))) {}
Inversion::~Inversion() = default;

Real Inversion::enclose(Primitive primitive, const Rational& t, slong bits, const Stop& stop) const {
  return state_->enclose({primitive, &t, bits, &stop});
}

Real Inversion::enclose_directly(Primitive tail, const Rational& t, slong bits, const Stop& stop) const {
  const auto side = tail == Primitive::cdf ? inversion::Side::lower_tail : inversion::Side::upper_tail;
  return state_->enclose({tail, &t, bits, &stop, side});
}

double Inversion::cost(Primitive primitive, const Rational& t, slong bits, std::uint64_t points) const {
  const double by_path = inversion::path_seconds(bits);
  if (by_path > most_inversion_seconds) return std::numeric_limits<double>::infinity();
  const Stop never;
  const auto count = static_cast<double>(std::max<std::uint64_t>(points, 1));
  const auto effort = state_->shared.effort({primitive, &t, bits, &never});
  // Points that are spread out need further scales or bands.
  return effort ? effort->of(count) + effort->set_up * std::log2(count) : by_path * count;
}

}  // namespace paretosum::detail
