#pragma once

#include <utility>

#include "core/base/types.h"

/// Adaptive restarts and the primal weight, after Applegate et al., "Practical large-scale linear programming using
/// primal-dual hybrid gradient".
namespace pdscope {

struct RestartConstants {
  /// Steps between two tests, each of which costs about a step. Lower it if restarts come too late on easy problems.
  Index interval = 16;
  /// Restart when the error has fallen to this share since the last restart …
  double sufficientDecay = 0.2;
  /// … or to this share, and has begun to rise …
  double necessaryDecay = 0.8;
  /// … or when this share of the whole run has passed without one. Raise it if σ changes too often.
  double artificialShare = 0.36;
};

/// Says when an iteration should start afresh from its best point.
class RestartSchedule {
 public:
  explicit RestartSchedule(RestartConstants constants = {}) : constants_(constants) {}

  /// Counts a step, and returns whether the error should be measured now.
  bool countStep() {
    ++steps_;
    return ++sinceRestart_ % constants_.interval == 0;
  }

  bool isDue(double error) {
    const double before = std::exchange(lastError_, error);
    return error <= constants_.sufficientDecay * firstError_ ||
           (error <= constants_.necessaryDecay * firstError_ && error > before) ||
           static_cast<double>(sinceRestart_) >= constants_.artificialShare * static_cast<double>(steps_);
  }

  void restart() { sinceRestart_ = 0; }
  /// What later errors are compared with.
  void setFirstError(double error) { firstError_ = lastError_ = error; }

  Index steps() const { return steps_; }
  Index sinceRestart() const { return sinceRestart_; }

 private:
  RestartConstants constants_;
  Index steps_ = 0;
  Index sinceRestart_ = 0;
  double firstError_ = kInfinity;
  double lastError_ = kInfinity;
};

/// The primal weight at a restart: σ moves halfway, in logarithms, to the value at which x and y have moved equally
/// far. It moves tenfold at most, and stays within ten decades of the suggestion.
inline double balancedSigma(double sigma, double balanced, double suggested) {
  const double factor = std::sqrt(balanced / sigma);
  return std::clamp(sigma * (std::isnan(factor) ? 1 : std::clamp(factor, 0.1, 10.0)), 1e-10 * suggested,
                    1e10 * suggested);
}

}  // namespace pdscope
