#include "core/algorithms/common/row_gram.h"
#include "core/algorithms/methods/rival.h"
#include "core/algorithms/primal_dual/screening.h"

namespace pdscope {
namespace {

// The splitting of Lions and Mercier for g and the set Ax = b, which is ADMM with the penalty σ:
//
//     x⁺ = prox of g/σ at z,    z⁺ = z + P(2x⁺ − z) − x⁺,    where P projects onto Ax = b.
//
// z is held as x − Aᵀy/σ. Then y is the multiplier, and the projection is y⁺ = y + σ(AAᵀ)⁻¹(A(2x⁺ − x) − b). A slack is
// part of x here, so one factorisation serves every σ.
class DouglasRachford final : public Rival {
 public:
  DouglasRachford(const Model& model, const SolverOptions& options, Progress& progress)
      : Rival(model, options, progress), screening_(*model.system, *model.g), x_(model.system->cols()) {
    x_ << v_, slack_;
    residual_ = model.system->residual(x_);
    dual_ = {y_, Vector::Zero(y_.size()), 0, {}};
  }

  Iterate advance(Index /*epoch*/, std::vector<Event>& /*events*/, Progress& progress) override {
    const Operator& a = model_.system->a();
    if (!gram_) {
      gram_.emplace(model_, progress);
      if (!model_.start) dual_.v = sigma_ * gram_->solve(residual_, progress);
    }
    Vector pull(x_.size());
    screening_.adjoint(a.all(), x_, dual_, pull);
    x_ -= pull / sigma_;
    model_.g->apply(a.all(), 1 / sigma_, x_);
    const Vector before = std::exchange(residual_, model_.system->residual(x_));
    dual_.v += sigma_ * gram_->solve(2 * residual_ - before, progress);
    screening_.noteEpoch(dual_.v);
    ++epochs_;
    return {x_, dual_.v, residual_};
  }

  double passes() const override { return epochs_ + (gram_ ? passesOf(gram_->arithmetic(), model_.system->a()) : 0); }

  // For orthogonal rows of one length, the method is PDA with the dual step σ/‖A‖².
  static StepScale scaleFor(const Model& model, const SolverOptions& /*options*/, Progress& /*progress*/) {
    const double norm = typicalNorm(model);
    return scaleOfRival(balancedDualStep(model, norm, 1, 1) * norm * norm, norm * norm);
  }

 private:
  Screening screening_;
  std::optional<RowGram> gram_;
  Vector x_;
  Vector residual_;
  DualPair dual_;  ///< y is its v
  double epochs_ = 0;
};

constexpr AlgorithmEntry kDouglasRachford{"douglas-rachford", "Douglas–Rachford",
                                          "any problem but robust PCA, and but a smooth term that is not least squares",
                                          Rival::acceptsSaddleForm, Rival::make<DouglasRachford>};

}  // namespace

MethodEntry douglasRachfordMethod() {
  return {
      .name = "douglas-rachford",
      .label = "Douglas–Rachford",
      .summary = "ADMM: it projects onto Ax = b in each epoch, after one factorisation of AAᵀ.",
      .blocks = MethodEntry::Blocks::Whole,
      .algorithm = &kDouglasRachford,
      .title = "Douglas–Rachford splitting, or ADMM",
      .introduction =
          "P projects onto the solutions of Ax = b. Its factorisation counts among the passes of the first epoch.",
      .update = {{"x^{+} = prox_{g/σ}(z)", "toward a smaller g"},
                 {"z^{+} = z + P(2 x^{+} − z) − x^{+}", "toward Ax = b, however the rows are scaled or correlated"}},
      .step = "the penalty of ADMM",
      .scale = DouglasRachford::scaleFor};
}

}  // namespace pdscope
