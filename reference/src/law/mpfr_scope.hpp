#pragma once

#include <cfenv>

#include "ball/strict_arithmetic.hpp"
#include "paretosum/binary_format.hpp"

namespace paretosum::detail {

/// Gives this thread MPFR's widest exponent range and the processor's default arithmetic, which rounds to
/// nearest and keeps subnormals. Then it puts back what the caller had, flags included. Arb and MPFR both
/// compute in doubles too, so every public entry point that computes holds one.
class MpfrScope {
 public:
  MpfrScope() {
    if (depth_++ == 0) {
      std::fegetenv(&environment_);
      std::fesetenv(FE_DFL_ENV);
    }
    mpfr_set_emin(mpfr_get_emin_min());
    mpfr_set_emax(mpfr_get_emax_max());
  }
  MpfrScope(const MpfrScope&) = delete;
  MpfrScope& operator=(const MpfrScope&) = delete;
  ~MpfrScope() {
    mpfr_set_emin(min_exponent_);
    mpfr_set_emax(max_exponent_);
    mpfr_flags_restore(flags_, MPFR_FLAGS_ALL);
    if (--depth_ == 0) std::fesetenv(&environment_);
  }

 private:
  static inline thread_local int depth_ = 0;
  std::fenv_t environment_{};
  mpfr_exp_t min_exponent_ = mpfr_get_emin();
  mpfr_exp_t max_exponent_ = mpfr_get_emax();
  mpfr_flags_t flags_ = mpfr_flags_save();
};

/// An owned mpfr_t.
class Float {
 public:
  explicit Float(long precision) { mpfr_init2(value_, precision); }
  Float(const Float&) = delete;
  Float& operator=(const Float&) = delete;
  ~Float() { mpfr_clear(value_); }

  mpfr_ptr get() { return value_; }
  [[nodiscard]] mpfr_srcptr get() const { return value_; }

 private:
  mpfr_t value_;
};

/// Throws InputError for a format that makes no sense, and PastLimit for too many bits.
void check_format(const BinaryFormat& format);

/// Finishes a rounding to `format`. `value` has been rounded to the format's precision with no limit on its
/// exponent, and `ternary` is what MPFR returned for that, so that nothing is rounded twice.
void fit_to_format(mpfr_ptr value, int ternary, const BinaryFormat& format);

}  // namespace paretosum::detail
