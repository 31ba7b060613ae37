#pragma once

#include "core/algorithms/structures.h"
#include "core/run/termination/criterion.h"

namespace pdscope {

/// The optimality conditions of a penalised regression, from its coefficients and the rows of the table alone.
class RegressionCriterion final : public TerminationCriterion {
 public:
  RegressionCriterion(const Model& model, const SolverOptions& options)
      : TerminationCriterion(model, options), regression_(*model.as<PenalisedRegression>()) {}

  Status check(Index epoch, const Iterate& iterate, Progress& progress) override;
  Measures measure(const Iterate& iterate) const override;
  std::string advice(const Report& report, const SolverOptions& options, const Iterate& iterate) const override;

 private:
  PenalisedRegression regression_;
  std::optional<Measures> ofAnswer_;
};

/// The linear predictor of each row.
Vector linearPredictorOf(const RegressionProblem& problem, const Coefficients& coefficients);
/// Whether some threshold on it puts every row in its class.
bool separatesClasses(const RegressionProblem& problem, const ConstView& eta);

}  // namespace pdscope
