#pragma once

#include "core/solver/step_sizes.h"

namespace pdscope {

/// Auto for any model: PDA, reflected and drawn toward an anchor as Halpern does, with restarts and a σ that adapts.
/// It follows Lu and Yang, "Restarted Halpern PDHG for linear programming". A slack is minimised over exactly, so that
/// only ‖K‖ limits the steps. An epoch is one step at first, and grows to 64.
class HalpernPdhg final : public Algorithm {
 public:
  /// The model must outlive this.
  HalpernPdhg(const Model& model, const SolverOptions& options, Progress& progress);

  Iterate advance(Index epoch, std::vector<Event>& events, Progress& progress) override;
  double sigma() const override { return sigma_; }
  void setSteps(const Steps& steps) override;

  Index steps() const { return steps_; }

 private:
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
  double leastSigma_;
  double mostSigma_;
  Point now_;
  Point next_;  ///< after a step of PDA from there
  Point anchor_;
  Vector slack_;
  Index steps_ = 0;
  Index sinceRestart_ = 0;
  double firstLength_ = kInfinity;  ///< of the steps since the restart
  double lastLength_ = kInfinity;
};

}  // namespace pdscope
