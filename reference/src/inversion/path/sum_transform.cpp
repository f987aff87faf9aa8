#include "inversion/path/sum_transform.hpp"

#include "inversion/sizes.hpp"

namespace paretosum::detail::inversion {

SumTransform::SumTransform(const StandardLaw& law, Term weighed, const Stop& stop)
    : law_(law), weighed_(std::move(weighed)), term_(law.term, stop), count_(law.count) {}

SumTransform SumTransform::without_edge(const StandardLaw& law, const Stop& stop) {
  return {{{Model::unbounded, law.term.alpha, 0}, law.count, law.offset}, law.term, stop};
}

Complex SumTransform::weight(const Complex& s, slong bits) {
  const slong precision = round_up(bits, 32);
  auto place = scales_.find(precision);
  if (place == scales_.end()) {
    place =
        scales_.emplace(precision, count_.constants(precision).rate / term_mass(weighed_, precision)).first;
  }
  if (!has_offset()) return Complex(place->second.at(bits));
  return (exp(-(s * Real(law_.offset, s.precision()))) * place->second).at(bits);
}

}  // namespace paretosum::detail::inversion
