#include "core/studies/dual_view.h"

#include "core/lowering/sparse_form.h"
#include "core/models/presets.h"

namespace pdscope {

bool DualView::appliesTo(const Problem& problem, const ModelOptions& options) {
  if (problem.arrays.formulation || problem.arrays.measurement || problem.domain.rhsCount > 1 || problem.bounds ||
      problem.h)
    return false;
  return inverseProblemOf(problem, options).terms[0].isEntrywise();
}

DualView DualView::of(const Problem& problem, const ModelOptions& options, const Vector& x, const Vector& y) {
  const InverseProblem composed = inverseProblemOf(problem, options);
  const auto g = sparsePenaltyOf(composed, composed.terms[0], 0, false);
  const Vector gradient = problem.system->a().adjointProduct(y.head(problem.rows())) + composed.ridge * x;
  return {problem.isComplex() ? g->lengthsOf(gradient) : Vector(-gradient), g->weights(),
          !problem.isComplex() && !composed.nonnegative};
}

}  // namespace pdscope
