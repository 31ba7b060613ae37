#include "core/algorithms/primal_dual/block_primal_dual.h"

#include "core/base/error.h"

namespace pdscope {
namespace {

Generalisations generalisationsOf(const Model& model, const SolverOptions& options, const StepLimits& limits) {
  Generalisations general{model.h.get(), limits.blocksPerStep};
  if (!options.accelerate || options.method == Method::Auto) return general;
  const double ofSlack = model.blocks.slack > 0 ? model.convexityOfSlack : kInfinity;
  if (!(model.convexity > 0 && ofSlack > 0))
    throw InputError("varying steps need a strongly convex objective, such as one with a ridge");
  general.convexity.setConstant(limits.partition.count(), model.convexity);
  const Index slacks = limits.partition.count() - limits.partition.headCount();
  general.convexity.tail(std::max<Index>(slacks, 1)).fill(slacks > 0 ? ofSlack : std::min(model.convexity, ofSlack));
  return general;
}

}  // namespace

BlockPrimalDual::BlockPrimalDual(const Model& model, const SolverOptions& options, Progress& progress)
    : model_(model),
      limits_(StepLimits::of(model, options, progress)),
      scale_(StepScale::of(model, options, progress)),
      steps_(options.steps),
      order_(options.order, limits_.partition.count(), options.seed, limits_.blocksPerStep),
      method_(*model.system, *model.g, limits_.partition, scale_.sigma(steps_), tau(scale_.sigma(steps_)),
              generalisationsOf(model, options, limits_)),
      sigmaAtAnchor_(method_.sigma()),
      mayAdapt_(!options.accelerate && !options.earlyStop) {
  if (model.start) {
    Start start = model.start();
    for (Index epoch = 0; epoch < start.epoch; ++epoch) order_.nextEpoch();
    method_.restartAt(std::move(start.x), std::move(start.y));
    if (start.average.size() > 0) method_.resumeAverage(start.average, start.epoch);
  }
  if (options.accelerate && !options.neverRestarts) anchor_ = {method_.x(), method_.y()};
}

Iterate BlockPrimalDual::advance(Index epoch, std::vector<Event>& events, Progress& progress) {
  const bool adapts = steps_.adapt && mayAdapt_ && !steps_.tau;
  const Vector before = adapts ? method_.x() : Vector();
  method_.sweep(order_.nextEpoch(), progress);
  if (anchor_) restartIfDue(epoch, events);
  Iterate reached = method_.iterate();
  if (adapts) adaptSigma(reached, before);
  return reached;
}

void BlockPrimalDual::adaptSigma(const Iterate& reached, const Vector& before) {
  Vector pull = reached.x - before;
  const Vector steps = tau(sigma()) / limits_.stepsPerEpoch;
  for (Index i = 0; i < steps.size(); ++i)
    limits_.partition.forEachRun(i, [&](Columns run) { pull.segment(run.first, run.count) /= steps[i]; });
  if (!balance_) balance_.emplace(model_);
  double next = sigma() * balance_->factorAfter(reached, pull);
  // Where the smooth term limits τ, a smaller σ would lengthen no step, and only slow y down.
  if (const Index count = limits_.partition.headCount(); model_.h) {
    constexpr double kShareOfCurvature = 0.1;
    const double least =
        kShareOfCurvature * limits_.lipschitz.head(count).mean() / limits_.squaredNorms.head(count).mean();
    next = std::max(next, std::min(2 * sigma(), least));
  }
  if (next != sigma()) method_.setSteps(next, tau(next));
}

void BlockPrimalDual::setSteps(const Steps& steps) {
  steps_ = steps;
  balance_.reset();
  sigmaAtAnchor_ = scale_.sigma(steps);
  method_.setSteps(sigmaAtAnchor_, tau(sigmaAtAnchor_));
}

// A σ that grows for ever gives up the linear convergence of fixed steps. So each time it has doubled, it goes back to
// the σ at which x and y have come equally far, if that is lower.
void BlockPrimalDual::restartIfDue(Index epoch, std::vector<Event>& events) {
  constexpr Index kFewestEpochs = 10;
  Start& anchor = anchor_.value();
  if (method_.sigma() < 2 * sigmaAtAnchor_ || epoch < anchor.epoch + kFewestEpochs) return;
  const Index size = model_.unknowns();
  const double dual = model_.system->a().adjointProduct(method_.y() - anchor.y).head(size).norm();
  const double primal = (method_.x() - anchor.x).head(size).norm();
  const double balanced =
      dual / primal / (limits_.stepsPerEpoch * limits_.squaredNorms.head(limits_.partition.headCount()).mean());
  sigmaAtAnchor_ = std::isnan(balanced) ? sigmaAtAnchor_ : std::clamp(balanced, method_.sigma() / 100, method_.sigma());
  method_.setSteps(sigmaAtAnchor_, tau(sigmaAtAnchor_));
  anchor = {method_.x(), method_.y(), epoch};
  // A mark for each would hide the curve.
  if (events.empty() || epoch >= 2 * events.back().epoch)
    events.push_back({epoch, Event::Kind::Restart, fmt::format("restarted with σ = {:.3g}", sigmaAtAnchor_)});
}

}  // namespace pdscope
