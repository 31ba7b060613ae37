#pragma once

#include <functional>

#include "core/operators/operator.h"

namespace pdscope {

/// A transform of overlapping windows, each with rows of its own. A block of columns costs only the windows that hold
/// it.
class WindowedOperator : public Operator {
 public:
  void adjoint(Columns block, const ConstView& y, View out) const override { addAdjoint(block, y, 1, out.setZero()); }
  void adjointOfPair(Columns block, DualPair& y, View out) const override {
    addAdjoint(block, y.ofV(rows()), 1, out.setZero());
    if (y.k != 0) addAdjoint(block, y.ofU(rows()), y.k, out);
  }
  void addProduct(Columns block, const ConstView& t, View out) const override {
    transform(block, t,
              [&](Index row, const ConstView& coefficients) { out.segment(row, coefficients.size()) += coefficients; });
  }
  void addProductToPair(Columns block, const ConstView& t, double vScale, double uScale, DualPair& y) const override {
    transform(block, t, [&](Index row, const ConstView& coefficients) {
      y.v.segment(y.first + row, coefficients.size()) += vScale * coefficients;
      y.u.segment(y.first + row, coefficients.size()) += uScale * coefficients;
    });
  }
  /// The windows make a tight frame, but for the edges.
  OperatorStatistics statistics(const Vector& b, Progress& /*progress*/) const override {
    return {Vector::Ones(cols()), b.isZero(0) ? Vector(Vector::Zero(cols())) : adjointProduct(b), nullptr, false};
  }
  double passCost() const override { return 20.0 * static_cast<double>(rows()); }
  bool isTransform() const override { return true; }

 protected:
  /// Gets the first row of a window, and its coefficients. It may be called from several threads at once.
  using TakeWindow = std::function<void(Index row, const ConstView& coefficients)>;

  virtual void transform(Columns block, const ConstView& t, const TakeWindow& take) const = 0;
  /// out += scale·Aᵢᵀy
  virtual void addAdjoint(Columns block, const ConstView& y, double scale, View out) const = 0;
};

}  // namespace pdscope
