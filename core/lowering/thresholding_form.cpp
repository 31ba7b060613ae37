#include "core/lowering/thresholding_form.h"

#include "core/algorithms/structures.h"
#include "core/base/memory.h"
#include "core/functions/constrained.h"
#include "core/lowering/composite_form.h"
#include "core/run/termination/criterion.h"
#include "core/signals/holes.h"

namespace pdscope {
namespace {

// It measures, and grants nothing.
class MeasuringCriterion final : public TerminationCriterion {
 public:
  MeasuringCriterion(InverseProblem problem, const Model& model, const SolverOptions& options)
      : TerminationCriterion(model, options), problem_(std::move(problem)) {}

  Status check(Index /*epoch*/, const Iterate& /*iterate*/, Progress& /*progress*/) override { return Status::Running; }

  Measures measure(const Iterate& iterate) const override {
    const Vector misfit = model_.system->residual(iterate.x);
    return {.signalError = signalError(model_, iterate.x),
            .feasibilityGap = model_.system->a().adjointProduct(misfit).norm(),
            .residual = maxAbs(misfit),
            .objective = priorAt(iterate.x) + (problem_.fit == DataFit::Lasso ? misfit.squaredNorm() / 2 : 0),
            .stationarity = iterate.stationarity};
  }

  std::string advice(const Report& report, const SolverOptions& /*options*/,
                     const Iterate& /*iterate*/) const override {
    return isSolved(report.status) ? "" : "The result has not settled yet. Allow more epochs or time.";
  }

 private:
  double priorAt(const Vector& x) const {
    const Term& term = problem_.terms[0];
    // On a picture, setting up the term's proximal map would take as long as a quick repair.
    if (term.analysis && term.entryWeights && term.groups.empty() && term.run * problem_.domain.copies() == 1) {
      Vector coefficients = allocateVector(term.analysis->rows());
      term.analysis->addProduct(term.analysis->all(), x, coefficients.setZero());
      return term.weight * coefficients.cwiseAbs().dot(*term.entryWeights);
    }
    if (!term_.map) term_ = partOfTerm(problem_, term);
    return term_.f->value(term_.map->product(x));
  }

  InverseProblem problem_;
  mutable CompositeForm::Part term_;  ///< made when first needed
};

// Specks and thin scratches in a picture are near to known pixels all round, so their threshold can fall sooner.
ThresholdSchedule scheduleFor(const InverseProblem& problem) {
  constexpr double kMostlyKnown = 0.7;
  ThresholdSchedule schedule = problem.domain.schedule;
  const Extent& extent = problem.domain.extent;
  const Selection* known = problem.selection();
  if (known == nullptr || problem.fit != DataFit::BasisPursuit || problem.bounds || extent.width == 1 ||
      extent.isVolume || problem.domain.copies() > 1 || known->rows() < kMostlyKnown * known->cols())
    return schedule;
  PixelMarks missing = PixelMarks::Constant(extent.height, extent.width, false);
  for (const Index gap : known->otherPlaces()) missing(gap % extent.area()) = true;
  const Index hole = sideOfLargestHole(missing);
  schedule.fall = std::pow(schedule.fall, hole <= 2 ? 3 : hole <= 10 ? 1.5 : 1);
  return schedule;
}

}  // namespace

bool hasThresholdingForm(const InverseProblem& problem) {
  return problem.terms.size() == 1 && problem.terms[0].shrinkage && problem.ridge == 0 &&
         (problem.fit == DataFit::BasisPursuit || problem.fit == DataFit::Lasso);
}

Model thresholdingForm(const InverseProblem& problem) {
  const auto bounds = std::make_shared<Constrained>(nullptr, 0, boundsOfX(problem));
  Model model{.name = {}, .system = problem.system, .g = bounds, .truth = problem.truth};
  model.start = [x = problem.domain.estimate, rows = problem.system->rows()] { return Start{*x, Vector::Zero(rows)}; };
  model.criterion = [problem](const Model& self, const SolverOptions& options) {
    return std::make_unique<MeasuringCriterion>(problem, self, options);
  };
  model.structure =
      Restoration{problem.terms[0].shrinkage, bounds, problem.fit == DataFit::Lasso ? problem.terms[0].weight : 0,
                  scheduleFor(problem), problem.bounds || problem.nonnegative};
  return model;
}

}  // namespace pdscope
