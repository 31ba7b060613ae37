#pragma once

#include "core/run/advice.h"
#include "core/run/termination/tolerances.h"

namespace pdscope {

inline constexpr double kPaperTolerance = 1e-6;
/// A residual this many times the size of b has diverged.
inline constexpr double kDivergedResidual = 1e10;

/// Decides when one run has ended, and measures it. Whatever it claims is shown afresh from the data.
class TerminationCriterion {
 public:
  /// The model must outlive this.
  TerminationCriterion(const Model& model, const SolverOptions& options) : model_(model), options_(options) {}
  virtual ~TerminationCriterion() = default;

  /// Asked after every epoch, so it should fail cheaply.
  virtual Status check(Index epoch, const Iterate& iterate, Progress& progress) = 0;
  /// Of the answer.
  virtual Measures measure(const Iterate& iterate) const = 0;
  /// For a row of the history, where running sums will do.
  virtual Record record(const Iterate& iterate) const;
  virtual bool hasDiverged(const Iterate& iterate) const;
  /// A sentence on a run that ended badly, or on an optimum that is unlikely to be what the user wanted; or empty.
  virtual std::string advice(const Report& report, const SolverOptions& options, const Iterate& /*iterate*/) const {
    return adviceFor(report, options);
  }
  /// What shows the verdict Infeasible or Unbounded, where that is not the iterate itself.
  virtual Vector certificate() const { return {}; }

 protected:
  /// Spaces checks that cost about an epoch so that they stay a small part of the run.
  bool isDue(Index epoch, const Iterate& iterate);

  const Model& model_;
  SolverOptions options_;

 private:
  Index nextCheck_ = 0;
};

}  // namespace pdscope
