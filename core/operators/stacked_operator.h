#pragma once

#include <array>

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

  // These two touch only the rows that each part touches.
  void adjointOfPair(Columns block, DualPair& y, View out) const override {
    if (block.count == cols()) return Operator::adjointOfPair(block, y, out);
    constexpr Index kNarrow = 64;  // a step on so few columns is too short to bear an allocation
    std::array<double, kNarrow> few;
    Vector many(block.count > kNarrow ? block.count : 0);
    Eigen::Map<Vector> share(block.count > kNarrow ? many.data() : few.data(), block.count);
    out.setZero();
    forEachPartOf(y, [&](const Part& part) {
      part.map->adjointOfPair(block, y, share);
      out += part.scale * share;
    });
  }

  void addProductToPair(Columns block, const ConstView& t, double vScale, double uScale, DualPair& y) const override {
    if (block.count == cols()) return Operator::addProductToPair(block, t, vScale, uScale, y);
    forEachPartOf(y, [&](const Part& part) {
      part.map->addProductToPair(block, t, part.scale * vScale, part.scale * uScale, y);
    });
  }

  Matrix gram(IndexSpan left, IndexSpan right) const override {
    Matrix sum = Matrix::Zero(std::ssize(left), std::ssize(right));
    for (const Part& part : parts_) sum += part.scale * part.scale * part.map->gram(left, right);
    return sum;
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

  /// A bound, where measuring would cost a transform for each of many steps, or there are very many blocks to measure.
  std::optional<double> knownSquaredNorm(Columns block, Progress& progress) const override {
    return isTransform() || cols() > 100 * block.count ? boundOnSquaredNorm(block, progress) : std::nullopt;
  }

  std::optional<double> boundOnSquaredNorm(Columns block, Progress& progress) const override {
    double sum = 0;
    for (const Part& part : parts_) {
      const std::optional<double> own = part.map->knownSquaredNorm(block, progress);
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

  bool suitsNarrowBlocks() const override {
    return std::ranges::all_of(parts_, [](const Part& part) { return part.map->suitsNarrowBlocks(); });
  }

 private:
  template <class Visit>
  void forEachPartOf(DualPair& y, Visit visit) const {
    for (const Part& part : parts_) {
      visit(part);
      y.first += part.map->rows();
    }
    y.first -= rows_;
  }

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
