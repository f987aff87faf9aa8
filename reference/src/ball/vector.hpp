#pragma once

#include <utility>

#include "ball/flint.hpp"

namespace paretosum::detail {

/// Contiguous balls, zero at first, for Arb's vector functions and for inner loops.
template <typename Ball, Ball* (*Allocate)(slong), void (*Release)(Ball*, slong)>
class BallVector {
 public:
  BallVector() = default;
  explicit BallVector(slong size) : data_(size > 0 ? Allocate(size) : nullptr), size_(size) {}
  BallVector(const BallVector&) = delete;
  BallVector& operator=(const BallVector&) = delete;
  BallVector(BallVector&& other) noexcept
      : data_(std::exchange(other.data_, nullptr)), size_(std::exchange(other.size_, 0)) {}
  BallVector& operator=(BallVector&& other) noexcept {
    std::swap(data_, other.data_);
    std::swap(size_, other.size_);
    return *this;
  }
  ~BallVector() {
    if (data_ != nullptr) Release(data_, size_);
  }

  [[nodiscard]] slong size() const { return size_; }
  Ball* operator[](slong index) { return data_ + index; }
  const Ball* operator[](slong index) const { return data_ + index; }

 private:
  Ball* data_ = nullptr;
  slong size_ = 0;
};

using RealVector = BallVector<arb_struct, _arb_vec_init, _arb_vec_clear>;
using ComplexVector = BallVector<acb_struct, _acb_vec_init, _acb_vec_clear>;

}  // namespace paretosum::detail
