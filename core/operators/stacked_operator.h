#pragma once

#include "core/operators/operator.h"

namespace pdscope {

/// Operators one above another, each times a factor: [s₁K₁; s₂K₂; …].
class StackedOperator final : public Operator {
 public:
  struct Part {
    std::shared_ptr<const Operator> map;
    double scale = 1;
  };

  explicit StackedOperator(std::vector<Part> parts) : parts_(std::move(parts)) {
    for (const Part& part : parts_) rows_ += part.map->rows();
  }

  Index rows() const override { return rows_; }
  Index cols() const override { return parts_[0].map->cols(); }

  void adjoint(Columns block, const ConstView& y, View out) const override {
    out.setZero();
    Vector share(block.count);
    forEachPart([&](const Part& part, Index first) {
      part.map->adjoint(block, y.segment(first, part.map->rows()), share);
      out += part.scale * share;
    });
  }

  void addProduct(Columns block, const ConstView& t, View out) const override {
    forEachPart([&](const Part& part, Index first) {
      part.map->addProduct(block, part.scale * t, out.segment(first, part.map->rows()));
    });
  }

  OperatorStatistics statistics(const Vector& b, Progress& progress) const override {
    OperatorStatistics whole{Vector::Zero(cols()), Vector::Zero(cols()), nullptr};
    forEachPart([&](const Part& part, Index first) {
      const OperatorStatistics own = part.map->statistics(b.segment(first, part.map->rows()), progress);
      whole.columnNorms += (part.scale * own.columnNorms).cwiseAbs2();
      whole.correlation += part.scale * own.correlation;
      whole.normsAreExact = whole.normsAreExact && own.normsAreExact;
    });
    whole.columnNorms = whole.columnNorms.cwiseSqrt();
    return whole;
  }

  /// A bound, since measuring would cost a transform for each of many steps.
  std::optional<double> knownSquaredNorm(Columns block, Progress& progress) const override {
    double sum = 0;
    for (const Part& part : parts_) {
      const std::optional<double> own = isTransform() ? part.map->knownSquaredNorm(block, progress) : std::nullopt;
      if (!own) return std::nullopt;
      sum += part.scale * part.scale * *own;
    }
    return sum;
  }
  double passCost() const override {
    double cost = 0;
    for (const Part& part : parts_) cost += part.map->passCost();
    return cost;
  }

  bool isTransform() const override {
    return std::ranges::any_of(parts_, [](const Part& part) { return part.map->isTransform(); });
  }

 private:
  template <class Visit>
  void forEachPart(Visit visit) const {
    for (Index first = 0; const Part& part : parts_) {
      visit(part, first);
      first += part.map->rows();
    }
  }

  std::vector<Part> parts_;
  Index rows_ = 0;
};

}  // namespace pdscope
