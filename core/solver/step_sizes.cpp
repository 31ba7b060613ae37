#include "core/solver/step_sizes.h"

namespace pdscope {

Partition partitionFor(const Model& model, const SolverOptions& options) {
  const LinearSystem& system = *model.system;
  const Index n = system.cols();
  if (model.naturalWidth > 0 && options.method != Method::Pda) return {n, model.naturalWidth};
  if (options.method == Method::Block) return {n, std::min(options.blockWidth, n)};
  const bool whole = options.method == Method::Pda || (options.method == Method::Auto && system.a().isTransform());
  return {n, whole ? n : 1};
}

StepScale StepScale::of(const Model& model, const SolverOptions& options, Progress& progress) {
  const LinearSystem& system = *model.system;
  const Partition partition = partitionFor(model, options);
  StepScale scale;
  scale.blocks = partition.count();
  scale.largestSquaredNorm = system.blockNorms(partition.width, progress).squared.maxCoeff();
  const bool isPda = options.method == Method::Pda || (options.method == Method::Auto && scale.blocks == 1);
  scale.sigmaAtExponentZero = isPda ? 1 / std::sqrt(scale.largestSquaredNorm) : 1.0 / scale.blocks;
  // A smaller σ lets the entries in one by one, which gives noisy data a deeper error minimum.
  const double boldness = options.earlyStop ? 2 : 8;
  const double pull = std::isnan(model.typicalPull) ? maxAbs(system.correlation()) : model.typicalPull;
  const double slope = model.g->slope(Vector::Zero(system.cols()));
  scale.suggestedSigma = pull > 0 ? boldness * slope / (scale.blocks * pull) : scale.sigmaAtExponentZero;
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
