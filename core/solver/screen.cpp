#include "core/solver/screen.h"

#include <utility>

#include "core/linear/kernels.h"
#include "core/linear/sketch.h"

namespace pdscope {
namespace {

double lengthOf(const Vector& v) { return std::sqrt(kernels::dot(v.data(), v.data(), v.size())); }

}  // namespace

Screen::Screen(const LinearSystem& system, const Prox& g)
    : a_(system.a()), deadZones_(g.deadZones()), sketch_(deadZones_ != nullptr ? system.sketch() : nullptr) {}

bool Screen::staysZero(Index j, double estimate, double lengthOfY) const {
  return std::abs(estimate) + sketch_->errorBound(j) * lengthOfY < (*deadZones_)[j];
}

double Screen::adjointOfColumn(Index j, double x, DualPair& y) {
  if (x == 0) {
    if (!std::exchange(measured_, true)) {
      lengthOfV_ = lengthOf(y.v);
      lengthOfU_ = lengthOf(y.u);
    }
    const double estimate = sketch_->adjointOfPair(j, y);
    if (staysZero(j, estimate, lengthOfV_ + y.k * lengthOfU_)) return estimate;
  }
  Eigen::Vector<double, 1> exact;
  a_.adjointOfPair({j, 1}, y, exact);
  return exact[0];
}

void Screen::adjoint(Columns block, const ConstView& x, DualPair& y, View out) {
  if (sketch_ == nullptr) return a_.adjointOfPair(block, y, out);
  if (block.count == 1) {
    out[0] = adjointOfColumn(block.first, x[0], y);
    return;
  }
  if (2 * countNonzeros(x) > block.count) return a_.adjointOfPair(block, y, out);
  y.scratch = y.v + y.k * y.u;
  const double length = lengthOf(y.scratch);
  out = sketch_->adjointOfMany(block, y.scratch);
  undecided_.clear();
  for (Index j = 0; j < block.count; ++j) {
    if (x[j] != 0 || !staysZero(block.first + j, out[j], length)) undecided_.push_back(block.first + j);
  }
  const Vector exact = a_.adjointAt(undecided_, y.scratch);
  for (Index i = 0; i < exact.size(); ++i) out[undecided_[i] - block.first] = exact[i];
}

}  // namespace pdscope
