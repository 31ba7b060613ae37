#pragma once

#include "core/operators/operator.h"

namespace pdscope {

/// A applied to each column of a matrix X. The unknowns run along the rows of X, so that a row is a run of neighbours;
/// the products run down the columns of AX. An entry of X is `unit` numbers: two where it is complex.
class RepeatedOperator final : public Operator {
 public:
  RepeatedOperator(std::shared_ptr<const Operator> a, Index rhsCount, Index unit = 1)
      : a_(std::move(a)), rhsCount_(rhsCount), unit_(unit) {}

  Index rows() const override { return rhsCount_ * a_->rows(); }
  Index cols() const override { return rhsCount_ * a_->cols(); }
  void adjoint(Columns block, const ConstView& y, View out) const override;
  void addProduct(Columns block, const ConstView& t, View out) const override;
  void adjointOfPair(Columns block, DualPair& y, View out) const override;
  void addProductToPair(Columns block, const ConstView& t, double vScale, double uScale, DualPair& y) const override;
  OperatorStatistics statistics(const Vector& b, Progress& progress) const override;
  std::optional<double> knownSquaredNorm(Columns block, Progress& progress) const override;
  double passCost() const override { return static_cast<double>(rhsCount_) * a_->passCost(); }
  bool isTransform() const override { return a_->isTransform(); }
  bool suitsNarrowBlocks() const override { return a_->suitsNarrowBlocks(); }

 private:
  /// The columns of A that a block reaches.
  Columns reach(Columns block) const;
  /// The block's entries on those columns, with a column for each right-hand side.
  Matrix separatedBlock(Columns block, const ConstView& t) const;

  std::shared_ptr<const Operator> a_;
  Index rhsCount_;
  Index unit_;
};

/// Between the unknowns of a RepeatedOperator and a matrix with a column for each right-hand side.
Vector interleaved(const Matrix& byRhs, Index unit);
Matrix separated(const ConstView& x, Index rhsCount, Index unit);

}  // namespace pdscope
