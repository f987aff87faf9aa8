#include "table/spec/point_list.hpp"

#include <algorithm>

#include "batch/decimal.hpp"
#include "batch/spelling.hpp"
#include "law/rationals.hpp"

namespace paretosum::table {

using namespace batch;

PointList::PointList(std::vector<std::string> listed) : listed_(std::move(listed)), count_(listed_.size()) {}

PointList::PointList(const Rational& from, const Rational& to, std::uint64_t count, bool logarithmic,
                     Inputs inputs)
    : listed_{point_text(from, inputs), point_text(to, inputs)},
      count_(count),
      first_(from),
      step_((to - from) / detail::whole(count - 1)),
      logarithmic_(logarithmic),
      inputs_(inputs) {
  // 15 digits, or as many more as keep each point within a thousandth of a step of its place.
  const Rational size = std::max<Rational>(abs(from), abs(to));
  digits_ = std::max(15L, 5 - decimal_exponent(step_ / size));
  // Ends that are too close for the logarithm's 192 bits are spaced alike on either scale.
  logarithmic_ = logarithmic && digits_ < 45;
  if (logarithmic_) {
    first_ = fixed_log(from);
    step_ = fixed_log(to / from) / detail::whole(count - 1);
  }
}

std::string PointList::text(std::uint64_t index) const {
  if (digits_ == 0) return listed_[index];
  if (index == 0 || index + 1 == count_) return listed_[index == 0 ? 0 : 1];
  const Rational position = first_ + step_ * detail::whole(index);
  const Number x = rounded_to_digits(logarithmic_ ? fixed_exp(position) : position, digits_);
  return loose_point_text(x, inputs_);
}

std::string point_text(const Number& x, Inputs inputs) {
  return inputs == Inputs::exact ? to_string(x) : portable_spelling(nearest_double(x));
}

std::string loose_point_text(const Number& x, Inputs inputs) {
  std::string text = point_text(x, inputs);
  return inputs == Inputs::exact || is_portable(text) ? text : portable_spelling(portable_double(x));
}

}  // namespace paretosum::table
