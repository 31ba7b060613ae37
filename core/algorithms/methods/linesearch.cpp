#include "core/algorithms/methods/rival.h"
#include "core/algorithms/structures.h"

namespace pdscope {
namespace {

// Algorithm 1 of Malitsky and Pock, "A first-order primal-dual algorithm with linesearch". It keeps β = σ/τ, and lets
// both steps grow for as long as the last move of y allows.
class Linesearch final : public Rival {
 public:
  Linesearch(const Model& model, const SolverOptions& options, Progress& progress)
      : Rival(model, options, progress), misfit_(misfitAt(v_)), tau_(firstTau()) {
    const auto* lasso = model.as<LassoProblem>();
    softness_ = model.blocks.slack == 0 ? 0 : lasso != nullptr && !lasso->radius ? 1 : kNaN;
    if (!std::isnan(softness_)) correlation_ = adjointAt(misfit_);
    if (!model.start) {
      y_ = sigma_ * misfit_;
      proxOfConjugate(0, sigma_, y_);
    }
    pull_ = adjointAt(y_);
  }

  Iterate advance(Index /*epoch*/, std::vector<Event>& /*events*/, Progress& progress) override {
    constexpr double kShrink = 0.7;    // μ
    constexpr double kSafety = 0.99;   // δ
    constexpr double kLongest = 1e12;  // once y has stopped moving, every trial passes
    const bool isAffine = !std::isnan(softness_);
    v_ -= tau_ * pull_;
    model_.g->apply(model_.head(), tau_, v_);
    const Vector lastMisfit = std::exchange(misfit_, misfitAt(v_));
    const Vector lastCorrelation = std::exchange(correlation_, isAffine ? adjointAt(misfit_) : Vector());
    passes_ += isAffine ? 1 : 0.5;

    const double beta = sigma_ / firstTau();
    const double lastTau = tau_;
    for (tau_ = std::min(tau_ * std::sqrt(1 + theta_), kLongest * firstTau());; tau_ *= kShrink) {
      progress.checkpoint();
      theta_ = tau_ / lastTau;
      const double step = beta * tau_;
      Vector move = step * ((1 + theta_) * misfit_ - theta_ * lastMisfit);
      Vector pulled;
      if (isAffine) {
        // The step of y is then linear in what is known already, so a trial needs no product.
        const double damping = 1 / (1 + softness_ * step);
        move = damping * (move - softness_ * step * y_);
        pulled = damping * step * ((1 + theta_) * correlation_ - theta_ * lastCorrelation - softness_ * pull_);
      } else {
        move += y_;
        proxOfConjugate(0, step, move);
        move -= y_;
        pulled = adjointAt(move);
        passes_ += 0.5;
      }
      // At the optimum both sides are rounding, and a step that has become tiny is taken as it is.
      if (std::sqrt(beta) * tau_ * pulled.norm() > kSafety * move.norm() && tau_ > firstTau() / kLongest) continue;
      y_ += move;
      pull_ += pulled;
      if (softness_ == 1) slack_ = y_ / model_.slackUnit();
      return reached(misfit_);
    }
  }

  double passes() const override { return passes_; }
  void setSteps(const Steps& steps) override {
    const double before = sigma_;
    Rival::setSteps(steps);
    tau_ *= before / sigma_;
  }

  static StepScale scaleFor(const Model& model, const SolverOptions& /*options*/, Progress& /*progress*/) {
    const double norm = typicalNorm(model);
    return scaleOfRival(balancedDualStep(model, norm), norm * norm);
  }

 private:
  double firstTau() const { return 0.99 / (sigma_ * scale_.largestSquaredNorm); }

  Vector misfit_;       ///< Kv − b
  Vector correlation_;  ///< Kᵀ of that, where f* is quadratic
  Vector pull_;         ///< Kᵀy
  double tau_;
  double theta_ = 1;
  double softness_;  ///< c, where f*(y) = ½c‖y‖²; otherwise NaN
  double passes_ = 0;
};

constexpr AlgorithmEntry kLinesearch{"linesearch-pda", "Linesearch",
                                     "any problem but robust PCA, and but a smooth term that is not least squares",
                                     Rival::acceptsSaddleForm, Rival::make<Linesearch>};

}  // namespace

MethodEntry linesearchMethod() {
  return {.name = "linesearch",
          .label = "Linesearch",
          .summary = "PDA with steps that it finds by trial, so that it needs no norm of A.",
          .blocks = MethodEntry::Blocks::Whole,
          .algorithm = &kLinesearch,
          .title = "PDA with linesearch, by Malitsky and Pock",
          .introduction = "Each epoch moves x, and then tries a longer τ, which it shortens until the last line holds:",
          .update = {{"x^{+} = prox_{τ g}(x − τ A^{⊤} y)", "as in PDA"},
                     {"y^{+} = y + β τ^{+}(A(x^{+} + θ(x^{+} − x)) − b)", "with θ = τ⁺/τ"},
                     {"√β τ^{+} ‖A^{⊤}(y^{+} − y)‖ ≤ 0.99 ‖y^{+} − y‖", "for Ax = b, a trial needs no product with A"}},
          .step = "the first dual step. It fixes β, the ratio of the dual step to τ",
          .scale = Linesearch::scaleFor};
}

}  // namespace pdscope
