#pragma once

#include "core/operators/operator.h"

namespace pdscope {

/// One operator after another: outer·inner. Every product costs a whole one of each.
class ComposedOperator : public Operator {
 public:
  ComposedOperator(std::shared_ptr<const Operator> outer, std::shared_ptr<const Operator> inner)
      : outer_(std::move(outer)), inner_(std::move(inner)) {}

  Index rows() const override { return outer_->rows(); }
  Index cols() const override { return inner_->cols(); }

  void adjoint(Columns block, const ConstView& y, View out) const override {
    inner_->adjoint(block, outer_->adjointProduct(y), out);
  }

  void addProduct(Columns block, const ConstView& t, View out) const override {
    if (block.count == cols()) return outer_->addProduct(outer_->all(), inner_->product(t), out);
    Vector image = Vector::Zero(inner_->rows());
    inner_->addProduct(block, t, image);
    outer_->addProduct(outer_->all(), image, out);
  }

  /// Each column's own norm would cost a product, so they are estimated as if the outer columns were alike and
  /// orthogonal.
  OperatorStatistics statistics(const Vector& b, Progress& progress) const override {
    const OperatorStatistics ofOuter = outer_->statistics(b, progress);
    const OperatorStatistics ofInner = inner_->statistics(ofOuter.correlation, progress);
    return {ofInner.columnNorms * (ofOuter.columnNorms.norm() / std::sqrt(outer_->cols())), ofInner.correlation,
            nullptr, false};
  }

  double passCost() const override { return outer_->passCost() + inner_->passCost(); }
  bool isTransform() const override { return true; }

 private:
  std::shared_ptr<const Operator> outer_;
  std::shared_ptr<const Operator> inner_;
};

}  // namespace pdscope
