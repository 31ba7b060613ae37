#include "app/commands/single_run.h"

#include <QJsonArray>

#include "app/cli/json.h"
#include "app/cli/report_text.h"
#include "app/cli/safe_outputs.h"
#include "app/cli/terminal.h"
#include "core/loading/problem_file.h"
#include "core/problem/history.h"
#include "core/solver/solver.h"
#include "core/studies/dual_view.h"
#include "ui/figures/run_figure.h"

namespace pdscope {

void SingleRun::declare(Flags& flags, const std::string& outputHelp) {
  flags.group("Output");
  flags.text("-o,--output", "FILE", output, outputHelp);
  flags.text("--history", "FILE", history_, "One row an epoch (.csv, .npy).");
  flags.text("--plot", "FILE", plot_, "A figure of the run (.png, .svg, .pdf).");
  flags.flag("--dual", dual_, "Add the dual view and the support over time to that figure.");
  flags.flag("--json", json_, "Print the report as one JSON object.");
  figure_.declare(flags);
}

void SingleRun::requireOutputs(std::vector<std::filesystem::path> inputs) const {
  if (!history_.empty()) capacityOf(history_);
  figure_.check(plot_);
  requireSafeOutputs({output, history_, plot_}, std::move(inputs));
}

Result SingleRun::solve(const Problem& problem, const Settings& settings, Progress& progress) {
  model_ = settings.model;
  if (dual_ && (plot_.empty() || !DualView::appliesTo(problem, model_) || problem.domain.extent.width > 1))
    throw InputError(
        "--dual is for --plot, with a matrix A, the prior l1, one right-hand side, and no bounds, frame or smooth "
        "term");
  ProgressLine line(progress);
  return pdscope::solve(modelOf(problem, settings), settings.solver, progress, [&](Solver& solver) {
    if (solver.epoch() == 0) warnOfSteps(solver, settings.solver);
    if (!history_.empty() || !plot_.empty()) solver.recordIn(records_);
    if (dual_) replay_.offer(solver.epoch(), solver.iterate().x.head(problem.cols()), Vector());
    if (line.wantsText()) line.show(progressText(solver, problem.cols()));
  });
}

ExitCode SingleRun::conclude(const Problem& problem, const Result& result, const QJsonObject& keys,
                             const std::string& heading) const {
  Progress writing;  // not the user's: after Ctrl+C, what was reached is still written
  if (!history_.empty()) writeFile(history_, {historyTable(records_)}, writing);
  if (!plot_.empty()) figure_.write(plot_, figureOfRun(problem, records_, result, model_, dual_ ? &replay_ : nullptr));
  const Capabilities can = capabilitiesOf(problem, model_);
  const std::optional<Array> constant = problem.interceptOf(unknownsOf(problem, model_, result.x));
  const Vector intercept = constant && !constant->imaginary ? Vector(constant->dense(writing)->reshaped()) : Vector();
  if (json_) {
    QJsonObject object = toJson(result.report);
    addFields(object, fieldsOf(can, model_));
    if (intercept.size() > 0) {
      QJsonArray list;
      for (const double value : intercept) list.append(value);
      object["intercept"] = intercept.size() == 1 ? list[0] : QJsonValue(list);
    }
    for (const QString& key : keys.keys()) object[key] = keys[key];
    printJson(object);
  } else {
    fmt::print("{}", heading);
    printReport(result.report, can, model_, intercept.size() == 1 ? intercept[0] : kNaN);
  }
  return isSolved(result.report.status) ? kSolved : kUnsolved;
}

}  // namespace pdscope
