#include "convolution/delay/table/table.hpp"

#include <limits>

namespace paretosum::detail::delay {
namespace {

constexpr slong any_bits = std::numeric_limits<slong>::min();

bool is_above(const Table::Part& part, const Rational& t) { return part.top && t >= *part.top; }

std::optional<Real> read_part(const Table::Part& part, const Rational& t, slong bits, const Stop& stop) {
  if (is_above(part, t)) return part.above;
  if (sgn(part.start) == 0) return part.within.at(t, bits, stop);
  if (t >= part.start) return part.within.at(t - part.start, bits, stop);
  return part.below.value + part.below.slope * Real(Rational(part.start - t), part.below.value.precision());
}

}  // namespace

Table::Table(std::vector<Part> parts, std::optional<CountTail> rest)
    : parts_(std::move(parts)), rest_(std::move(rest)) {
  for (const Part& part : parts_) bytes_ += sizeof(Part) + part.within.bytes();
}

bool Table::may_reach(const Rational& t, slong bits) const {
  bool is_fine = false;
  for (const Part& part : parts_) {
    if (is_above(part, t) || (sgn(part.start) != 0 && t < part.start)) continue;
    const auto best = sgn(part.start) == 0 ? part.within.best_bits(t) : part.within.best_bits(t - part.start);
    if (!best) return false;
    is_fine = is_fine || *best >= bits;
  }
  return is_fine;
}

std::optional<Real> Table::read(const Rational& t, slong bits, const Stop& stop) const {
  // One of several parts may be coarse, where it is small.
  const slong bits_of_part = parts_.size() == 1 ? bits : any_bits;
  std::optional<Real> sum;
  for (const Part& part : parts_) {
    std::optional<Real> value = read_part(part, t, bits_of_part, stop);
    if (!value) return std::nullopt;
    if (sum) *value += *sum;
    sum = std::move(value);
  }
  if (sum && rest_) *sum += rest_->at(t);
  return sum;
}

Real Table::at(const Rational& t, const Stop& stop) const {
  return read(t, any_bits, stop).value_or(Real::unknown(2));
}

}  // namespace paretosum::detail::delay
