#include "inversion/path/integrand.hpp"

#include "inversion/polynomial.hpp"
#include "inversion/sizes.hpp"

namespace paretosum::detail::inversion {

Integrand::Integrand(TermTransform& transform, Rational t, int order, std::uint64_t split,
                     const Saddle& saddle)
    : transform_(&transform),
      t_(std::move(t)),
      log2_t_(log2_of(t_)),
      order_(order),
      split_(split),
      saddle_(saddle),
      lower_(law().count.n(), law().count.n() - split),
      upper_(law().count.n(), split + 1) {}

bool Integrand::needs_edge(Part part) const {
  return law().term.is_bounded() && (split_ > 0 || (part != Part::lower && part != Part::jump));
}

slong Integrand::factor_bits(Part part, slong bits, slong length) const {
  return bits + 10 + whole_bits(1.6 * log2_of(law().count.n())) + polynomial_guard_bits(length) +
         (part == Part::whole ? saddle_.tilt.cancelled_bits : 0);
}

slong Integrand::point_bits(double log2_size, slong factor_bits) const {
  return std::max(transform_->input_bits(log2_size, factor_bits),
                  factor_bits + whole_bits(log2_size + log2_t_));
}

bool Integrand::upper_terms_fall(double log2_ratio) const {
  return log2_ratio + log2_of(law().count.n() - split_) - log2_of(split_ + 1) < 0;
}

slong Integrand::sum_length(Part part, double log2_ratio, slong bits) const {
  if (!needs_edge(part) || part == Part::whole || part == Part::all_terms) return 1;
  return upper_terms_fall(log2_ratio) ? upper_.length(log2_ratio, bits) : lower_.length(-log2_ratio, bits);
}

Complex Integrand::binomial_part(Part part, const Complex& s, slong bits, slong factor_bits) {
  const Complex head = transform_->head(s, factor_bits);
  if (!needs_edge(part)) {
    const Complex power = pow(head, law().count.n());
    return part == Part::jump ? Complex(Real(), power.imag()) : power;
  }
  const Complex edge = transform_->edge(s, factor_bits);
  if (part == Part::whole || part == Part::all_terms) return pow(head + edge, law().count.n());

  // Only the side whose terms fall is summed. The other is what remains of M^n, which is real on the cut.
  const bool sums_upper = upper_terms_fall((edge.size_above() / head.size_above()).log2_estimate());
  if (part == Part::jump) {
    return {Real(),
            sums_upper ? -upper_.imaginary_sum(edge, head, bits) : lower_.imaginary_sum(head, edge, bits)};
  }
  const Complex sum = sums_upper ? upper_.sum(edge, head, bits) : lower_.sum(head, edge, bits);
  return sums_upper == (part == Part::upper) ? sum : pow(head + edge, law().count.n()) - sum;
}

Complex Integrand::at(Part part, const Complex& s, slong bits, slong factor_bits) {
  const Complex value =
      binomial_part(part, s, bits, factor_bits) * exp(s * Real(t_, s.precision())).at(factor_bits);
  return order_ == 0 ? value : value / pow(s.at(factor_bits), order_);
}

}  // namespace paretosum::detail::inversion
