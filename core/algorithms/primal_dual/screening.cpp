#include "core/algorithms/primal_dual/screening.h"

#include <utility>

#include "core/linalg/kernels.h"
#include "core/operators/quantized_matrix.h"

namespace pdscope {
namespace {

double lengthOf(const Vector& v) { return std::sqrt(kernels::dot(v.data(), v.data(), v.size())); }

}  // namespace

Screening::Screening(const LinearSystem& system, const Prox& g)
    : a_(system.a()), deadZones_(g.deadZones()), quantized_(deadZones_ != nullptr ? system.quantized() : nullptr) {
  if (quantized_ != nullptr) anchor_ = std::make_unique<SafeRegion>(system, *deadZones_);
}

void Screening::noteEpoch(const Vector& y) {
  if (anchor_) anchor_->follow(y);
  noteChange();
}

bool Screening::staysZero(Index j, double estimate, double lengthOfY) const {
  return std::abs(estimate) + quantized_->errorBound(j) * lengthOfY < (*deadZones_)[j];
}

double Screening::adjointOfColumn(Index j, double x, DualPair& y) {
  if (x == 0) {
    if (!std::exchange(measured_, true)) {
      lengthOfV_ = lengthOf(y.v);
      lengthOfU_ = lengthOf(y.u);
      measuredAt_ = y.k;
      if (anchor_->holds()) drift_ = (y.v + y.k * y.u - anchor_->y()).norm();
    }
    if (anchor_->holds() && anchor_->rulesOut(j, drift_ + (y.k - measuredAt_) * lengthOfU_)) return 0;
    const double estimate = quantized_->adjointOfPair(j, y);
    if (staysZero(j, estimate, lengthOfV_ + y.k * lengthOfU_)) return estimate;
  }
  Eigen::Vector<double, 1> exact;
  a_.adjointOfPair({j, 1}, y, exact);
  return exact[0];
}

// False when too many columns are left for them to be read from A itself.
bool Screening::listNearAnchor(Columns block, const ConstView& x, const Vector& y, View out) {
  if (!anchor_->holds()) return false;
  const double drift = (y - anchor_->y()).norm();
  undecided_.clear();
  for (Index j = 0; j < block.count; ++j) {
    if (x[j] != 0 || !anchor_->rulesOut(block.first + j, drift)) undecided_.push_back(block.first + j);
  }
  out.setZero();
  return 4 * (std::ssize(undecided_) - countNonzeros(x)) < block.count;
}

void Screening::adjoint(Columns block, const ConstView& x, DualPair& y, View out) {
  if (quantized_ == nullptr) return a_.adjointOfPair(block, y, out);
  if (block.count == 1) {
    out[0] = adjointOfColumn(block.first, x[0], y);
    return;
  }
  if (2 * countNonzeros(x) > block.count) return a_.adjointOfPair(block, y, out);
  y.scratch = y.v + y.k * y.u;
  const double length = lengthOf(y.scratch);
  if (!listNearAnchor(block, x, y.scratch, out)) {
    out = quantized_->adjointOfMany(block, y.scratch);
    undecided_.clear();
    for (Index j = 0; j < block.count; ++j) {
      if (x[j] != 0 || !staysZero(block.first + j, out[j], length)) undecided_.push_back(block.first + j);
    }
  }
  const Vector exact = a_.adjointAt(undecided_, y.scratch);
  for (Index i = 0; i < exact.size(); ++i) out[undecided_[i] - block.first] = exact[i];
}

Vector Screening::adjointAt(IndexSpan columns, const Vector& x, DualPair& y) {
  y.scratch = y.v + y.k * y.u;
  if (quantized_ == nullptr) return a_.adjointAt(columns, y.scratch);
  const double drift = anchor_->holds() ? (y.scratch - anchor_->y()).norm() : 0;
  Indices estimated;
  Indices exact;
  for (Index i = 0; i < std::ssize(columns); ++i) {
    if (x[columns[i]] != 0) {
      exact.push_back(i);
    } else if (!anchor_->holds() || !anchor_->rulesOut(columns[i], drift)) {
      estimated.push_back(i);
    }
  }
  const auto columnsAt = [&](const Indices& places) {
    undecided_.resize(places.size());
    std::ranges::transform(places, undecided_.begin(), [&](Index i) { return columns[i]; });
    return IndexSpan(undecided_);
  };
  Vector out = Vector::Zero(std::ssize(columns));
  out(IndexSpan(estimated)) = quantized_->adjointAt(columnsAt(estimated), y.scratch);
  const double length = lengthOf(y.scratch);
  std::ranges::copy_if(estimated, std::back_inserter(exact),
                       [&](Index i) { return !staysZero(columns[i], out[i], length); });
  out(IndexSpan(exact)) = a_.adjointAt(columnsAt(exact), y.scratch);
  return out;
}

}  // namespace pdscope
