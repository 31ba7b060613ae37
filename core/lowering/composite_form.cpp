#include "core/lowering/composite_form.h"

#include "core/algorithms/methods/method.h"
#include "core/algorithms/structures.h"
#include "core/functions/constrained.h"
#include "core/functions/distances.h"
#include "core/functions/group_norm.h"
#include "core/lowering/composite_criterion.h"
#include "core/lowering/sparse_form.h"
#include "core/operators/basis_operator.h"
#include "core/operators/convolution.h"
#include "core/operators/differences.h"
#include "core/operators/repeated_operator.h"
#include "core/operators/stacked_operator.h"
#include "core/run/slack_form.h"

namespace pdscope {
namespace {

using Part = CompositeForm::Part;

// The norm of a term over all copies of the signal. `place` says where a row of a copy lies.
template <class Place>
SharedProx normOf(const InverseProblem& problem, const Term& term, Index rows, Place place) {
  if (term.function) return term.function;
  const Index copies = problem.domain.copies();
  if (term.isSquared)
    return std::make_shared<SeparableSum>(std::vector<SeparableSum::Part>{
        {std::make_shared<HalfSquare>(Vector::Zero(rows * copies)), rows * copies, std::sqrt(term.weight)}});
  const Index sharing = problem.sharingCopies();
  const Index groupCount = term.groups.empty() ? rows / term.run : std::ranges::max(term.groups) + 1;
  const Vector weights =
      term.entryWeights ? Vector(term.weight * *term.entryWeights) : Vector::Constant(groupCount, term.weight);
  if (term.groups.empty() && sharing * term.run == 1) return std::make_shared<WeightedL1>(weights.replicate(copies, 1));
  Indices groups(rows * copies);
  for (Index copy = 0; copy < copies; ++copy) {
    for (Index row = 0; row < rows; ++row)
      groups[place(row, copy)] =
          copy / sharing * groupCount + (term.groups.empty() ? row / term.run : term.groups[row]);
  }
  return std::make_shared<GroupNorm>(std::move(groups), weights.replicate(copies / sharing, 1));
}

// Whether g can hold the term: g must be separable over the method's blocks, and bounds combine with single entries
// only.
bool fitsInG(const InverseProblem& problem, const Term& term, Method method) {
  const bool bounded = problem.bounds || problem.nonnegative;
  if (term.isEntrywise()) return !bounded || problem.sharingCopies() == 1;
  return term.actsOnX() && !bounded && !methodEntry(method).movesBlocks();
}

// Sorts the data fit and each term into g or into the stack.
CompositeForm arranged(const InverseProblem& problem, Method method) {
  CompositeForm form{problem};
  const Index copies = problem.domain.copies();
  form.ignoresLevel = problem.ridge == 0 && !problem.h;
  // Only the paper's methods take the gradient of least squares. The others put it into the stack, where its condition
  // number counts by the square root only.
  if (const LinearSystem* squares =
          problem.h && !methodEntry(method).isPapers() ? problem.h->asLeastSquares() : nullptr) {
    form.parts.push_back({.map = squares->sharedA(),
                          .f = std::make_shared<HalfSquare>(squares->b()),
                          .columnNorm = typicalSize(squares->columnNorms(), 1)});
  } else {
    form.h = problem.h;
  }
  for (const Term& term : problem.terms) {
    const bool inG = !form.termOnX && fitsInG(problem, term, method);
    if (!inG) {
      form.parts.push_back(partOfTerm(problem, term));
    } else if (term.isEntrywise()) {
      form.termOnX = sparsePenaltyOf(problem, term, 0, false);
    } else {
      form.termOnX = normOf(problem, term, problem.domain.extent.size(),
                            [copies](Index row, Index copy) { return row * copies + copy; });
    }
    const double weight = term.weight * (term.entryWeights ? typicalSize(*term.entryWeights, 0) : 1);
    if (!term.function && !term.isSquared)
      form.slope = std::max(form.slope, weight * (inG ? 1 : form.parts.back().columnNorm));
    form.ignoresLevel =
        form.ignoresLevel && term.analysis && term.analysis->product(Vector::Ones(term.analysis->cols())).isZero(0);
  }

  Bounds bounds = boundsOfX(problem);
  SharedProx inG = form.termOnX;
  const bool isExact = problem.fit == DataFit::BasisPursuit;
  const Loss& loss = problem.loss();
  form.fitIsInG = problem.selection() != nullptr && !inG && !form.parts.empty() &&
                  (isExact ? bounds.lower.size() == 0 : loss.ofSamples != nullptr);
  if (form.fitIsInG) {
    const Vector samples = problem.selection()->withGaps(problem.system->b());
    if (isExact)
      bounds = {samples.array().isNaN().select(-kInfinity, samples),
                samples.array().isNaN().select(kInfinity, samples)};
    if (!isExact) inG = loss.ofSamples(samples);
  } else {
    const double norm = typicalSize(problem.single->columnNorms(), 1);
    for (Part& part : form.parts) part.scale = norm / part.columnNorm;
    form.parts.insert(form.parts.begin(), {problem.system->sharedA(), loss.ofMisfit(problem.lossData()), 1, norm});
  }
  form.g = std::make_shared<Constrained>(std::move(inG), problem.ridge, std::move(bounds),
                                         problem.system->cols() - problem.intercepts);
  return form;
}

std::shared_ptr<const Operator> stackOf(const std::vector<Part>& parts) {
  if (parts.size() == 1) return parts[0].map;
  std::vector<StackedOperator::Part> stack;
  stack.reserve(parts.size());
  for (const Part& part : parts) stack.push_back({part.map, part.scale});
  return std::make_shared<StackedOperator>(std::move(stack));
}

// The system of the stack, with b above zeros.
std::shared_ptr<const LinearSystem> stackedSystem(const CompositeForm& form) {
  const InverseProblem& problem = form.problem;
  if (form.terms().empty()) return problem.system;
  Index rows = 0;
  for (const Part& part : form.parts) rows += part.map->rows();
  Vector b = Vector::Zero(rows);
  if (!form.fitIsInG) b.head(problem.system->rows()) = problem.system->b();
  return problem.cachedSystem(form.fitIsInG ? "terms"
                              : form.h      ? "stack without h"
                                            : "stack",
                              b, [&] { return stackOf(form.parts); });
}

// The estimate, the samples themselves, or else the constant that fits b if it explains most of b. Empty for x = 0.
Vector startingPoint(const CompositeForm& form) {
  const InverseProblem& problem = form.problem;
  const LinearSystem& system = *problem.system;
  if (problem.domain.estimate && !form.termOnX) return *problem.domain.estimate;
  if (const Selection* selection = problem.selection(); selection != nullptr && !form.termOnX) {
    const Vector samples = selection->withGaps(system.b());
    return samples.array().isNaN().select(system.b().mean(), samples);
  }
  if (!form.ignoresLevel || problem.domain.copies() > 1) return {};
  const Vector image = system.a().product(Vector::Ones(system.cols()));
  const double level = image.dot(system.b()) / image.squaredNorm();
  return (level * image - system.b()).norm() < 0.1 * system.b().norm() ? Vector::Constant(system.cols(), level)
                                                                       : Vector();
}

// About ‖y‖/‖v − start‖ at the optimum.
double primalWeightOf(const CompositeForm& form, const Vector& start) {
  const InverseProblem& problem = form.problem;
  const LinearSystem& system = *problem.system;
  if (problem.h) {
    // The penalty on Ax − b is then a share of h's own curvature.
    Progress uninterrupted;
    const double curvature = problem.h->lipschitzConstants({problem.h->size(), 1}, uninterrupted).mean();
    CompositeForm rest = form;
    rest.problem.h = nullptr;
    return std::max(0.2 * curvature / form.parts[0].columnNorm, system.b().isZero(0) ? 0 : primalWeightOf(rest, start));
  }
  const LossScale ofLoss =
      problem.loss().scale != nullptr ? problem.loss().scale(problem.lossData()) : LossScale{.slope = 0};
  if (!std::isnan(ofLoss.primalWeight)) return ofLoss.primalWeight * form.parts[0].columnNorm;
  const double weight = problem.terms.empty() ? 1 : problem.terms[0].weight;
  if (!problem.terms.empty() && problem.terms[0].isSquared) return weight * form.parts.back().columnNorm / 3;
  if (problem.domain.estimate && problem.selection() == nullptr && !form.terms().empty()) {
    // x moves by about the size of the estimate's coefficients, and y by their weight.
    const Part& term = form.terms()[0];
    const double size = term.map->product(start).cwiseAbs().mean();
    if (size > 0) return 0.5 * weight / term.scale / size;
  }
  // In the gaps, x moves by the error of the estimate. Most coefficients of a window are far smaller than that.
  if (problem.selection() != nullptr && system.rows() < system.cols() && problem.errorOfEstimate > 0 &&
      !problem.terms.empty() && problem.terms[0].shrinkage)
    return 0.25 * weight / problem.errorOfEstimate;
  if (problem.selection() != nullptr && !form.terms().empty() && start.size() > 0) {
    // x moves by about the noise, which is the size of a typical difference.
    const auto noise = problem.cache->get(problem.cacheKey + " noise", [&] {
      return std::make_shared<const double>(typicalSize(form.terms()[0].map->product(start), 1));
    });
    return (problem.domain.extent.width > 1 ? 12.5 : 2.5) * weight / *noise;
  }
  const double distance = (start.size() > 0 ? system.residual(start) : system.b()).norm();
  const Index rows = form.terms().empty() ? system.cols() : form.terms()[0].map->rows();
  const double ofFit = ofLoss.slope * form.parts[0].columnNorm * std::sqrt(system.rows());
  return distance > 0 ? std::max(weight * std::sqrt(rows), ofFit) / distance : 1;
}

Model modelOfForm(const std::shared_ptr<const CompositeForm>& form, const LinearSystem& stack) {
  std::vector<SeparableSum::Part> onRows;
  onRows.reserve(form->parts.size());
  for (const Part& part : form->parts) onRows.push_back({part.f, part.map->rows(), 1 / part.scale});
  Model model = slackForm(stack, form->g, std::move(onRows));
  model.h = form->h;
  model.blocks.grain = form->termOnX ? form->problem.sharingCopies() : 1;
  if (const Domain& domain = form->problem.domain; domain.extent.width > 1 && domain.copies() == 1)
    model.blocks.imageHeight = domain.extent.height;
  model.stack.clear();
  for (const Part& part : form->parts) {
    model.blocks.rowParts.push_back(part.map->rows());
    model.stack.push_back({part.map, part.f, part.scale});
  }
  model.criterion = [form](const Model& self, const SolverOptions& options) {
    return std::make_unique<CompositeCriterion>(form, self, options);
  };
  return model;
}

// NaN for a loss that is not smooth.
double curvatureOfLoss(const InverseProblem& problem) {
  if (problem.fit == DataFit::Lasso) return 1;
  return problem.loss().scale != nullptr ? problem.loss().scale(problem.lossData()).curvature : kNaN;
}

// What the specialists can use of the problem; empty for nothing.
std::any structureOf(const std::shared_ptr<const CompositeForm>& form, double primalWeight) {
  const InverseProblem& problem = form->problem;
  const bool isOneTerm =
      problem.terms.size() == 1 && !problem.h && problem.ridge == 0 && !problem.bounds && !problem.nonnegative;
  if (isTvDenoising(problem)) return TvDenoising{problem.system, problem.domain.extent, problem.terms[0].weight};
  if (problem.system->a().asProjector() != nullptr && problem.fit == DataFit::Lasso && problem.terms.size() == 1 &&
      problem.terms[0].isGradientLength && !problem.h && problem.ridge == 0 && !problem.bounds)
    return ScanWithVariation{problem.system, problem.terms[0].weight, problem.nonnegative};
  // It is quick to a good picture, and slow to a proof.
  if (isTvDeblurring(problem) && !std::isnan(problem.settledChange))
    return BlurWithVariation{problem.system, problem.terms[0].weight, curvatureOfLoss(problem),
                             problem.nonnegative || problem.bounds};
  if (const auto* banded = dynamic_cast<const SparseOperator*>(form->parts[0].map.get());
      isOneTerm && form->fitIsInG && banded != nullptr && problem.terms[0].isSquared &&
      (problem.fit == DataFit::BasisPursuit || problem.fit == DataFit::Lasso))
    return BandedSmoothing{banded->matrix(), problem.selection()->withGaps(problem.system->b()),
                           problem.terms[0].weight, problem.fit == DataFit::BasisPursuit};
  if (problem.fit == DataFit::Lad && isOneTerm && problem.terms[0].isEntrywise() && problem.sharingCopies() == 1)
    return LeastDeviations{sparsePenaltyOf(problem, problem.terms[0], 0, false)};
  if (problem.fit != DataFit::BasisPursuit || problem.selection() != nullptr) return {};
  const bool hasSquares = !form->h && isConstrainedLasso(problem);
  return EqualityConstraints{
      problem.single,
      problem.domain.rhsCount,
      problem.domain.unit,
      [form, primalWeight](const std::shared_ptr<const LinearSystem>& system) {
        const auto other = std::make_shared<CompositeForm>(*form);
        other->problem.system = system;
        other->problem.cache = std::make_shared<Cache>();
        other->parts[0].map = system->sharedA();
        Model model = modelOfForm(other, *stackedSystem(*other));
        model.primalWeight = primalWeight;
        return model;
      },
      hasSquares ? sparsePenaltyOf(problem, problem.terms[0], problem.ridge, problem.nonnegative) : nullptr,
      hasSquares ? problem.h->asLeastSquares() : nullptr};
}

}  // namespace

Bounds boundsOfX(const InverseProblem& problem) {
  const Index size = problem.domain.extent.size();
  if (!problem.bounds && !problem.nonnegative) return {};
  Bounds one = problem.bounds ? *problem.bounds : Bounds{Vector::Zero(size), Vector::Constant(size, kInfinity)};
  if (problem.nonnegative) one.lower = one.lower.cwiseMax(0);
  const Index copies = problem.domain.copies();
  return {one.lower.transpose().replicate(copies, 1).reshaped(), one.upper.transpose().replicate(copies, 1).reshaped()};
}

CompositeForm::Part partOfTerm(const InverseProblem& problem, const Term& term) {
  std::shared_ptr<const Operator> map = term.analysis;
  if (term.basis) map = std::make_shared<BasisOperator>(term.basis, BasisOperator::kAnalysis);
  if (!map) map = std::make_shared<Selection>(problem.domain.extent.size());
  const Index rows = map->rows();
  const Extent& extent = problem.domain.extent;
  const double norm = map->column(extent.width / 2 * extent.height + extent.height / 2).norm();
  if (problem.domain.copies() > 1) map = std::make_shared<RepeatedOperator>(map, problem.domain.copies());
  return {.map = map,
          .f = normOf(problem, term, rows, [rows](Index row, Index copy) { return copy * rows + row; }),
          .columnNorm = norm > 0 ? norm : 1};
}

bool isPlainDenoising(const InverseProblem& problem) {
  return problem.selection() != nullptr && problem.system->rows() == problem.system->cols() &&
         problem.fit == DataFit::Lasso && problem.terms.size() == 1 && problem.terms[0].analysis &&
         !problem.terms[0].function && !problem.terms[0].isSquared && problem.ridge == 0 && !problem.bounds &&
         !problem.nonnegative && !problem.h;
}

bool isTvDenoising(const InverseProblem& problem) {
  if (!isPlainDenoising(problem) || problem.domain.copies() > 1 || problem.domain.extent.isVolume) return false;
  const Term& term = problem.terms[0];
  return term.groups.empty() && term.run == 1 && !term.entryWeights &&
         dynamic_cast<const DifferenceOperator*>(term.analysis.get()) != nullptr;
}

bool isTvDeblurring(const InverseProblem& problem) {
  const ImageBlur* blur = problem.system->a().asImageBlur();
  return blur != nullptr && problem.terms.size() == 1 && problem.terms[0].isGradientLength && !problem.h &&
         problem.ridge == 0 && problem.domain.estimate &&
         std::abs(blur->kernel.sum()) > 0.1 * blur->kernel.lpNorm<1>() && curvatureOfLoss(problem) > 0;
}

bool isConstrainedLasso(const InverseProblem& problem) {
  return problem.fit == DataFit::BasisPursuit && problem.h && problem.h->asLeastSquares() != nullptr &&
         problem.terms.size() == 1 && problem.terms[0].isEntrywise() && !problem.bounds &&
         problem.domain.copies() == 1 && problem.intercepts == 0;
}

bool isStronglyConvex(const InverseProblem& problem) {
  if (!(problem.ridge > 0) || (problem.fit != DataFit::BasisPursuit && problem.fit != DataFit::Lasso)) return false;
  return hasSparseForm(problem) || (problem.intercepts == 0 && problem.terms.size() == 1 &&
                                    fitsInG(problem, problem.terms[0], Method::Coordinate));
}

Model compositeForm(const InverseProblem& problem, Method method) {
  const auto form = std::make_shared<const CompositeForm>(arranged(problem, method));
  Model model = modelOfForm(form, *stackedSystem(*form));
  const Vector start = startingPoint(*form);
  model.primalWeight = primalWeightOf(*form, start);
  if (start.size() > 0)
    model.start = [start = Start{withFittingSlack(model, start), Vector::Zero(model.system->rows())}] { return start; };
  model.structure = structureOf(form, model.primalWeight);
  model.truth = problem.truth;
  if (isStronglyConvex(problem)) {
    model.convexity = problem.ridge;
    // An exact fit holds its slack at one point.
    model.convexityOfSlack = problem.fit == DataFit::Lasso ? std::pow(model.slackUnit(), 2) : kInfinity;
  }
  return model;
}

}  // namespace pdscope
