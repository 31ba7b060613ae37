#include "core/cluster/sliced_operator.h"

#include "core/linalg/kernels.h"

namespace pdscope {

std::shared_ptr<const SlicedOperator> SlicedOperator::forSteps() const {
  auto stepping = std::make_shared<SlicedOperator>(*this);
  stepping->sharesAdjoints_ = false;
  return stepping;
}

Columns SlicedOperator::sliceOf(Columns block) const {
  const auto heldBefore = [this](Index j) {
    return (j - communicator_.rank() + communicator_.size() - 1) / communicator_.size();
  };
  return {heldBefore(block.first), heldBefore(block.first + block.count) - heldBefore(block.first)};
}

void SlicedOperator::sumOverRanks(Matrix& values) const {
  communicator_.allReduce(Eigen::Map<Vector>(values.data(), values.size()));
}

void SlicedOperator::gather(Vector& entries) const {
  for (Index j = 0; j < entries.size(); ++j) {
    if (!holds(j)) entries[j] = 0;
  }
  communicator_.allReduce(entries);
}

void SlicedOperator::adjoint(Columns block, const ConstView& y, View out) const {
  const Columns slice = sliceOf(block);
  Vector own(slice.count);
  local_.adjoint(slice, y, own);
  out.setZero();
  out(placesIn(block)) = own;
  if (sharesAdjoints_) communicator_.allReduce(out);
}

void SlicedOperator::multiply(Columns block, const ConstView& t, Vector& out) const {
  out.setZero(rows());
  local_.addProduct(sliceOf(block), Vector(t(placesIn(block))), out);
  communicator_.allReduce(out);
}

void SlicedOperator::addProduct(Columns block, const ConstView& t, View out) const {
  Vector product;
  multiply(block, t, product);
  out += product;
}

void SlicedOperator::addProductToPair(Columns block, const ConstView& t, double vScale, double uScale,
                                      DualPair& y) const {
  multiply(block, t, y.scratch);
  kernels::addToPair(y.scratch.data(), vScale, y.v.data(), uScale, y.u.data(), rows());
}

std::pair<Indices, Indices> SlicedOperator::heldAmong(IndexSpan columns) const {
  std::pair<Indices, Indices> own;
  for (Index place = 0; const Index j : columns) {
    if (holds(j)) {
      own.first.push_back(j / communicator_.size());
      own.second.push_back(place);
    }
    ++place;
  }
  return own;
}

Vector SlicedOperator::adjointAt(IndexSpan columns, const ConstView& y) const {
  const auto [own, places] = heldAmong(columns);
  Vector out = Vector::Zero(std::ssize(columns));
  out(IndexSpan(places)) = local_.adjointAt(own, y);
  if (sharesAdjoints_) communicator_.allReduce(out);
  return out;
}

void SlicedOperator::addProductAt(IndexSpan columns, const ConstView& t, View out) const {
  const auto [own, places] = heldAmong(columns);
  Vector product = Vector::Zero(rows());
  local_.addProductAt(own, Vector(t(IndexSpan(places))), product);
  communicator_.allReduce(product);
  out += product;
}

Matrix SlicedOperator::adjointOfMany(const Matrix& ys) const {
  Matrix out = Matrix::Zero(cols_, ys.cols());
  if (held_->cols() > 0) out(placesIn(all()), Eigen::indexing::all) = local_.adjointOfMany(ys);
  sumOverRanks(out);
  return out;
}

ColumnPointers SlicedOperator::bandOf(IndexSpan columns, Matrix& storage) const {
  const Index ranks = communicator_.size();
  const Index height = bandHeight();
  Indices counts(ranks);
  Indices slots;
  for (const Index j : columns) slots.push_back(counts[j % ranks]++);
  sent_.setZero(height * std::ranges::max(counts), ranks);
  for (Index k = 0; k < std::ssize(columns); ++k) {
    if (!holds(columns[k])) continue;
    for (Index top = 0; top < rows(); top += height) {
      const auto piece = held_->col(columns[k] / ranks).segment(top, std::min(height, rows() - top));
      sent_.col(top / height).segment(slots[k] * height, piece.size()) = piece;
    }
  }
  communicator_.allToAll(sent_, storage);
  ColumnPointers band;
  for (Index k = 0; k < std::ssize(columns); ++k) band.push_back(&storage(slots[k] * height, columns[k] % ranks));
  return band;
}

// Each rank takes a band of rows, so both the work and the traffic of a rank fall as ranks are added.
Matrix SlicedOperator::gram(IndexSpan left, IndexSpan right) const {
  Matrix other;
  const ColumnPointers band = bandOf(left, received_);
  Matrix out = std::ranges::equal(left, right) ? crossProduct(band, band, bandHeight())
                                               : crossProduct(band, bandOf(right, other), bandHeight());
  sumOverRanks(out);
  return out;
}

// With no quantized copy: that would take a quarter more memory, and memory is why A is spread.
OperatorStatistics SlicedOperator::statistics(const Vector& b, Progress& /*progress*/) const {
  Vector norms = Vector::Zero(cols_);
  norms(placesIn(all())) = Vector(held_->colwise().norm());
  communicator_.allReduce(norms);
  return {norms, adjointProduct(b), nullptr};
}

}  // namespace pdscope
