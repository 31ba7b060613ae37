#pragma once

#include "core/cluster/communicator.h"
#include "core/operators/dense_operator.h"

namespace pdscope {

/// A matrix whose column j is held by rank j mod N alone, which gives every rank a slice of every block of N or more
/// columns. A product sums m numbers over the ranks. One thread of each rank makes the same calls.
class SlicedOperator final : public Operator {
 public:
  /// `held` has this rank's share of the `cols` columns. The communicator must outlive this.
  SlicedOperator(const Communicator& communicator, Matrix held, Index cols)
      : communicator_(communicator),
        held_(std::make_shared<const Matrix>(std::move(held))),
        local_(held_),
        cols_(cols) {}

  /// The same, but adjoint() tells each rank its own entries only, and zero for the rest, with no exchange. That is
  /// all that a step needs, since a rank moves only its own entries of x.
  std::shared_ptr<const SlicedOperator> forSteps() const;
  /// Gives every rank the entries that each one holds of a vector as long as x.
  void gather(Vector& entries) const;

  Index rows() const override { return held_->rows(); }
  Index cols() const override { return cols_; }
  void adjoint(Columns block, const ConstView& y, View out) const override;
  void addProduct(Columns block, const ConstView& t, View out) const override;
  void addProductToPair(Columns block, const ConstView& t, double vScale, double uScale, DualPair& y) const override;
  Vector adjointAt(IndexSpan columns, const ConstView& y) const override;
  void addProductAt(IndexSpan columns, const ConstView& t, View out) const override;
  Matrix adjointOfMany(const Matrix& ys) const override;
  Matrix gram(IndexSpan left, IndexSpan right) const override;
  OperatorStatistics statistics(const Vector& b, Progress& progress) const override;
  bool isCollective() const override { return true; }

 private:
  /// The held columns within a block, counted among the held ones.
  Columns sliceOf(Columns block) const;
  /// Where those are in the block.
  auto placesIn(Columns block) const {
    const Columns slice = sliceOf(block);
    return Eigen::seqN(slice.first * communicator_.size() + communicator_.rank() - block.first, slice.count,
                       communicator_.size());
  }
  /// The held ones of these columns, counted among the held ones; and their places in the list.
  std::pair<Indices, Indices> heldAmong(IndexSpan columns) const;
  bool holds(Index j) const { return j % communicator_.size() == communicator_.rank(); }
  void sumOverRanks(Matrix& values) const;
  void multiply(Columns block, const ConstView& t, Vector& out) const;
  Index bandHeight() const { return (rows() + communicator_.size() - 1) / communicator_.size(); }
  /// This rank's band of rows of those columns, whoever holds them, padded with zeros and kept in `storage`.
  ColumnPointers bandOf(IndexSpan columns, Matrix& storage) const;

  const Communicator& communicator_;
  std::shared_ptr<const Matrix> held_;
  DenseOperator local_;
  Index cols_;
  bool sharesAdjoints_ = true;
  // Kept from block to block, since fresh pages cost more than the exchange.
  mutable Matrix sent_;
  mutable Matrix received_;
};

}  // namespace pdscope
