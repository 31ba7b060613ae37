#pragma once

#include "core/algorithms/common/restarts.h"
#include "core/algorithms/step_sizes.h"

namespace pdscope {

inline constexpr std::string_view kHalpernName = "halpern-pdhg";

struct HalpernConstants {
  /// τσ‖K‖², which must stay under 1.
  double stepFactor = 0.996;
  /// An epoch is one step at first, and grows to this many. Fewer make the termination test a larger part of the time.
  Index mostStepsPerEpoch = 64;
};

/// The general algorithm: PDA with reflection, Halpern's anchor, restarts and an adaptive σ, after Lu and Yang,
/// "Restarted Halpern PDHG for linear programming". A slack is minimised over exactly, so that only ‖K‖ limits the
/// steps.
class HalpernPdhg final : public Algorithm {
 public:
  /// The model must outlive this.
  HalpernPdhg(const Model& model, const SolverOptions& options, Progress& progress);

  Iterate advance(Index epoch, std::vector<Event>& events, Progress& progress) override;
  double work() const override { return 2 * model_.system->a().passCost() * static_cast<double>(steps()); }
  double passes() const override { return static_cast<double>(steps()); }
  double sigma() const override { return sigma_; }
  void setSteps(const Steps& steps) override;

  Index steps() const { return restarts_.steps(); }

 private:
  static constexpr HalpernConstants kConstants{};

  struct Point {
    Vector v;
    Vector y;
    Vector image;  ///< Kv
  };

  void step();
  double stepLength() const;
  bool shouldRestart();
  void adaptSigma();
  void restart();

  const Model& model_;
  StepScale scale_;
  double sigma_;

  Point now_;
  Point next_;  ///< after a step of PDA from there
  Point anchor_;
  Vector slack_;
  RestartSchedule restarts_;
};

}  // namespace pdscope
