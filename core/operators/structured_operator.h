#pragma once

#include "core/operators/operator.h"

namespace pdscope {

/// A matrix with a few entries in each column, which follow a rule and are never stored. `Rule` has rows(), cols(),
/// perhaps squaredNorm(block), and forEntries(block, visit), which calls visit(column within the block, row, value).
template <class Rule>
class StructuredOperator : public Operator {
 public:
  explicit StructuredOperator(Rule rule) : rule_(std::move(rule)) {}

  Index rows() const override { return rule_.rows(); }
  Index cols() const override { return rule_.cols(); }

  void adjoint(Columns block, const ConstView& y, View out) const override {
    out.setZero();
    rule_.forEntries(block, [&](Index j, Index row, double value) { out[j] += value * y[row]; });
  }

  void addProduct(Columns block, const ConstView& t, View out) const override {
    rule_.forEntries(block, [&](Index j, Index row, double value) { out[row] += value * t[j]; });
  }

  void adjointOfPair(Columns block, DualPair& y, View out) const override {
    out.setZero();
    rule_.forEntries(block, [&out, v = &y.v[y.first], u = &y.u[y.first], k = y.k](Index j, Index row, double value) {
      out[j] += value * (v[row] + k * u[row]);
    });
  }

  void addProductToPair(Columns block, const ConstView& t, double vScale, double uScale, DualPair& y) const override {
    rule_.forEntries(block, [=, &t, v = &y.v[y.first], u = &y.u[y.first]](Index j, Index row, double value) {
      v[row] += vScale * value * t[j];
      u[row] += uScale * value * t[j];
    });
  }

  Matrix gram(IndexSpan left, IndexSpan right) const override {
    Matrix out = Matrix::Zero(std::ssize(left), std::ssize(right));
    thread_local Vector scattered;  // all zero between uses, so that a call does not cost m
    if (scattered.size() < rows()) scattered.setZero(rows());
    double* column = scattered.data();
    for (Index j = 0; j < out.cols(); ++j) {
      rule_.forEntries({right[j], 1}, [column](Index, Index row, double value) { column[row] += value; });
      for (Index i = 0; i < out.rows(); ++i)
        rule_.forEntries({left[i], 1}, [&](Index, Index row, double value) { out(i, j) += value * column[row]; });
      rule_.forEntries({right[j], 1}, [column](Index, Index row, double) { column[row] = 0; });
    }
    return out;
  }

  OperatorStatistics statistics(const Vector& b, Progress& /*progress*/) const override {
    Vector squares = Vector::Zero(cols());
    rule_.forEntries(all(), [&](Index j, Index, double value) { squares[j] += value * value; });
    return {squares.cwiseSqrt(), adjointProduct(b), nullptr};
  }

  std::optional<double> knownSquaredNorm([[maybe_unused]] Columns block, Progress& /*progress*/) const override {
    if constexpr (requires { rule_.squaredNorm(block); }) return rule_.squaredNorm(block);
    return std::nullopt;
  }

  bool defersStatistics() const override {
    return requires { Rule::kDefersStatistics; };
  }
  double passCost() const override { return 8.0 * static_cast<double>(cols()); }

 protected:
  const Rule& rule() const { return rule_; }

 private:
  Rule rule_;
};

}  // namespace pdscope
