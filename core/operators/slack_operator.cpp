#include "core/operators/slack_operator.h"

#include "core/linalg/kernels.h"
#include "core/operators/norms.h"

namespace pdscope {

void SlackOperator::adjoint(Columns block, const ConstView& y, View out) const {
  const Index own = shareOfK(block);
  if (own > 0) k_->adjoint({block.first, own}, y, out.head(own));
  if (own < block.count) out.tail(block.count - own) = -unit_ * y.segment(block.first + own - head_, block.count - own);
}

void SlackOperator::addProduct(Columns block, const ConstView& t, View out) const {
  const Index own = shareOfK(block);
  if (own > 0) k_->addProduct({block.first, own}, t.head(own), out);
  if (own < block.count) out.segment(block.first + own - head_, block.count - own) -= unit_ * t.tail(block.count - own);
}

void SlackOperator::adjointOfPair(Columns block, DualPair& y, View out) const {
  if (shareOfK(block) == block.count) return k_->adjointOfPair(block, y, out);
  if (shareOfK(block) > 0) return Operator::adjointOfPair(block, y, out);
  const Index row = y.first + block.first - head_;
  out = -unit_ * (y.v.segment(row, block.count) + y.k * y.u.segment(row, block.count));
}

void SlackOperator::addProductToPair(Columns block, const ConstView& t, double vScale, double uScale,
                                     DualPair& y) const {
  if (shareOfK(block) == block.count) return k_->addProductToPair(block, t, vScale, uScale, y);
  if (shareOfK(block) > 0) return Operator::addProductToPair(block, t, vScale, uScale, y);
  const Index row = y.first + block.first - head_;
  kernels::addToPair(t.data(), -unit_ * vScale, &y.v[row], -unit_ * uScale, &y.u[row], block.count);
}

Matrix SlackOperator::gram(IndexSpan left, IndexSpan right) const {
  const auto isOfK = [this](Index j) { return j < head_; };
  return std::ranges::all_of(left, isOfK) && std::ranges::all_of(right, isOfK) ? k_->gram(left, right)
                                                                               : Operator::gram(left, right);
}

std::optional<double> SlackOperator::knownSquaredNorm(Columns block, Progress& progress) const {
  const Index own = shareOfK(block);
  return (own > 0 ? squaredNorm(*k_, {block.first, own}, progress) : 0) + (own < block.count ? unit_ * unit_ : 0);
}

OperatorStatistics SlackOperator::extend(const OperatorStatistics& ofK, const Vector& b) const {
  OperatorStatistics whole{Vector(cols()), Vector(cols()), nullptr, ofK.normsAreExact};
  whole.columnNorms << ofK.columnNorms, Vector::Constant(rows(), unit_);
  whole.correlation << ofK.correlation, -unit_ * b;
  return whole;
}

std::pair<Indices, Indices> SlackOperator::amongK(IndexSpan columns) const {
  std::pair<Indices, Indices> own;
  for (Index i = 0; i < std::ssize(columns); ++i) {
    if (columns[i] >= head_) continue;
    own.first.push_back(columns[i]);
    own.second.push_back(i);
  }
  return own;
}

Vector SlackOperator::adjointAt(IndexSpan columns, const ConstView& y) const {
  Vector out = Vector::NullaryExpr(std::ssize(columns),
                                   [&](Index i) { return columns[i] < head_ ? 0 : -unit_ * y[columns[i] - head_]; });
  if (const auto [own, places] = amongK(columns); !own.empty()) out(IndexSpan(places)) = k_->adjointAt(own, y);
  return out;
}

void SlackOperator::addProductAt(IndexSpan columns, const ConstView& t, View out) const {
  if (const auto [own, places] = amongK(columns); !own.empty())
    k_->addProductAt(own, Vector(t(IndexSpan(places))), out);
  for (Index i = 0; i < t.size(); ++i) {
    if (columns[i] >= head_) out[columns[i] - head_] -= unit_ * t[i];
  }
}

}  // namespace pdscope
