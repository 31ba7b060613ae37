#include "core/solver/step_sizes.h"

#include "core/algorithms/catalog.h"

namespace pdscope {

Partition partitionFor(const Model& model, const SolverOptions& options) {
  const Index n = model.system->cols();
  const auto& [grain, fixed, slack, rowParts] = model.blocks;
  if (options.method == Method::Pda) return {n, n};
  if (options.method == Method::Auto && (model.system->a().isTransform() || !algorithmFor(model, options).takesColumns))
    return {n, n - slack, slack};
  const Index runs = options.method == Method::Block && !fixed ? std::min(options.blockWidth, n) : 1;
  return {n, std::min(runs * grain, n - slack), slack};
}

StepScale StepScale::of(const Model& model, const SolverOptions& options, Progress& progress) {
  const LinearSystem& system = *model.system;
  const Partition partition = partitionFor(model, options);
  const bool isPda = options.method == Method::Pda || (options.method == Method::Auto && partition.headCount() == 1);
  const Vector& squaredNorms = system.blockNorms(partition, progress).squared;
  StepScale scale;
  scale.blocks = isPda ? 1 : partition.count();
  scale.largestSquaredNorm = squaredNorms.maxCoeff();
  scale.sigmaAtExponentZero = isPda ? 1 / std::sqrt(scale.largestSquaredNorm) : 1.0 / scale.blocks;
  if (!std::isnan(model.primalWeight)) {
    const double norm = std::sqrt(squaredNorms.head(partition.headCount()).mean());
    scale.suggestedSigma = model.primalWeight / (scale.blocks * norm);
    return scale;
  }
  // A smaller σ lets the entries in one by one, which gives noisy data a deeper error minimum.
  const double sigmaFactor = options.earlyStop ? 2 : 8;
  const Vector zero = Vector::Zero(system.cols());
  const Vector weights = model.g->slopes(zero);
  // The multiple of b at which y first lets an entry in.
  double entering = (weights.array() > 0).select(system.correlation().array().abs() / weights.array(), 0).maxCoeff();
  if (!(entering > 0)) entering = maxAbs(system.correlation()) / model.g->slope(zero);
  if (!std::isnan(model.typicalCorrelation)) entering = model.typicalCorrelation / model.g->slope(zero);
  scale.suggestedSigma = entering > 0 ? sigmaFactor / (scale.blocks * entering) : scale.sigmaAtExponentZero;
  return scale;
}

double StepScale::sigma(const Steps& steps) const {
  return steps.sigmaExponent ? sigmaOfExponent(*steps.sigmaExponent) : steps.sigma.value_or(suggestedSigma);
}

double StepScale::tau(const Steps& steps) const {
  return steps.tau.value_or(steps.factor / (sigma(steps) * largestSquaredNorm));
}

double StepScale::condition(const Steps& steps) const {
  return steps.tau ? *steps.tau * sigma(steps) * largestSquaredNorm : steps.factor;
}

Vector blockSteps(const Steps& steps, double sigma, const Vector& squaredNorms) {
  if (steps.tau) return Vector::Constant(squaredNorms.size(), *steps.tau);
  return (steps.factor / sigma / squaredNorms.array()).min(1e300);
}

}  // namespace pdscope
