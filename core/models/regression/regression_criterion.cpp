#include "core/models/regression/regression_criterion.h"

namespace pdscope {

Vector linearPredictorOf(const RegressionProblem& problem, const Coefficients& coefficients) {
  const auto& slopes = coefficients.slopes;
  const Indices columns(slopes.innerIndexPtr(), slopes.innerIndexPtr() + slopes.nonZeros());
  return problem.design.product(columns, Vector::Map(slopes.valuePtr(), slopes.nonZeros())).array() +
         coefficients.intercept;
}

bool separatesClasses(const RegressionProblem& problem, const ConstView& eta) {
  const auto isOne = problem.y.array() > 0;
  return problem.family == Family::Binomial &&
         isOne.select(eta, kInfinity).minCoeff() > isOne.select(-kInfinity, eta).maxCoeff();
}

Measures RegressionCriterion::measure(const Iterate& iterate) const {
  if (ofAnswer_ && iterate.proposal == Iterate::Proposal::Optimum) return *ofAnswer_;
  const auto& [problem, net] = regression_;
  const Standardization& whole = problem->whole;
  const Coefficients coefficients = problem->coefficientsOf(iterate.x);
  const Vector theta = problem->unknownsOf(coefficients).head(problem->design.cols());
  const Vector eta = linearPredictorOf(*problem, coefficients);
  const Vector misfit = problem->expectation(eta) - problem->y;
  const Vector residual = problem->weights.cwiseProduct(misfit);
  const Vector gradient = (problem->design.adjoint(problem->design.all(), residual) - residual.sum() * whole.means)
                              .cwiseProduct(whole.perScale);
  const Vector slopes = gradient + net.l2() * theta;

  Measures measures{.feasibilityGap = gradient.norm(),
                    .residual = maxAbs(misfit),
                    .objective = (problem->weights.dot(problem->deviances(eta)) + net.l2() * theta.squaredNorm()) / 2,
                    .stationarity = std::abs(residual.sum()),
                    .nonzeros = 0};
  for (Index j = 0; j < theta.size();) {
    const PenaltyGroup group = whole.groupAt(j);
    const double length = theta.segment(j, group.count).norm();
    measures.objective += net.l1() * group.factor * length;
    measures.stationarity = std::max(measures.stationarity, group.violation(theta, slopes, net.l1()));
    measures.nonzeros += length > 0 ? 1 : 0;
    j += group.count;
  }
  return measures;
}

Status RegressionCriterion::check(Index epoch, const Iterate& iterate, Progress& /*progress*/) {
  if (!isDue(epoch, iterate)) return Status::Running;
  const auto& [problem, net] = regression_;
  // Without a penalty, the loss of classes that separate falls for ever.
  if (net.alpha == 0 && separatesClasses(*problem, linearPredictorOf(*problem, problem->coefficientsOf(iterate.x))))
    return Status::Unbounded;
  const Measures measures = measure(iterate);
  const double length = iterate.x.head(problem->design.cols()).lpNorm<1>();
  if (!(measures.stationarity <= problem->allowedError(options_.tolerance, net.alpha, length))) return Status::Running;
  ofAnswer_ = measures;
  return Status::Optimal;
}

std::string RegressionCriterion::advice(const Report& report, const SolverOptions& options,
                                        const Iterate& /*iterate*/) const {
  if (report.status != Status::Unbounded) return adviceFor(report, options);
  return "The classes separate perfectly, so with α = 0 the coefficients grow without end. Give an α over 0.";
}

}  // namespace pdscope
