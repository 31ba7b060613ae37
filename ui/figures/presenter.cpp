#include "ui/session/presenter.h"

#include "ui/figures/presenters.h"

namespace pdscope {

QStringList Presenter::answerFilters() const {
  return {kCsvFilter, kNpyFilter, "NumPy archive, with the dual y (*.npz)", "MATLAB file, with the dual y (*.mat)",
          "Matrix Market (*.mtx)"};
}

std::shared_ptr<const Presenter> presenterOf(const Problem& problem) {
  const bool isImage = problem.domain.extent.width > 1 && problem.domain.copies() == 1;
  if (problem.arrays.measurement || (isImage && !problem.arrays.formulation)) return makeSignalPresenter(problem);
  switch (problem.arrays.formulation ? problem.arrays.formulation->capabilities().kind : problem.arrays.kind) {
    case ModelKind::RobustPca:
      return makeRpcaPresenter(problem);
    case ModelKind::LinearProgram:
      return makeProgramPresenter(problem);
    case ModelKind::Transport:
      return makeTransportPresenter(problem);
    case ModelKind::Consensus:
      return makeConsensusPresenter(problem);
    case ModelKind::Regression:
      return makeRegressionPresenter(problem);
    default:
      return makeSparsePresenter(problem);
  }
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
