#pragma once

#include "core/linalg/basis.h"
#include "core/operators/operator.h"

namespace pdscope {

/// A = RΨ: the known samples of a signal, from its coefficients. Every product costs a whole transform.
class SampledBasis final : public Operator {
 public:
  SampledBasis(std::shared_ptr<const Basis> basis, Indices known)
      : basis_(std::move(basis)), known_(std::move(known)) {}

  Index rows() const override { return std::ssize(known_); }
  Index cols() const override { return basis_->size(); }

  void adjoint(Columns block, const ConstView& y, View out) const override {
    Vector all = Vector::Zero(cols());
    all(IndexSpan(known_)) = y;
    basis_->analyze(all);
    out = all.segment(block.first, block.count);
  }

  void addProduct(Columns block, const ConstView& t, View out) const override {
    Vector all = Vector::Zero(cols());
    all.segment(block.first, block.count) = t;
    basis_->synthesize(all);
    out += all(IndexSpan(known_));
  }

  /// Each column's own norm would cost a transform, so all get the root of their mean square.
  OperatorStatistics statistics(const Vector& b, Progress& /*progress*/) const override {
    return {Vector::Constant(cols(), std::sqrt(static_cast<double>(rows()) / cols())), adjointProduct(b), nullptr,
            false};
  }
  double passCost() const override { return basis_->cost(); }
  bool isTransform() const override { return true; }

 private:
  std::shared_ptr<const Basis> basis_;
  Indices known_;
};

}  // namespace pdscope
