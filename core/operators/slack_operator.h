#pragma once

#include "core/operators/operator.h"

namespace pdscope {

/// [K | −sI]: x = (v, w), and the product is Kv − s·w. The factor s gives w the scale of v, so that no method depends
/// on the units of K.
class SlackOperator final : public Operator {
 public:
  SlackOperator(std::shared_ptr<const Operator> k, double unit) : k_(std::move(k)), head_(k_->cols()), unit_(unit) {}

  Index rows() const override { return k_->rows(); }
  Index cols() const override { return head_ + rows(); }
  void adjoint(Columns block, const ConstView& y, View out) const override;
  void addProduct(Columns block, const ConstView& t, View out) const override;
  void adjointOfPair(Columns block, DualPair& y, View out) const override;
  void addProductToPair(Columns block, const ConstView& t, double vScale, double uScale, DualPair& y) const override;
  Vector adjointAt(IndexSpan columns, const ConstView& y) const override;
  void addProductAt(IndexSpan columns, const ConstView& t, View out) const override;
  Matrix gram(IndexSpan left, IndexSpan right) const override;
  OperatorStatistics statistics(const Vector& b, Progress& progress) const override {
    return extend(k_->statistics(b, progress), b);
  }
  std::optional<double> knownSquaredNorm(Columns block, Progress& progress) const override;
  std::optional<double> boundOnSquaredNorm(Columns block, Progress& progress) const override {
    return shareOfK(block) == block.count ? k_->boundOnSquaredNorm(block, progress) : std::nullopt;
  }
  double passCost() const override { return k_->passCost() + static_cast<double>(rows()); }
  bool isTransform() const override { return k_->isTransform(); }
  bool suitsNarrowBlocks() const override { return k_->suitsNarrowBlocks(); }

  /// This operator's statistics, from K's.
  OperatorStatistics extend(const OperatorStatistics& ofK, const Vector& b) const;

 private:
  /// How many of the block's columns are K's.
  Index shareOfK(Columns block) const { return std::clamp<Index>(head_ - block.first, 0, block.count); }

  /// K's among these columns, and their places in the list.
  std::pair<Indices, Indices> amongK(IndexSpan columns) const;

  std::shared_ptr<const Operator> k_;
  Index head_;
  double unit_;
};

}  // namespace pdscope
