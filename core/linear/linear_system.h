#pragma once

#include <map>
#include <mutex>

#include "core/linear/norms.h"

namespace pdscope {

/// A and b, with what has been measured of them. Any number of runs may share one, from any thread.
class LinearSystem {
 public:
  /// Makes one pass over A.
  LinearSystem(std::shared_ptr<const Operator> a, Vector b, Progress& progress);

  const Operator& a() const { return *a_; }
  const Vector& b() const { return b_; }
  Index rows() const { return a_->rows(); }
  Index cols() const { return a_->cols(); }
  /// For some transforms only a typical value: blockNorms(1) is always exact.
  const Vector& columnNorms() const { return survey_.columnNorms; }
  /// Aᵀb
  const Vector& correlation() const { return survey_.correlation; }
  /// Null when there is none.
  const Sketch* sketch() const { return survey_.sketch.get(); }

  /// AᵀY from the sketch, if there is one: about five digits for a quarter of the reading.
  Matrix roughAdjoint(const Eigen::Ref<const Matrix>& ys) const;
  /// Makes exact each entry of such a product Aᵀy that may reach its limit in size.
  void sharpen(View products, const ConstView& y, const Vector& limits) const;

  /// Ax − b
  Vector residual(const ConstView& x) const { return a_->product(x) - b_; }
  /// About how far rounding alone leaves ‖Ax − b‖ from its true value.
  double roundingOfResidual(const ConstView& x) const;

  struct BlockNorms {
    Vector squared;  ///< ‖Aᵢ‖², raised to a tiny positive number for a zero block
    double seconds;  ///< what measuring them took
  };
  /// Slow the first time for each width.
  const BlockNorms& blockNorms(Index width, Progress& progress) const;

 private:
  std::shared_ptr<const Operator> a_;
  Vector b_;
  Survey survey_;
  mutable std::mutex mutex_;
  mutable std::map<Index, BlockNorms> blockNorms_;
};

}  // namespace pdscope
