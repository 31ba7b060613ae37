#pragma once

#include "core/models/lp/conditions.h"
#include "core/run/termination/criterion.h"

namespace pdscope {

/// Takes the solver's scaled iterates back to the user's units, and asks the conditions there.
class LpCriterion final : public TerminationCriterion {
 public:
  /// `withoutCost` builds the same constraints alone, to learn whether an improving ray has a feasible point to start
  /// at.
  LpCriterion(std::shared_ptr<const Program> program, std::function<Model()> withoutCost, const Model& model,
              const SolverOptions& options)
      : TerminationCriterion(model, options),
        program_(std::move(program)),
        conditions_(*program_),
        withoutCost_(std::move(withoutCost)) {}

  Status check(Index epoch, const Iterate& iterate, Progress& progress) override;
  Measures measure(const Iterate& iterate) const override;
  bool hasDiverged(const Iterate& iterate) const override {
    return !(maxAbs(iterate.x) < 1e150 && maxAbs(iterate.y) < 1e150);
  }
  std::string advice(const Report& report, const SolverOptions& options, const Iterate& iterate) const override;
  Vector certificate() const override { return certificate_; }

 private:
  Status seekRays(const Vector& x, const Vector& y, const Vector& residual, Progress& progress);
  Status settleFeasibility(Vector improving, Progress& progress);

  std::shared_ptr<const Program> program_;
  Conditions conditions_;
  std::function<Model()> withoutCost_;  ///< null once it has been tried
  Vector lastX_;
  Vector lastY_;
  Vector certificate_;
  Index checks_ = 0;
};

/// The user's x for the solver's, exactly within its bounds.
Vector usersX(const Program& program, const ConstView& scaled);

}  // namespace pdscope
