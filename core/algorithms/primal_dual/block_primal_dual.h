#pragma once

#include "core/algorithms/primal_dual/block_order.h"
#include "core/algorithms/primal_dual/primal_dual.h"
#include "core/solver/step_sizes.h"

namespace pdscope {

/// PDA, Block and Coordinate: the paper's iteration with nothing added. The model must outlive this.
class BlockPrimalDual final : public Algorithm {
 public:
  BlockPrimalDual(const Model& model, const SolverOptions& options, Progress& progress)
      : partition_(partitionFor(model, options)),
        scale_(StepScale::of(model, options, progress)),
        squaredNorms_(model.system->blockNorms(partition_, progress).squared),
        order_(options.order, partition_.count(), options.seed),
        method_(*model.system, *model.g, partition_, scale_.sigma(options.steps), tau(options.steps)) {
    if (!model.start) return;
    Start start = model.start();
    for (Index epoch = 0; epoch < start.epoch; ++epoch) order_.nextEpoch();
    method_.restartAt(std::move(start.x), std::move(start.y));
    if (start.average.size() > 0) method_.resumeAverage(start.average, start.epoch);
  }

  Iterate advance(Index /*epoch*/, std::vector<Event>& /*events*/, Progress& progress) override {
    method_.sweep(order_.nextEpoch(), progress);
    return method_.iterate();
  }

  double sigma() const override { return method_.sigma(); }
  void setSteps(const Steps& steps) override { method_.setSteps(scale_.sigma(steps), tau(steps)); }

 private:
  Vector tau(const Steps& steps) const { return blockSteps(steps, scale_.sigma(steps), squaredNorms_); }

  Partition partition_;
  StepScale scale_;
  const Vector& squaredNorms_;
  BlockOrder order_;
  PrimalDual method_;
};

}  // namespace pdscope
