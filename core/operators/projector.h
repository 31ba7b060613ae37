#pragma once

#include <mutex>

#include "core/operators/rays.h"
#include "core/operators/structured_operator.h"

namespace pdscope {

/// The views of a scan, without a stored matrix. Narrow blocks follow the rule pixel by pixel. All columns at once go
/// view by view, in vectors and on all cores.
class Projector final : public StructuredOperator<Rays> {
 public:
  explicit Projector(ScanGeometry scan) : StructuredOperator(Rays(std::move(scan))) {}

  const ScanGeometry& scan() const { return rule().scan; }
  /// The pixels of a column that lie in the disc. The others have columns of zeros.
  Columns chord(Index column) const { return rule().chords[column]; }

  /// With zeros outside the disc.
  Vector withinDisc(const ConstView& x) const;

  /// For some of the views alone. `out` and `y` have their rows only.
  void addViews(Columns views, const ConstView& x, View out) const;
  void addBackProjection(Columns views, const ConstView& y, View out) const;

  /// A gain for each cosine along the detector. Together they make a filter W under which the rows are about
  /// orthonormal, with ‖AᵀWA‖ ≤ 1. Slow the first time.
  const Vector& whiteningGains() const;
  /// Multiplies the cosines along each row of the detector by these gains.
  Vector filtered(Vector y, const Vector& gains) const;

  void adjoint(Columns block, const ConstView& y, View out) const override;
  void addProduct(Columns block, const ConstView& t, View out) const override;
  void adjointOfPair(Columns block, DualPair& y, View out) const override;
  void addProductToPair(Columns block, const ConstView& t, double vScale, double uScale, DualPair& y) const override;
  OperatorStatistics statistics(const Vector& b, Progress& progress) const override;
  std::optional<double> knownSquaredNorm(Columns block, Progress& progress) const override;
  double passCost() const override { return 2.0 * static_cast<double>(cols() * scan().degrees.size()); }
  bool isTransform() const override { return true; }
  bool suitsNarrowBlocks() const override { return true; }
  bool canTranspose() const override { return true; }
  /// It stores nothing, and a block of its columns costs the views that those lie in.
  std::shared_ptr<const Operator> transposed(Progress& progress) const override;
  const Projector* asProjector() const override { return this; }

 private:
  Columns allViews() const { return {0, scan().degrees.size()}; }
  void addParallelViews(Columns views, const ConstView& x, View out) const;
  void addFanViews(Columns views, const ConstView& x, View out) const;

  mutable std::once_flag normMeasured_;
  mutable double squaredNorm_ = 0;
  mutable std::once_flag gainsMeasured_;
  mutable Vector gains_;
};

}  // namespace pdscope
