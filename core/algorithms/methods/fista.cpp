#include "core/algorithms/methods/rival.h"

namespace pdscope {
namespace {

// Beck and Teboulle's "A fast iterative shrinkage-thresholding algorithm for linear inverse problems", with the
// gradient restart of O'Donoghue and Candès.
class Fista final : public Rival {
 public:
  Fista(const Model& model, const SolverOptions& options, Progress& progress)
      : Rival(model, options, progress),
        fit_(*model.stack[0].f),
        misfit_(misfitAt(v_)),
        ahead_(v_),
        misfitAhead_(misfit_) {}

  Iterate advance(Index /*epoch*/, std::vector<Event>& /*events*/, Progress& /*progress*/) override {
    Vector next = ahead_ - sigma_ * adjointAt(fit_.gradientAt(misfitAhead_));
    model_.g->apply(model_.head(), sigma_, next);
    if ((ahead_ - next).dot(next - v_) > 0) t_ = 1;
    const double before = std::exchange(t_, (1 + std::sqrt(1 + 4 * t_ * t_)) / 2);
    const double momentum = (before - 1) / t_;
    // The misfit is linear in x, so that of the point ahead needs no product.
    const Vector lastMisfit = std::exchange(misfit_, misfitAt(next));
    misfitAhead_ = misfit_ + momentum * (misfit_ - lastMisfit);
    ahead_ = next + momentum * (next - v_);
    v_ = std::move(next);
    y_ = fit_.gradientAt(misfit_);
    slack_ = misfit_ / model_.slackUnit();
    return reached(misfit_);
  }

  static bool accepts(const Model& model) {
    return acceptsSaddleForm(model) && model.stack.size() == 1 && std::isfinite(model.stack[0].f->curvatureBound());
  }

  static StepScale scaleFor(const Model& model, const SolverOptions& /*options*/, Progress& progress) {
    const auto& [norms, seconds] =
        model.system->blockNorms({model.system->cols(), model.unknowns(), model.blocks.slack}, progress);
    return scaleOfRival(1 / (model.stack[0].f->curvatureBound() * norms[0]), norms[0], seconds);
  }

 private:
  const Prox& fit_;
  Vector misfit_;
  Vector ahead_;
  Vector misfitAhead_;
  double t_ = 1;
};

constexpr AlgorithmEntry kFista{
    "fista", "FISTA", "the data fits lasso, huber and logistic, with a prior on x itself, or the lasso in a basis",
    Fista::accepts, Rival::make<Fista>};

}  // namespace

MethodEntry fistaMethod() {
  return {.name = "fista",
          .label = "FISTA",
          .summary = "Proximal gradient steps with momentum, for a smooth data fit such as the lasso's.",
          .blocks = MethodEntry::Blocks::Whole,
          .algorithm = &kFista,
          .title = "FISTA, by Beck and Teboulle",
          .introduction =
              "f is the data fit and g the prior. As O'Donoghue and Candès propose, t goes back to 1 whenever the "
              "momentum points uphill.",
          .update = {{"x^{+} = prox_{σ g}(z − σ A^{⊤} ∇f(A z − b))", "a gradient step, then toward a smaller g"},
                     {"t^{+} = (1 + √(1 + 4 t^{2}))/2", "the momentum grows"},
                     {"z^{+} = x^{+} + (x^{+} − x)(t − 1)/t^{+}", "the next step starts further on"}},
          .step = "the length of the gradient step. The suggested one is the longest that is proved to converge",
          .scale = Fista::scaleFor};
}

}  // namespace pdscope
