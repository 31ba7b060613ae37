#pragma once

#include "core/studies/optimum.h"
#include "ui/session/jobs.h"
#include "ui/session/run.h"

namespace pdscope {

/// Has Auto find, in the background, the optimum of each model that a visible run solves.
class OptimumFinder : public QObject {
  Q_OBJECT

 public:
  explicit OptimumFinder(Jobs& jobs) : jobs_(jobs) {}

  std::span<const Optimum> all() const { return optima_; }
  /// Null for a problem that cannot be solved.
  void setProblem(std::shared_ptr<const LoadedProblem> loaded);
  /// Begins on the first optimum that these runs lack, and gives up one that they no longer need.
  void seekFor(std::span<const Run> runs);

 signals:
  void found();

 private:
  Jobs& jobs_;
  std::shared_ptr<const LoadedProblem> loaded_;
  std::vector<Optimum> optima_;
  ModelOptions sought_;
  Jobs::Id job_ = 0;
};

}  // namespace pdscope
