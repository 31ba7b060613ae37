#pragma once

#include "core/run/termination/criterion.h"

namespace pdscope {

struct KktCheck {
  Status status;  ///< Running when nothing is proved
  Measures measures;
};

/// Checks x and y against A and b themselves, in one pass and a sparse product. docs/method.md has the conditions.
KktCheck checkOptimality(const Model& model, const Vector& x, const Vector& y, const SolverOptions& options);

/// Whether no entry of the residual is over `allowed`, which is for the longest rows of A and is less for far shorter
/// ones.
bool meetsEachRow(const LinearSystem& system, const Vector& residual, double allowed);

/// LeastSquares when no column can shorten the residual r, whose Aᵀr is `correlation`; Infeasible when only the domain
/// of g keeps some from it; and otherwise Running.
Status statusOfResidual(const LinearSystem& system, const Prox& g, const ConstView& x, const Vector& residual,
                        const ConstView& correlation, double tolerance);

/// That check, made when the running residual shows it to be worth its cost.
class KktCriterion final : public TerminationCriterion {
 public:
  KktCriterion(const Model& model, const SolverOptions& options);

  Status check(Index epoch, const Iterate& iterate, Progress& progress) override;
  Measures measure(const Iterate& iterate) const override;
  Record record(const Iterate& iterate) const override { return runningRecord(model_, iterate); }
  std::string advice(const Report& report, const SolverOptions& options, const Iterate& iterate) const override;

  /// What the residual is relative to.
  static double sizeOfB(const Model& model);

 private:
  bool deservesCheck(Index epoch, const Iterate& iterate);

  double sizeOfB_;
  double smallResidual_;
  Vector lastResidual_;
  Index nextLook_ = 0;
  Index checks_ = 0;
  std::optional<Measures> ofAnswer_;  ///< from the check that ended the run
};

}  // namespace pdscope
