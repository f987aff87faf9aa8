#pragma once

#include "convolution/lattice/goal.hpp"

/// See "Plans and reach" in docs/proofs/lattice.md. A plan of infinite seconds means that there is none.
namespace paretosum::detail::lattice {

/// The cheapest plan that should give `bits` at t. It takes a few milliseconds.
Plan plan_for(const StandardLaw& law, Primitive primitive, const Rational& t, slong bits);

Plan bound_plan(const Goal& goal);
Plan whole_plan(const Goal& goal);
Plan split_plan(const Goal& goal);

}  // namespace paretosum::detail::lattice
