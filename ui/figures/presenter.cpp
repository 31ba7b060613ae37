#include "ui/figures/presenter.h"

#include "ui/figures/presenters.h"

namespace pdscope {

QStringList Presenter::answerFilters() const {
  return {kCsvFilter, kNpyFilter, "NumPy archive, with the dual y (*.npz)", "MATLAB file, with the dual y (*.mat)",
          "Matrix Market (*.mtx)"};
}

std::shared_ptr<const Presenter> presenterOf(const Problem& problem) {
  if (problem.arrays.sampling) return makeSamplingPresenter(problem);
  switch (problem.arrays.formulation ? problem.arrays.formulation->capabilities().kind : problem.arrays.kind) {
    case ModelKind::TotalVariation:
      return makeVariationPresenter(problem);
    case ModelKind::RobustPca:
      return makeRpcaPresenter(problem);
    case ModelKind::LinearProgram:
      return makeProgramPresenter(problem);
    case ModelKind::Transport:
      return makeTransportPresenter(problem);
    case ModelKind::Consensus:
      return makeConsensusPresenter(problem);
    case ModelKind::BasisPursuit:
    case ModelKind::Lasso:
    case ModelKind::Bpdn:
      break;
  }
  return makeSparsePresenter(problem);
}

Plot emptyReconstruction() {
  Plot plot;
  plot.title = "Reconstruction";
  plot.x = {.label = "Entry", .wholeNumbers = true};
  plot.y.label = "x";
  plot.placeholder = "No run yet";
  return plot;
}

}  // namespace pdscope
