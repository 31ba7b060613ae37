#include "ui/session/run_document.h"

#include "core/loading/run_file.h"
#include "core/problem/history.h"
#include "ui/plots/colors.h"
#include "ui/text.h"

namespace pdscope {

bool isRunOrHistory(const Dataset& dataset) {
  const std::vector<std::string> columns = historyTable({}).columnNames;
  const std::vector<std::string> older(columns.begin(), columns.end() - 1);  // without the passes
  return RunFile::isIn(dataset) || (dataset.arrays.size() == 1 && (dataset.arrays[0].columnNames == columns ||
                                                                   dataset.arrays[0].columnNames == older));
}

Document documentOfRun(const Dataset& dataset, Progress& progress) {
  if (!RunFile::isIn(dataset))
    throw InputError(
        "{}: this is a history without its run. A .npz or .mat result of pdscope-mpi opens with its history, and File "
        "▸ Add Overlay draws this one beside your runs",
        dataset.path.filename().string());
  RunFile saved = RunFile::of(dataset, progress);
  const Index rows = saved.b.size();
  const Index cols = saved.result.x.size();
  ProblemArrays arrays{dataset.path.filename().string(),
                       {"A", {rows, cols}, std::make_shared<const SparseMatrix>(rows, cols)},
                       Array::ofVector("b", saved.b)};
  if (saved.truth.size() > 0) arrays.truth = Array::ofVector("x_true", saved.truth);
  LoadedProblem loaded =
      LoadedProblem::of(Problem::of(std::move(arrays), progress), ProblemSource{.file = dataset.path});
  loaded.lacksMatrix = true;

  Status& status = saved.result.report.status;
  const bool isCheckpoint = status == Status::Running;
  if (isCheckpoint) status = Status::Cancelled;
  const Run run{.look = {.color = runColor(static_cast<int>(saved.settings.solver.method))},
                .settings = saved.settings,
                .state = RunState::of(loaded, {}, std::move(saved.records), std::move(saved.result))};
  return {.loaded = std::make_shared<const LoadedProblem>(std::move(loaded)),
          .settings = saved.settings,
          .runs = {run},
          .current = 0,
          .note = QString("%1 of pdscope-mpi on %2. A is not in the file, so you can look and export, but not solve.")
                      .arg(isCheckpoint ? "A checkpoint" : "A result", toQString(counted(saved.ranks, "rank")))};
}

}  // namespace pdscope
