#pragma once

#include "core/operators/operator.h"

namespace pdscope {

/// One operator above another: [A; B].
class StackedOperator final : public Operator {
 public:
  StackedOperator(std::shared_ptr<const Operator> top, std::shared_ptr<const Operator> bottom)
      : top_(std::move(top)), bottom_(std::move(bottom)) {}

  Index rows() const override { return top_->rows() + bottom_->rows(); }
  Index cols() const override { return top_->cols(); }

  void adjoint(Columns block, const ConstView& y, View out) const override {
    Vector share(block.count);
    bottom_->adjoint(block, y.tail(bottom_->rows()), share);
    top_->adjoint(block, y.head(top_->rows()), out);
    out += share;
  }

  void addProduct(Columns block, const ConstView& t, View out) const override {
    top_->addProduct(block, t, out.head(top_->rows()));
    bottom_->addProduct(block, t, out.tail(bottom_->rows()));
  }

  OperatorStatistics statistics(const Vector& b, Progress& progress) const override {
    const OperatorStatistics above = top_->statistics(b.head(top_->rows()), progress);
    const OperatorStatistics below = bottom_->statistics(b.tail(bottom_->rows()), progress);
    return {(above.columnNorms.cwiseAbs2() + below.columnNorms.cwiseAbs2()).cwiseSqrt(),
            above.correlation + below.correlation, nullptr, above.normsAreExact && below.normsAreExact};
  }

  double passCost() const override { return top_->passCost() + bottom_->passCost(); }
  bool isTransform() const override { return top_->isTransform(); }

 private:
  std::shared_ptr<const Operator> top_;
  std::shared_ptr<const Operator> bottom_;
};

}  // namespace pdscope
