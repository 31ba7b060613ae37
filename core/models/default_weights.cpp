#include "core/models/default_weights.h"

#include "core/lowering/sparse_form.h"
#include "core/operators/basis_operator.h"
#include "core/operators/differences.h"

namespace pdscope {
namespace {

// Most differences of a real signal are noise, so their median is about its standard deviation.
double noiseOfSignal(const InverseProblem& problem) {
  return *problem.cache->get("noise of the signal", [&] {
    const DifferenceOperator differences({problem.domain.extent});
    return std::make_shared<const double>(
        typicalSize(differences.product(problem.selection()->withGaps(problem.system->b())), 1));
  });
}

// Above it, the lasso's x is zero, for a term on x or on its coefficients.
double largestLambda(const InverseProblem& problem) {
  const Term& term = problem.terms[0];
  Vector correlation = problem.system->correlation();
  if (term.basis)
    correlation = BasisOperator(term.basis, BasisOperator::kAnalysis, problem.domain.copies()).product(correlation);
  const auto g = sparsePenaltyOf(problem, term, 0, problem.nonnegative && !term.basis);
  const auto weights = g->weights().array();
  const Vector ofEntries = (weights > 0).select(g->correlations(-correlation).array() / weights, 0);
  if (term.groups.empty()) return ofEntries.maxCoeff();
  const auto byEntry = ofEntries.reshaped(ofEntries.size() / std::ssize(term.groups), std::ssize(term.groups));
  Matrix squares = Matrix::Zero(byEntry.rows(), byEntry.cols());
  for (Index j = 0; j < byEntry.cols(); ++j) squares.col(term.groups[j]) += byEntry.col(j).cwiseAbs2();
  return std::sqrt(squares.maxCoeff());
}

Regularization around(double lambda) {
  lambda = lambda > 0 ? lambda : 1;
  return Regularization::lambda(lambda, lambda / 30, lambda * 30);
}

LossScale scaleOf(const InverseProblem& problem) {
  return problem.loss().scale != nullptr ? problem.loss().scale(problem.lossData()) : LossScale{.curvature = 1};
}

Regularization lambdaOf(const InverseProblem& problem) {
  const Term& term = problem.terms[0];
  const LossScale scale = scaleOf(problem);
  if (term.isSquared)
    return around((std::isnan(scale.curvature) ? 1 : scale.curvature) *
                  std::pow(typicalSize(problem.single->columnNorms(), 1), 2));
  // The correlation of a column with the loss's derivatives at pure noise is about their size times its length.
  if (problem.loss().scale != nullptr) {
    const Vector& norms = problem.single->columnNorms();
    const Vector prices = term.entryWeights && !term.analysis
                              ? Vector(norms(Eigen::seqN(0, term.entryWeights->size(), problem.domain.unit))
                                           .cwiseQuotient(*term.entryWeights))
                              : norms;
    return around((term.analysis ? 0.6 : 1) * scale.slope * typicalSize(prices, 1));
  }
  if (problem.selection() != nullptr)
    return around((!term.analysis ? 1.5 : problem.domain.extent.width > 1 ? 0.8 : 4) * noiseOfSignal(problem));
  if (term.analysis) return around(maxAbs(problem.system->correlation()) / 200);
  const double largest = largestLambda(problem);
  const double most = largest > 0 ? largest : 1;
  return Regularization::lambda(most / 30, most / 1000, most);
}

// A residual that some x reaches, near the least: conjugate gradients on unit columns, for a bounded amount of work.
Vector reachableResidual(const LinearSystem& system) {
  const Vector units = (system.columnNorms().array() > 0).select(system.columnNorms().cwiseInverse(), 0);
  Vector residual = system.b();
  Vector gradient = units.cwiseProduct(system.correlation());
  Vector direction = gradient;
  for (double left = std::clamp(4e8 / system.a().passCost(), 5.0, 500.0); left > 0; --left) {
    const Vector image = system.a().product(units.cwiseProduct(direction));
    if (!(gradient.norm() > 1e-9 * residual.norm() && image.norm() > 0)) break;
    residual -= image.dot(residual) / image.squaredNorm() * image;
    const double before = gradient.squaredNorm();
    gradient = units.cwiseProduct(system.a().adjointProduct(residual));
    direction = gradient + gradient.squaredNorm() / before * direction;
  }
  return residual;
}

std::shared_ptr<const Vector> leastResidualOf(const InverseProblem& problem) {
  return problem.cache->get("reachable residual",
                            [&] { return std::make_shared<const Vector>(reachableResidual(*problem.system)); });
}

Regularization deltaOf(const InverseProblem& problem) {
  const Vector& b = problem.system->b();
  const Index count = problem.joint ? 1 : problem.domain.rhsCount;
  const double largest = problem.selection() != nullptr
                             ? 30 * noiseOfSignal(problem) * std::sqrt(b.size())
                             : b.reshaped(b.size() / count, count).colwise().norm().maxCoeff();
  const double most = largest > 0 ? largest : 1;
  // With more rows than columns, a δ under the least-squares residual cannot be met.
  double floor = 0;
  if (problem.system->rows() > problem.system->cols()) {
    floor = leastResidualOf(problem)->reshaped(b.size() / count, count).colwise().norm().maxCoeff();
  }
  const double least = std::max(most / 1000, 1.001 * floor);
  return {"δ", "delta", &ModelOptions::delta, std::max(most / 30, 1.05 * floor), least, std::max(most, 1.2 * floor)};
}

}  // namespace

std::optional<Regularization> regularizationOf(const InverseProblem& problem, double lambdaOfLasso) {
  if (problem.fit == DataFit::Bpdn) return deltaOf(problem);
  if (problem.loss().isConstraint) return std::nullopt;
  // Near a good fit, a smooth loss is least squares times its curvature.
  const double lambda = lambdaOfLasso * scaleOf(problem).curvature;
  return lambda > 0 ? around(lambda) : lambdaOf(problem);
}

double suggestedThreshold(const InverseProblem& problem) {
  constexpr double kMedianOfNormal = 0.6745;
  const LinearSystem& system = *problem.system;
  // Where x can meet b exactly, the residual tells nothing, and the noise is taken for a thirtieth of the data.
  double noise = typicalSize(system.b(), 1) / 30;
  if (problem.selection() != nullptr) {
    noise = noiseOfSignal(problem);
  } else if (system.rows() > 2 * system.cols()) {
    noise = std::max(typicalSize(*leastResidualOf(problem), 0) / kMedianOfNormal, 1e-3 * noise);
  }
  return problem.loss().deltaInDeviations * noise;
}

}  // namespace pdscope
