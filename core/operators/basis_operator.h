#pragma once

#include "core/linalg/basis.h"
#include "core/operators/operator.h"

namespace pdscope {

/// An orthonormal basis as a matrix: Ψ, from coefficients to samples, or Ψᵀ. Every product costs a whole transform.
class BasisOperator final : public Operator {
 public:
  enum Direction { kSynthesis, kAnalysis };

  /// It acts on `copies` signals at once, whose entries alternate.
  BasisOperator(std::shared_ptr<const Basis> basis, Direction direction, Index copies = 1)
      : basis_(std::move(basis)), direction_(direction), copies_(copies) {}

  Index rows() const override { return copies_ * basis_->size(); }
  Index cols() const override { return rows(); }

  void adjoint(Columns block, const ConstView& y, View out) const override {
    if (block.count == cols()) return transform(out = y, direction_ == kSynthesis);
    Vector all = y;
    transform(all, direction_ == kSynthesis);
    out = all.segment(block.first, block.count);
  }

  void addProduct(Columns block, const ConstView& t, View out) const override {
    Vector all = Vector::Zero(cols());
    all.segment(block.first, block.count) = t;
    transform(all, direction_ == kAnalysis);
    out += all;
  }

  Vector product(const ConstView& x) const override {
    Vector image = x;
    transform(image, direction_ == kAnalysis);
    return image;
  }

  OperatorStatistics statistics(const Vector& b, Progress& /*progress*/) const override {
    return {Vector::Ones(cols()), adjointProduct(b), nullptr};
  }

  std::optional<double> knownSquaredNorm(Columns /*block*/, Progress& /*progress*/) const override { return 1; }
  double passCost() const override { return static_cast<double>(copies_) * basis_->cost(); }
  bool isTransform() const override { return true; }

 private:
  void transform(View values, bool analyzes) const {
    if (copies_ == 1) return analyzes ? basis_->analyze(values) : basis_->synthesize(values);
    // Not as rows of a reshaped view, which Eigen 5.0 walks with the wrong stride.
    for (Index first = 0; first < copies_; ++first) {
      Eigen::Map<Vector, 0, Eigen::InnerStride<>> copy(values.data() + first, basis_->size(),
                                                       Eigen::InnerStride<>(copies_));
      Vector signal = copy;
      analyzes ? basis_->analyze(signal) : basis_->synthesize(signal);
      copy = signal;
    }
  }

  std::shared_ptr<const Basis> basis_;
  Direction direction_;
  Index copies_;
};

}  // namespace pdscope
