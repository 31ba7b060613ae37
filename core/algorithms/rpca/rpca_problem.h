#pragma once

#include "core/base/parallel.h"
#include "core/linalg/products.h"
#include "core/operators/linear_system.h"

namespace pdscope {

/// The numbers of one robust PCA problem, with x = (L, S) and b = M, column by column. An unobserved entry is a zero in
/// M whose entry of S costs nothing.
struct RpcaProblem {
  std::shared_ptr<const LinearSystem> system;
  std::shared_ptr<const std::vector<std::uint8_t>> observed;  ///< 1 or 0 for each entry
  Index unobserved = 0;
  Index rows = 0;
  Index cols = 0;
  double lengthOfM = 0;
  /// The same, unless M's entries lie far nearer to each other: then neither a huge outlier nor a large mean sets it.
  double ordinaryLength = 0;
  double lambda = 1;

  Index size() const { return rows * cols; }
  const Vector& m() const { return system->b(); }
  /// The cost of each entry of S: λ, or 0.
  auto weights() const {
    return lambda *
           Eigen::Map<const Eigen::Array<std::uint8_t, Eigen::Dynamic, 1>>(observed->data(), size()).cast<double>();
  }
  Eigen::Map<const Matrix> asMatrix(const double* entries) const { return {entries, rows, cols}; }
  Eigen::Map<Matrix> asMatrix(double* entries) const { return {entries, rows, cols}; }

  /// So many entries stay in cache through the several steps that each takes.
  static constexpr Index kPieceSize = 1024;
  using Piece = Eigen::Array<double, Eigen::Dynamic, 1, Eigen::ColMajor, kPieceSize>;
  /// Calls work(first entry, weights) for each piece, on all cores. What it returns makes a column of the result.
  template <int kFigures, class Work>
  Eigen::Array<double, kFigures, Eigen::Dynamic> byPieces(const Work& work) const {
    Eigen::Array<double, kFigures, Eigen::Dynamic> figures(kFigures, (size() + kPieceSize - 1) / kPieceSize);
    parallelFor(figures.cols(), 32, [&](Index firstPiece, Index pieces) {
      Piece costs;
      for (Index piece = firstPiece; piece < firstPiece + pieces; ++piece) {
        const Index count = std::min(kPieceSize, size() - piece * kPieceSize);
        if (unobserved > 0 || costs.size() != count) costs = weights().segment(piece * kPieceSize, count);
        figures.col(piece) = work(piece * kPieceSize, costs);
      }
    });
    return figures;
  }

  /// λ‖S‖₁
  double sparseCost(const ConstView& x) const { return (weights() * x.tail(size()).array().abs()).sum(); }
  /// The non-zeros of S where M is observed.
  Index countSparse(const ConstView& x) const { return (weights() * x.tail(size()).array() != 0).count(); }
  /// The nearest point to y within the bounds that the dual problem sets on each entry.
  Vector boxed(Vector y) const {
    byPieces<1>([&](Index first, const Piece& costs) {
      auto piece = y.segment(first, costs.size()).array();
      piece = piece.min(costs).max(-costs);
      return 0.0;
    });
    return y;
  }
};

}  // namespace pdscope
