#pragma once

#include "ball/real.hpp"
#include "law/term.hpp"
#include "paretosum/stop.hpp"

/// See "The characteristic function" in docs/proofs/evaluation.md.
namespace paretosum::detail {

/// A complex ball whose parts keep their own relative accuracy.
struct Parts {
  Real re, im;
};

inline Parts operator+(const Parts& a, const Parts& b) { return {a.re + b.re, a.im + b.im}; }
inline Parts operator*(const Parts& a, const Real& b) { return {a.re * b, a.im * b}; }
inline Parts operator*(const Parts& a, const Parts& b) {
  return {a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
}

/// e^(i angle), for an angle of any size.
Parts unit_at(const Rational& angle, slong precision);

/// E e^(i omega X) for one standard term and omega > 0, with truncation errors of about 2^-bits.
Parts term_characteristic(const Term& term, const Rational& omega, slong bits, const Stop& stop);

}  // namespace paretosum::detail
