#include "core/algorithms/methods/rival.h"
#include "core/algorithms/primal_dual/block_order.h"

namespace pdscope {
namespace {

// The sparse Kaczmarz method of Lorenz, Schöpfer and Wenger, "The linearized Bregman method via split feasibility
// problems", with a relaxation σ. For g = ‖x‖₁ + ½μ‖x‖², ∇g* shrinks z by 1 and divides by μ.
class Kaczmarz final : public Rival {
 public:
  Kaczmarz(const Model& model, const SolverOptions& options, Progress& progress)
      : Rival(model, options, progress),
        byRows_(*model.system->byRows(model.system->a(), progress).system),
        order_(options.order, model.system->rows(), options.seed),
        z_(-adjointAt(y_)) {
    followZ(model.head());
  }

  Iterate advance(Index /*epoch*/, std::vector<Event>& /*events*/, Progress& progress) override {
    const Operator& rows = byRows_.a();
    const Index grain = model_.blocks.grain;
    Eigen::Vector<double, 1> move;
    for (const Index i : order_.nextEpoch()) {
      progress.checkpoint();
      const double length = byRows_.columnNorms()[i];
      if (length == 0) continue;
      rows.adjoint({i, 1}, v_, move);
      move[0] = sigma_ * model_.convexity * (model_.system->b()[i] - move[0]) / (length * length);
      rows.addProduct({i, 1}, move, z_);
      y_[i] -= move[0];
      // A sparse row changes only its own entries of x. One call for each costs as much as some twenty entries do.
      if (const auto pattern = rows.patternOf(i); pattern && 20 * std::ssize(*pattern) < z_.size()) {
        for (const int j : *pattern) followZ({j / grain * grain, grain});
      } else {
        followZ(model_.head());
      }
    }
    return reached(misfitAt(v_));
  }

  static bool accepts(const Model& model) {
    return acceptsSaddleForm(model) && model.convexity > 0 && model.blocks.slack == 0 &&
           model.system->a().canTranspose();
  }

  static StepScale scaleFor(const Model& model, const SolverOptions& /*options*/, Progress& progress) {
    return scaleOfRival(1, 1, model.system->byRows(model.system->a(), progress).seconds);
  }

 private:
  void followZ(Columns block) {
    model_.g->gradientOfConjugate(block, model_.convexity, z_.segment(block.first, block.count),
                                  v_.segment(block.first, block.count));
  }

  const LinearSystem& byRows_;
  BlockOrder order_;
  Vector z_;  ///< −Aᵀy
};

constexpr AlgorithmEntry kKaczmarz{"sparse-kaczmarz", "Kaczmarz",
                                   "bp with a ridge (--l2), a stored A, and the ℓ1 norm or a basis", Kaczmarz::accepts,
                                   Rival::make<Kaczmarz>};

}  // namespace

MethodEntry kaczmarzMethod() {
  return {.name = "kaczmarz",
          .label = "Kaczmarz",
          .summary = "Sparse Kaczmarz: it corrects for one row of A at a time. It needs a ridge.",
          .blocks = MethodEntry::Blocks::Whole,
          .algorithm = &kKaczmarz,
          .title = "Sparse Kaczmarz, by Lorenz, Schöpfer and Wenger",
          .introduction = "An epoch takes each row aᵢ of A once. μ is the ridge:",
          .update = {{"z^{+} = z − σ μ a_{i}(a_{i}^{⊤} x − b_{i})/‖a_{i}‖^{2}", "toward the equation of this row"},
                     {"x^{+} = shrink(z^{+})/μ", "each entry moves toward zero by its weight"}},
          .step = "the relaxation. Any σ under 2 is safe, and a sparse x bears far more",
          .scale = Kaczmarz::scaleFor,
          .drawsRows = true};
}

}  // namespace pdscope
