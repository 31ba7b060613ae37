#pragma once

#include <map>
#include <mutex>

#include "core/operators/norms.h"

namespace pdscope {

/// How far rounding in the user's files may have moved A and b, relative to their size. Zero for exact data.
struct Precision {
  double a = 0;
  double b = 0;

  double worst() const { return std::max(a, b); }
};

/// A and b, with what has been measured of them. Any number of runs may share one, from any thread.
class LinearSystem {
 public:
  /// Makes one pass over A.
  LinearSystem(std::shared_ptr<const Operator> a, Vector b, Progress& progress, Precision precision = {});

  /// The same A with another b, at the cost of one product.
  std::shared_ptr<const LinearSystem> withOtherB(Vector b) const;
  /// The same A and b, and what has been measured of them, through another operator.
  std::shared_ptr<const LinearSystem> through(std::shared_ptr<const Operator> a) const;
  /// [A | −sI] and b, where s is the length of A's longest column. Made when first asked for.
  const std::shared_ptr<const LinearSystem>& withSlack() const;

  const Operator& a() const { return *a_; }
  const std::shared_ptr<const Operator>& sharedA() const { return a_; }
  const Vector& b() const { return b_; }
  Index rows() const { return a_->rows(); }
  Index cols() const { return a_->cols(); }
  /// For some transforms only a typical value: blockNorms() is always exact.
  const Vector& columnNorms() const { return statistics().columnNorms; }
  /// Aᵀb
  const Vector& correlation() const { return statistics().correlation; }
  /// Whether Aᵀb = 0.
  bool isOrthogonalToB() const { return maxAbs(defers_ ? b_ : correlation()) == 0; }
  /// Null when there is none.
  const QuantizedMatrix* quantized() const { return defers_ ? nullptr : statistics_.quantized.get(); }

  /// AᵀY from the quantized copy, if there is one: about five digits for a quarter of the reading.
  Matrix roughAdjoint(const Eigen::Ref<const Matrix>& ys) const;
  /// Makes exact each entry of such a product Aᵀy that may reach its limit in size.
  void sharpen(View products, const ConstView& y, const Vector& limits) const;

  /// Ax − b
  Vector residual(const ConstView& x) const { return a_->product(x) - b_; }
  /// About how far rounding alone leaves ‖Ax − b‖ from its true value.
  double roundingOfResidual(const ConstView& x) const;

  const Precision& precision() const { return precision_; }
  /// A bound on the ‖Ax − b‖ that rounding in the files can leave at the true x.
  double imprecisionOfResidual(const ConstView& x) const;

  /// Roughly the length of each row of A, with its columns scaled alike, as a share of the longest. Slow the first
  /// time.
  const Vector& rowSizes() const;

  struct BlockNorms {
    Vector squared;  ///< ‖Aᵢ‖², raised to a tiny positive number for a zero block
    double seconds;  ///< what measuring them took
  };
  /// Slow the first time for each width.
  const BlockNorms& blockNorms(const Partition& blocks, Progress& progress) const;
  /// A number over ‖A‖², by up to a third, for a few passes over A the first time.
  double roughSquaredNorm(Progress& progress) const;

  struct Transposed {
    std::shared_ptr<const LinearSystem> system;  ///< its b is zero
    double seconds;                              ///< what the copy took
  };
  /// The rows of `top` as columns. `top` is A itself, or the first of the operators that A stacks, and must be the same
  /// in each call. Slow the first time.
  const Transposed& byRows(const Operator& top, Progress& progress) const;

 private:
  const OperatorStatistics& statistics() const {
    if (defers_) measureLate();
    return statistics_;
  }
  void measureLate() const;
  std::unique_lock<std::mutex> lockCache(Progress& progress) const;

  struct NormCache {
    std::mutex mutex;
    std::map<Partition, BlockNorms> byPartition;
    std::once_flag rowsMeasured;
    Vector rowSizes;
    std::atomic<double> rough = kNaN;
    std::optional<Transposed> byRows;
  };

  LinearSystem(std::shared_ptr<const Operator> a, Vector b, OperatorStatistics statistics, Precision precision,
               std::shared_ptr<NormCache> norms);

  std::shared_ptr<const Operator> a_;
  Vector b_;
  bool defers_ = false;
  mutable std::once_flag measured_;
  mutable OperatorStatistics statistics_;
  Precision precision_;
  std::shared_ptr<NormCache> norms_ = std::make_shared<NormCache>();
  mutable std::once_flag slackMade_;
  mutable std::shared_ptr<const LinearSystem> withSlack_;
};

}  // namespace pdscope
