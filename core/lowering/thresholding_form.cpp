#include "core/lowering/thresholding_form.h"

#include "core/algorithms/structures.h"
#include "core/functions/constrained.h"
#include "core/lowering/composite_form.h"
#include "core/run/termination/criterion.h"

namespace pdscope {
namespace {

// It measures, and grants nothing.
class MeasuringCriterion final : public TerminationCriterion {
 public:
  MeasuringCriterion(InverseProblem problem, const Model& model, const SolverOptions& options)
      : TerminationCriterion(model, options), problem_(std::move(problem)) {}

  Status check(Index /*epoch*/, const Iterate& /*iterate*/, Progress& /*progress*/) override { return Status::Running; }

  Measures measure(const Iterate& iterate) const override {
    if (!term_.map) term_ = partOfTerm(problem_, problem_.terms[0]);
    const Vector misfit = model_.system->residual(iterate.x);
    return {.signalError = signalError(model_, iterate.x),
            .feasibilityGap = model_.system->a().adjointProduct(misfit).norm(),
            .residual = maxAbs(misfit),
            .objective = term_.f->value(term_.map->product(iterate.x)) +
                         (problem_.fit == DataFit::Lasso ? misfit.squaredNorm() / 2 : 0),
            .stationarity = iterate.stationarity};
  }

  std::string advice(const Report& report, const SolverOptions& /*options*/,
                     const Iterate& /*iterate*/) const override {
    return isSolved(report.status) ? "" : "The result has not settled yet. Allow more epochs or time.";
  }

 private:
  InverseProblem problem_;
  mutable CompositeForm::Part term_;  ///< made when first needed
};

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
  model.structure = Restoration{problem.terms[0].shrinkage, bounds,
                                problem.fit == DataFit::Lasso ? problem.terms[0].weight : 0, problem.domain.schedule};
  return model;
}

}  // namespace pdscope
