#include "core/operators/repeated_operator.h"

#include "core/operators/norms.h"

namespace pdscope {

Vector interleaved(const Matrix& byRhs, Index unit) {
  Vector x(byRhs.size());
  for (Index row = 0, at = 0; row < byRhs.rows(); row += unit) {
    for (Index rhs = 0; rhs < byRhs.cols(); ++rhs) {
      for (Index part = 0; part < unit; ++part) x[at++] = byRhs(row + part, rhs);
    }
  }
  return x;
}

Matrix separated(const ConstView& x, Index rhsCount, Index unit) {
  Matrix byRhs(x.size() / rhsCount, rhsCount);
  for (Index row = 0, at = 0; row < byRhs.rows(); row += unit) {
    for (Index rhs = 0; rhs < rhsCount; ++rhs) {
      for (Index part = 0; part < unit; ++part) byRhs(row + part, rhs) = x[at++];
    }
  }
  return byRhs;
}

Columns RepeatedOperator::reach(Columns block) const {
  const Index run = rhsCount_ * unit_;
  const Index first = block.first / run;
  return {first * unit_, ((block.first + block.count + run - 1) / run - first) * unit_};
}

void RepeatedOperator::adjoint(Columns block, const ConstView& y, View out) const {
  const Columns own = reach(block);
  const Index height = a_->rows();
  Matrix products(own.count, rhsCount_);
  if (own.count == a_->cols()) {
    products = a_->adjointOfMany(y.reshaped(height, rhsCount_));
  } else {
    for (Index rhs = 0; rhs < rhsCount_; ++rhs) a_->adjoint(own, y.segment(rhs * height, height), products.col(rhs));
  }
  out = interleaved(products, unit_).segment(block.first - own.first * rhsCount_, block.count);
}

Matrix RepeatedOperator::separatedBlock(Columns block, const ConstView& t) const {
  const Columns own = reach(block);
  Vector padded = Vector::Zero(own.count * rhsCount_);
  padded.segment(block.first - own.first * rhsCount_, block.count) = t;
  return separated(padded, rhsCount_, unit_);
}

void RepeatedOperator::addProduct(Columns block, const ConstView& t, View out) const {
  const Columns own = reach(block);
  const Index height = a_->rows();
  const Matrix byRhs = separatedBlock(block, t);
  for (Index rhs = 0; rhs < rhsCount_; ++rhs) a_->addProduct(own, byRhs.col(rhs), out.segment(rhs * height, height));
}

void RepeatedOperator::adjointOfPair(Columns block, DualPair& y, View out) const {
  const Columns own = reach(block);
  if (own.count == a_->cols()) return Operator::adjointOfPair(block, y, out);
  Matrix products(own.count, rhsCount_);
  for (Index rhs = 0; rhs < rhsCount_; ++rhs, y.first += a_->rows()) a_->adjointOfPair(own, y, products.col(rhs));
  y.first -= rows();
  out = interleaved(products, unit_).segment(block.first - own.first * rhsCount_, block.count);
}

void RepeatedOperator::addProductToPair(Columns block, const ConstView& t, double vScale, double uScale,
                                        DualPair& y) const {
  const Matrix byRhs = separatedBlock(block, t);
  for (Index rhs = 0; rhs < rhsCount_; ++rhs, y.first += a_->rows())
    a_->addProductToPair(reach(block), byRhs.col(rhs), vScale, uScale, y);
  y.first -= rows();
}

OperatorStatistics RepeatedOperator::statistics(const Vector& b, Progress& progress) const {
  const OperatorStatistics single = a_->statistics(b.head(a_->rows()), progress);
  return {interleaved(single.columnNorms.replicate(1, rhsCount_), unit_), adjointProduct(b), nullptr,
          single.normsAreExact};
}

std::optional<double> RepeatedOperator::knownSquaredNorm(Columns block, Progress& progress) const {
  return squaredNorm(*a_, reach(block), progress);
}

}  // namespace pdscope
