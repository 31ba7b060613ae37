#pragma once

#include "core/algorithms/catalog.h"
#include "core/algorithms/methods/method.h"
#include "core/algorithms/step_sizes.h"

namespace pdscope {

/// What the rivals share. They see a model as the saddle point of g(v) + yᵀ(Kv − b) − f*(y), where f is the function
/// of the slack. So, as in the literature, the slack is no variable of theirs: it follows from the step of y. Without
/// a slack, K is A, and f* is zero.
class Rival : public Algorithm {
 public:
  double sigma() const override { return sigma_; }
  void setSteps(const Steps& steps) override { sigma_ = scale_.sigma(steps); }

  /// Any model but those with a smooth term that is taken by its gradient, and robust PCA.
  static bool acceptsSaddleForm(const Model& model);
  template <class Self>
  static std::unique_ptr<Algorithm> make(const Model& model, const SolverOptions& options, Progress& progress) {
    return std::make_unique<Self>(model, options, progress);
  }

 protected:
  /// Starts at the model's start, or at zero. The model must outlive this.
  Rival(const Model& model, const SolverOptions& options, Progress& progress);

  /// Kv − b
  Vector misfitAt(const Vector& v) const;
  /// Kᵀy
  Vector adjointAt(const Vector& y) const;
  /// Turns y + step·(Kv − b), on the rows from `first` on, into its proximal point under step·f*. Notes the slack.
  void proxOfConjugate(Index first, double step, View y);
  /// For the Solver, given Kv − b.
  Iterate reached(Vector misfit) const;

  const Model& model_;
  StepScale scale_;
  double sigma_;
  Vector v_;
  Vector y_;
  Vector slack_;
};

}  // namespace pdscope
