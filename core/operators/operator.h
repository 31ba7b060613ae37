#pragma once

#include <memory>
#include <optional>

#include "core/base/progress.h"
#include "core/base/types.h"

namespace pdscope {

class Projector;
struct ImageBlur;
class QuantizedMatrix;
class Selection;

/// A multiply-add within a product of matrices, whose operands are in cache, as a share of one read from memory.
inline constexpr double kCostInCache = 0.12;

/// The dual variable y = v + k·u, kept apart so that a step which moves nothing only counts k up.
struct DualPair {
  /// The entries that belong to an operator with that many rows.
  auto ofV(Index rows) { return v.segment(first, rows); }
  auto ofU(Index rows) { return u.segment(first, rows); }

  Vector v;
  Vector u;
  double k = 0;
  Vector scratch;   ///< room for an operator to form a sum or a product in
  Index first = 0;  ///< where the rows of the operator begin, while a stack asks one of its parts
};

/// What one pass over A tells.
struct OperatorStatistics {
  Vector columnNorms;
  Vector correlation;                                ///< Aᵀb
  std::shared_ptr<const QuantizedMatrix> quantized;  ///< a cheaper stand-in for A, where one pays
  bool normsAreExact = true;
};

/// A linear map A, seen as blocks of columns Aᵢ. Only the sizes and the two products must be written; the rest
/// follows from them, and is overridden for speed. All functions may be called from several threads at once.
class Operator {
 public:
  virtual ~Operator() = default;

  virtual Index rows() const = 0;
  virtual Index cols() const = 0;
  Columns all() const { return {0, cols()}; }

  /// out = Aᵢᵀy
  virtual void adjoint(Columns block, const ConstView& y, View out) const = 0;
  /// out += Aᵢt
  virtual void addProduct(Columns block, const ConstView& t, View out) const = 0;

  /// out = Aᵢᵀ(v + k·u)
  virtual void adjointOfPair(Columns block, DualPair& y, View out) const;
  /// v += vScale·Aᵢt and u += uScale·Aᵢt
  virtual void addProductToPair(Columns block, const ConstView& t, double vScale, double uScale, DualPair& y) const;

  /// AᵀY, in one pass where A is stored.
  virtual Matrix adjointOfMany(const Matrix& ys) const;
  /// A_Sᵀy for the columns S.
  virtual Vector adjointAt(IndexSpan columns, const ConstView& y) const;
  /// out += A_S t for the columns S.
  virtual void addProductAt(IndexSpan columns, const ConstView& t, View out) const;
  /// A_Lᵀ A_R for two sets of columns.
  virtual Matrix gram(IndexSpan left, IndexSpan right) const;
  virtual OperatorStatistics statistics(const Vector& b, Progress& progress) const;
  /// ‖Aᵢ‖², or a close bound above it, where that follows from the structure of A.
  virtual std::optional<double> knownSquaredNorm(Columns /*block*/, Progress& /*progress*/) const {
    return std::nullopt;
  }

  /// Likewise, but only where that takes no measuring.
  virtual std::optional<double> boundOnSquaredNorm(Columns block, Progress& progress) const {
    return knownSquaredNorm(block, progress);
  }

  /// Roughly the multiply-adds in one product with all of A: the unit in which work is counted.
  virtual double passCost() const { return static_cast<double>(rows()) * static_cast<double>(cols()); }
  /// Likewise for gram() on that many columns.
  virtual double gramCost(Index left, Index right) const;
  /// True for a fast transform, where all columns at once cost little more than one.
  virtual bool isTransform() const { return false; }
  /// False where a narrow block costs so much that all blocks together take many times one product with A.
  virtual bool suitsNarrowBlocks() const { return !isTransform(); }

  /// True where the statistics are as large as all of A's data and seldom needed, and Aᵀb = 0 only for b = 0.
  virtual bool defersStatistics() const { return false; }
  /// True where several processes form each product together, so that none may skip one because its own t is zero.
  virtual bool isCollective() const { return false; }
  /// Whether transposed() can make a copy of about A's own size.
  virtual bool canTranspose() const;
  /// Aᵀ as a stored matrix, whose columns give quick access to the rows of A.
  virtual std::shared_ptr<const Operator> transposed(Progress& progress) const;
  /// The rows in which column j may be non-zero; nothing for all of them.
  virtual std::optional<std::span<const int>> patternOf(Index /*j*/) const { return std::nullopt; }
  /// Null unless A only picks entries of x.
  virtual const Selection* asSelection() const { return nullptr; }

  /// Null unless A convolves large images, each channel by itself.
  virtual const ImageBlur* asImageBlur() const { return nullptr; }

  /// Null unless A takes the views of a scan.
  virtual const Projector* asProjector() const { return nullptr; }

  /// Ax
  virtual Vector product(const ConstView& x) const;
  /// Aᵀy
  Vector adjointProduct(const ConstView& y) const;
  Vector column(Index j) const;
  Matrix toDense(Progress& progress) const;
};

/// That many multiply-adds as passes. A pass is the arithmetic of one product with A and one with Aᵀ.
inline double passesOf(double arithmetic, const Operator& a) { return arithmetic / (2 * a.passCost()); }

}  // namespace pdscope
