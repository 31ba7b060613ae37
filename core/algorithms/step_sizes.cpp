#include "core/algorithms/step_sizes.h"

#include "core/algorithms/catalog.h"
#include "core/algorithms/methods/method.h"

namespace pdscope {

bool movesAllOfX(const Model& model, const SolverOptions& options) {
  return methodEntry(options.method).blocks == MethodEntry::Blocks::OfWidth && model.blocks.slack > 0 &&
         !model.blocks.fixed && !model.system->a().suitsNarrowBlocks();
}

Partition partitionFor(const Model& model, const SolverOptions& options) {
  const Index n = model.system->cols();
  const auto& [grain, fixed, slack, rowParts, imageHeight] = model.blocks;
  const MethodEntry::Blocks blocks = methodEntry(options.method).blocks;
  if (blocks == MethodEntry::Blocks::Whole) return {n, n};
  if (blocks == MethodEntry::Blocks::AsItsAlgorithm &&
      (model.system->a().isTransform() || !algorithmFor(model, options).takesColumns))
    return {n, n - slack, slack};
  if (movesAllOfX(model, options)) return {n, n - slack, slack, rowParts};
  const Index runs = blocks == MethodEntry::Blocks::OfWidth && !fixed ? std::min(options.blockWidth, n) : 1;
  Partition partition{n, std::min(runs * grain, n - slack), slack};
  // A smooth term, and several blocks at once, take runs of neighbouring columns only.
  if (imageHeight > 0 && runs > 1 && runs < n - slack && !model.h && options.blocksPerStep == 1)
    partition.tiles = Partition::Tiles::of(runs, imageHeight);
  return partition;
}

StepLimits StepLimits::of(const Model& model, const SolverOptions& options, Progress& progress) {
  const LinearSystem& system = *model.system;
  StepLimits limits{partitionFor(model, options)};
  const Partition& partition = limits.partition;
  const Index p = partition.count();
  const Index q = limits.blocksPerStep =
      methodEntry(options.method).movesBlocks() ? std::min(options.blocksPerStep, p) : 1;
  limits.stepsPerEpoch = static_cast<double>(p) / static_cast<double>(q);
  const double beta = q > 1 ? static_cast<double>(q - 1) / static_cast<double>(p - 1) : 0;
  limits.squaredNorms = system.blockNorms(partition, progress).squared;
  if (q > 1) {
    // Where ‖A‖² has little weight, measuring it well would cost more than the longer steps save.
    const double whole = beta < 0.1 ? system.roughSquaredNorm(progress)
                                    : system.blockNorms({system.cols(), system.cols()}, progress).squared[0];
    limits.squaredNorms = (1 - beta) * limits.squaredNorms.array() + beta * whole;
  }
  if (!model.h) return limits;
  const Index size = model.h->size();
  const Vector own = model.h->lipschitzConstants({size, std::min(partition.width, size)}, progress);
  limits.lipschitz.setZero(p);
  limits.lipschitz.head(own.size()) = (1 - beta) * own;
  if (q > 1) limits.lipschitz.array() += beta * model.h->lipschitzConstants({size, size}, progress)[0];
  limits.lipschitz /= limits.stepsPerEpoch;
  return limits;
}

StepScale StepScale::of(const Model& model, const SolverOptions& options, Progress& progress) {
  if (const MethodEntry& method = methodEntry(options.method); method.isRival()) {
    algorithmFor(model, options);
    return method.scale(model, options, progress);
  }
  const StepLimits limits = StepLimits::of(model, options, progress);
  const Partition& partition = limits.partition;
  const bool isPda = (!methodEntry(options.method).movesBlocks() && partition.headCount() == 1) ||
                     (limits.blocksPerStep > 1 && limits.stepsPerEpoch == 1);
  const double steps = isPda ? 1 : limits.stepsPerEpoch;
  StepScale scale;
  scale.blocks = isPda ? 1 : partition.count();
  scale.largestSquaredNorm = limits.squaredNorms.maxCoeff();
  scale.largestLipschitz = maxAbs(limits.lipschitz) * limits.stepsPerEpoch / steps;
  scale.sigmaAtExponentZero = isPda ? 1 / std::sqrt(scale.largestSquaredNorm) : 1 / steps;
  scale.seconds = model.system->blockNorms(partition, progress).seconds;
  const double norm = std::sqrt(limits.squaredNorms.head(partition.headCount()).mean());
  // A smaller σ lets the entries in one by one, which gives noisy data a deeper error minimum.
  scale.suggestedSigma = balancedDualStep(model, norm, steps, options.earlyStop ? 2 : 8);
  return scale;
}

double balancedDualStep(const Model& model, double norm, double stepsPerEpoch, double factor) {
  if (!std::isnan(model.primalWeight)) return model.primalWeight / (stepsPerEpoch * norm);
  const LinearSystem& system = *model.system;
  const Vector zero = Vector::Zero(system.cols());
  // The multiple of b at which y first lets an entry in.
  double entering = model.typicalCorrelation / model.g->slope(zero);
  if (std::isnan(entering)) {
    const Vector weights = model.g->slopes(zero);
    entering = (weights.array() > 0).select(system.correlation().array().abs() / weights.array(), 0).maxCoeff();
    if (!(entering > 0)) entering = maxAbs(system.correlation()) / model.g->slope(zero);
  }
  return entering > 0 ? factor / (stepsPerEpoch * entering) : 1 / (stepsPerEpoch > 1 ? stepsPerEpoch : norm);
}

double typicalNorm(const Model& model) {
  const double frobenius = model.system->columnNorms().head(model.unknowns()).norm();
  const double norm = frobenius * (1 / std::sqrt(model.system->rows()) + 1 / std::sqrt(model.unknowns()));
  return norm > 0 ? norm : 1;
}

double StepScale::sigma(const Steps& steps) const {
  return steps.sigmaExponent ? sigmaOfExponent(*steps.sigmaExponent) : steps.sigma.value_or(suggestedSigma);
}

double StepScale::tau(const Steps& steps) const {
  return steps.tau.value_or(steps.factor / (sigma(steps) * largestSquaredNorm + largestLipschitz));
}

double StepScale::condition(const Steps& steps) const {
  if (!hasTau) return kNaN;
  return steps.tau ? *steps.tau * (sigma(steps) * largestSquaredNorm + largestLipschitz) : steps.factor;
}

Vector blockSteps(const Steps& steps, double sigma, const Vector& squaredNorms, const Vector& lipschitz) {
  if (steps.tau) return Vector::Constant(squaredNorms.size(), *steps.tau);
  if (lipschitz.size() > 0) return (steps.factor / (sigma * squaredNorms + lipschitz).array()).min(1e300);
  return (steps.factor / sigma / squaredNorms.array()).min(1e300);
}

}  // namespace pdscope
