#pragma once

#include "core/algorithms/regression/regression_problem.h"

namespace pdscope {

/// The columns that a fit works on. It only grows at its end, for as long as a Quadratic refers to it.
struct WorkingColumns {
  Index size() const { return std::ssize(columns); }
  double penalty(const Vector& theta, ElasticNet net) const;

  Indices columns;
  Vector perScale;
  std::vector<PenaltyGroup> groups;  ///< of places in `columns`, single ones too
};

/// XᵀDX, Xᵀd and Σd, for all columns and the curvatures d of the rows.
struct Moments {
  Matrix products;
  Vector sums;
  double mass = 0;
};

/// The loss to second order in θ, with the intercept minimised out. Coordinate descent minimises it with the penalty.
class Quadratic {
 public:
  /// Keeps the Hessian and takes Newton steps where that is small beside the columns, and otherwise works on the rows.
  /// `moments` may be null, and then stands in for the curvatures. All but these must outlive the result.
  static std::unique_ptr<Quadratic> make(const Design& design, const WorkingColumns& set, Vector curvatures,
                                         const Moments* moments);
  static bool keepsHessian(const Design& design, const WorkingColumns& set);
  virtual ~Quadratic() = default;

  /// Moves θ until no sweep changes a gradient by more than `goal`, and returns the intercept's move. The gradients
  /// are the loss's at the given θ, in β and in the intercept.
  double minimise(Vector& theta, const Vector& gradient, double ofIntercept, ElasticNet net, double goal,
                  const Progress& progress);
  virtual bool hasHessian() const = 0;

 protected:
  Quadratic(const Design& design, const WorkingColumns& set, Vector curvatures, const Moments* moments);

  /// Takes in the columns from this place on.
  virtual void extend(Index first) = 0;
  /// From here on, slope() follows each move().
  virtual void begin(Vector slopes, const Vector& theta) = 0;
  virtual double slope(Index place) const = 0;
  virtual void move(Index place, double change) = 0;
  /// Before each sweep: may go further than sweeps would.
  virtual void accelerate(Vector& theta, ElasticNet net) = 0;

  const Design& design_;
  const WorkingColumns& set_;
  Vector curvatures_;
  const Moments* moments_;
  double mass_;
  Vector sums_;      ///< Xⱼᵀd·perScaleⱼ
  Vector diagonal_;  ///< of the Hessian

 private:
  double sweep(Vector& theta, ElasticNet net, bool skipsZeros);
  double stepOnGroup(const PenaltyGroup& group, Vector& theta, ElasticNet net);
};

std::unique_ptr<Quadratic> makeGramQuadratic(const Design& design, const WorkingColumns& set, Vector curvatures,
                                             const Moments* moments);
std::unique_ptr<Quadratic> makeRowQuadratic(const Design& design, const WorkingColumns& set, Vector curvatures);

}  // namespace pdscope
