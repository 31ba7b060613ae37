#include "core/lowering/sparse_form.h"

#include "core/algorithms/structures.h"
#include "core/base/parallel.h"
#include "core/lowering/lasso_criterion.h"
#include "core/operators/basis_operator.h"
#include "core/operators/composed_operator.h"
#include "core/operators/dense_operator.h"
#include "core/operators/repeated_operator.h"
#include "core/run/slack_form.h"

namespace pdscope {
namespace {

// AΨ. Where A is stored, so is the product, which the algorithms that take single columns need.
std::shared_ptr<const Operator> timesBasis(const InverseProblem& problem, const std::shared_ptr<const Basis>& basis) {
  constexpr double kSmallMatrix = 4e6;
  const Operator& a = problem.single->a();
  const auto synthesis = std::make_shared<BasisOperator>(basis, BasisOperator::kSynthesis, problem.domain.unit);
  const double entries = static_cast<double>(a.rows()) * static_cast<double>(a.cols());
  if (problem.selection() != nullptr || entries > std::max(kSmallMatrix, 2 * a.passCost()))
    return std::make_shared<ComposedOperator>(problem.single->sharedA(), synthesis);
  Progress uninterrupted;
  Matrix product = a.toDense(uninterrupted);
  parallelFor(a.rows(), 16, [&](Index first, Index count) {
    for (Index i = first; i < first + count; ++i)
      product.row(i) = synthesis->adjointProduct(product.row(i).transpose());
  });
  return std::make_shared<DenseOperator>(std::move(product));
}

// The same problem in the coefficients of its basis. The transform is orthonormal, so norms and errors are unchanged.
InverseProblem inCoefficients(InverseProblem problem) {
  const std::shared_ptr<const Basis> basis = std::exchange(problem.terms[0].basis, nullptr);
  const Domain& domain = problem.domain;
  const auto single =
      problem.cachedSystem("synthesis", problem.single->b(), [&] { return timesBasis(problem, basis); });
  problem.system = domain.rhsCount == 1 ? single : problem.cachedSystem("synthesis", problem.system->b(), [&] {
    return std::make_shared<RepeatedOperator>(single->sharedA(), domain.rhsCount, domain.unit);
  });
  problem.single = single;
  if (problem.truth && problem.truth->hasNaN()) problem.truth = nullptr;  // no coefficient is known then
  if (!problem.truth) return problem;
  problem.truth = problem.cache->get(problem.cacheKey + " truth", [&] {
    return std::make_shared<const Vector>(
        BasisOperator(basis, BasisOperator::kAnalysis, domain.copies()).product(*problem.truth));
  });
  return problem;
}

// Each channel's mean at every sample, if one of them is over ten times its channel's spread; otherwise empty.
Vector largeMeans(Vector samples, Extent extent) {
  bool anyLarge = false;
  for (auto channel : samples.reshaped(extent.area(), extent.channels).colwise()) {
    const auto known = channel.array().isFinite();
    const auto count = static_cast<double>(known.count());
    const double mean = known.select(channel, 0).sum() / count;
    const double spread = std::sqrt(known.select((channel.array() - mean).square(), 0).sum() / count);
    anyLarge = anyLarge || (spread > 0 && std::abs(mean) > 10 * spread);
    channel.setConstant(mean);
  }
  return anyLarge ? samples : Vector();
}

// A real signal has a few large coefficients, such as its mean, which say nothing of the many that matter.
void suitToSignal(const InverseProblem& problem, Model& model) {
  const LinearSystem& system = *model.system;
  Vector level = largeMeans(problem.selection()->withGaps(system.b()), problem.domain.extent);
  model.toleratesInTheMean = true;
  model.typicalCorrelation = 12 * system.correlation().cwiseAbs().mean();
  if (level.size() == 0) return;
  // Such a mean would take many epochs to reach, and would set the scale of the tolerance.
  problem.terms[0].basis->analyze(level);
  const Vector swings = system.residual(level);
  model.start = [start = Start{level, Vector::Zero(swings.size())}] { return start; };
  model.sizeOfB = swings.norm() / std::sqrt(swings.size());
  model.typicalCorrelation = 12 * system.a().adjointProduct(swings).cwiseAbs().mean();
}

Model pursuitModel(const InverseProblem& problem) {
  const auto g = sparsePenaltyOf(problem, problem.terms[0], problem.ridge, problem.nonnegative);
  Model model{.name = {}, .system = problem.system, .g = g, .blocks = {.grain = g->group()}};
  if (g->group() == 1 && problem.ridge == 0) {
    const auto l1 = std::make_shared<const WeightedL1>(g->weights(), problem.nonnegative);
    model.g = l1;
    model.structure = L1Pursuit{l1};
    return model;
  }
  // A group enters x when the length of its correlations reaches its weight.
  if (const Index size = g->group(); size > 1)
    model.typicalCorrelation =
        problem.system->correlation().reshaped(size, problem.system->cols() / size).colwise().norm().maxCoeff();
  model.structure = EqualityConstraints{problem.single, problem.domain.rhsCount, problem.domain.unit,
                                        [model](std::shared_ptr<const LinearSystem> system) {
                                          Model other = model;
                                          other.system = std::move(system);
                                          other.typicalCorrelation = kNaN;
                                          return other;
                                        },
                                        g};
  return model;
}

Model lassoModel(const InverseProblem& problem) {
  const LinearSystem& system = *problem.system;
  const bool isLasso = problem.fit == DataFit::Lasso;
  const LassoProblem lasso{problem.system,
                           sparsePenaltyOf(problem, problem.terms[0], problem.ridge, problem.nonnegative),
                           isLasso ? std::nullopt : std::optional(problem.delta)};
  Model model = slackForm(system, lasso.g, {{problem.loss().ofMisfit(problem.lossData()), system.rows()}});
  model.blocks.grain = lasso.g->group();
  // Aᵀy reaches the slope of g, and Ax reaches b.
  const double lengthOfB = system.b().norm();
  const double slope = lasso.g->slope(Vector::Zero(system.cols()));
  if (lengthOfB > 0) model.primalWeight = (isLasso ? 3 : 5) * slope * std::sqrt(system.rows()) / lengthOfB;
  model.criterion = [lasso](const Model& self, const SolverOptions& options) {
    return makeLassoCriterion(lasso, self, options);
  };
  model.structure = lasso;
  return model;
}

}  // namespace

bool hasSparseForm(const InverseProblem& problem) {
  const bool hasSpecialists =
      problem.fit == DataFit::BasisPursuit || problem.fit == DataFit::Lasso || problem.fit == DataFit::Bpdn;
  if (problem.terms.size() != 1 || problem.bounds || problem.h || !hasSpecialists) return false;
  const Term& term = problem.terms[0];
  return term.isEntrywise() || (term.basis && term.groups.empty() && !term.function && !problem.nonnegative);
}

Model sparseForm(const InverseProblem& problem) {
  const bool hasBasis = problem.terms[0].basis != nullptr;
  const InverseProblem sparse = hasBasis ? inCoefficients(problem) : problem;
  Model model = problem.fit == DataFit::BasisPursuit ? pursuitModel(sparse) : lassoModel(sparse);
  if (problem.fit == DataFit::BasisPursuit && hasBasis && problem.selection() != nullptr) suitToSignal(problem, model);
  model.truth = sparse.truth;
  model.convexity = problem.ridge;
  if (problem.fit == DataFit::Lasso) model.convexityOfSlack = std::pow(model.slackUnit(), 2);
  return model;
}

std::shared_ptr<const SparsePenalty> sparsePenaltyOf(const InverseProblem& problem, const Term& term, double ridge,
                                                     bool nonnegative) {
  const Index sharing = problem.sharingCopies();
  const Vector weights = term.entryWeights ? Vector(term.weight * *term.entryWeights)
                                           : Vector::Constant(problem.domain.extent.size(), term.weight);
  return std::make_shared<SparsePenalty>(weights.transpose().replicate(problem.domain.copies() / sharing, 1).reshaped(),
                                         sharing, ridge, nonnegative);
}

}  // namespace pdscope
