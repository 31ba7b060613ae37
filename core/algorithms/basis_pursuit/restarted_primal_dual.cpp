#include "core/algorithms/basis_pursuit/restarted_primal_dual.h"

#include <fmt/format.h>

namespace pdscope {

RestartedPrimalDual::RestartedPrimalDual(const Model& model, const L1System& problem, const SolverOptions& options)
    : problem_(problem),
      partition_(partitionFor(model, options)),
      scale_(StepScale::of(model, options, problem.work.progress())),
      squaredNorms_(problem.system.blockNorms(partition_, problem.work.progress()).squared),
      method_(problem.system, problem.g, partition_, scale_.sigma(options.steps),
              blockSteps(steps_, scale_.sigma(options.steps), squaredNorms_)),
      workingSet_(options.seed) {}

void RestartedPrimalDual::setSigma(double sigma) { method_.setSteps(sigma, blockSteps(steps_, sigma, squaredNorms_)); }

void RestartedPrimalDual::restartAt(const Candidate& point) {
  method_.restartAt(point.x, point.y);
  workingSet_.forget();
}

void RestartedPrimalDual::sweep() {
  const LinearSystem& system = problem_.system;
  const auto p = static_cast<double>(scale_.blocks);
  const Index whole = 0;
  const IndexSpan blocks = scale_.blocks == 1 ? IndexSpan(&whole, 1)
                                              : workingSet_.nextEpoch(problem_, method_.x(), method_.y(),
                                                                      p * method_.sigma() * method_.residual());
  // The other coordinates' steps still count, spread evenly between the visits, so that σ and τ keep their meaning.
  if (blocks.empty()) method_.skip(p);
  method_.sweep(blocks, problem_.work.progress(), p / std::max<double>(1, std::ssize(blocks)) - 1);
  const double ofColumns = 2 * costOfColumns(system, std::ssize(blocks));
  problem_.work.spend(ofColumns + 20.0 * (system.rows() + system.cols()), ofColumns);
}

void RestartedPrimalDual::advance(Index epoch, std::vector<Event>& events) {
  const LinearSystem& system = problem_.system;
  if (!restarts_) {
    const Vector norms = squaredNorms_.cwiseSqrt().replicate(partition_.width, 1);
    restarts_.emplace(
        problem_, norms,
        Candidate{method_.x(), epochs_ == 0 && method_.x().isZero(0) ? Vector::Zero(system.rows()) : method_.y()});
  }
  ++epochs_;
  sweep();
  if (!(method_.residual().norm() <= 1e3 * system.b().norm())) {
    // The theorem does not cover the shuffled order, which can fail on strongly correlated columns.
    steps_.factor /= 4;
    setSigma(scale_.suggestedSigma);
    restartAt({Vector::Zero(system.cols()), Vector::Zero(system.rows())});
    restarts_.reset();
    events.push_back({epoch, Event::Kind::Restart, "restarted from zero with a quarter of τ"});
    return;
  }
  const auto advice = restarts_->observe(method_.x(), method_.y());
  if (!advice) return;
  setSigma(balancedSigma(method_.sigma(), advice->balancedSigma / scale_.blocks, scale_.suggestedSigma));
  if (advice->mean) restartAt(*advice->mean);
  events.push_back(
      {epoch, Event::Kind::Restart,
       fmt::format("restarted from the {} with σ = {:.3g}", advice->mean ? "mean" : "last iterate", method_.sigma())});
}

}  // namespace pdscope
