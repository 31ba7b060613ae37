#include "core/api/run_internals.h"

#include "core/api/users_arrays.h"
#include "core/api/users_problems.h"
#include "core/commands/fitting.h"
#include "core/commands/given_settings.h"
#include "core/commands/recovering.h"
#include "core/commands/tiles.h"
#include "core/models/catalog.h"
#include "core/models/result_arrays.h"
#include "core/problem/history.h"

namespace pdscope::commands {
namespace {

std::map<std::string, std::vector<double>> columnsOfHistory(std::span<const Record> records) {
  const Array table = historyTable(records);
  const Matrix& cells = *std::get<Array::Dense>(table.content);
  std::map<std::string, std::vector<double>> columns;
  for (Index j = 0; j < cells.cols(); ++j)
    columns[table.columnNames[j]].assign(cells.col(j).begin(), cells.col(j).end());
  return columns;
}

}  // namespace

RunInternals::RunInternals(Command command, Inputs inputs, const Keywords& keywords, Watcher watcher)
    : request_{command}, inputs_(std::move(inputs)) {
  progress_.watch(std::move(watcher));
  withKeywordsInErrors(request_, [&] {
    request_.take(keywords);
    if (command == Command::Recover) adoptSettings(request_.signal, request_.settings, request_.given);
    completeSettings(request_.settings, request_.given);
  });
}

const Problem& RunInternals::problem() {
  if (problem_.system) return problem_;
  Problem made = Problem::of(problemOfInputs(request_, inputs_, progress_), progress_);
  made.setupSeconds += made.arrays.choiceSeconds;
  notes_ = made.arrays.notes;
  // In a race, a keyword such as block_width is idle for some of the methods only, so it gets no warning.
  std::vector<std::string> unheard;
  settings_ =
      request_.command == Command::Recover
          ? settingsForSignal(made, request_.signal, request_.settings, request_.given, notes_)
          : settingsFor(made, request_.settings, request_.given, request_.command == Command::Race ? unheard : notes_);
  solveOtherTiles(made, settings_, notes_, progress_);
  return problem_ = std::move(made);
}

const Settings& RunInternals::settings() {
  problem();
  return settings_;
}

Solver& RunInternals::solver() {
  if (!solver_) start(settings());
  return *solver_;
}

void RunInternals::start(Settings chosen) {
  problem();
  settings_ = std::move(chosen);
  Model model = request_.command == Command::Fit
                    ? validatedModel(problem_, settings_, request_.given, study_, notes_, progress_)
                    : modelOfInputs(problem_, settings_, inputs_);
  startAtUsersPoint(model, problem_, settings_, inputs_, notes_);
  solver_ = std::make_unique<Solver>(std::move(model), settings_.solver, progress_);
  records_.clear();
  if (request_.keepsHistory) solver_->recordIn(records_);
}

bool RunInternals::step() {
  if (solver().status() != Status::Running) return false;
  solver_->step();
  if (request_.keepsHistory) solver_->recordIn(records_);
  return solver_->status() == Status::Running;
}

void RunInternals::setSigma(double sigma) {
  Steps steps = settings().solver.steps;
  steps.sigma = sigma;
  steps.sigmaExponent.reset();
  solver().setSteps(steps);
}

std::map<std::string, double> RunInternals::measures() {
  Solver& own = solver();
  std::map<std::string, double> row;
  for (const auto& [name, values] :
       columnsOfHistory(std::array{request_.keepsHistory ? records_.back() : own.record()}))
    row[name] = values[0];
  return row;
}

std::vector<Array> RunInternals::arraysOf(const Result& result) {
  if (request_.command == Command::Recover) return {signalOfAnswer(problem_, settings_, result.x).toArray("signal")};
  if (request_.command != Command::Fit) return arraysOfResult(Capacity::Archive, problem_, result, settings_.model);
  return arraysOfFit(Capacity::Archive, problem_, regressionOf(problem_)->modelOfResult(result, settings_.model),
                     study());
}

Answer RunInternals::answer() {
  Result result = solver().result();
  std::vector<std::string> notes = notes_;
  ReportFields fields;
  if (request_.command == Command::Recover) fields = fieldsOfSignal(problem_, settings_, result);
  if (request_.command == Command::Fit) {
    const Regression& regression = *regressionOf(problem_);
    concludeFit(problem_, study_, progress_, result.report);
    const LinearModel model = regression.modelOfResult(result, settings_.model);
    fields = fieldsOfFit(regression, model, settings_.model, study());
    for (const std::string& warning :
         warningsOn(regression, regression.problem().coefficientsOf(result.x), model.alpha, study()))
      notes.push_back("warning: " + warning);
  }
  result.report.advice = request_.spelled(result.report.advice);
  fields.merge(fieldsOf(result.report));
  fields.merge(fieldsOf(capabilitiesOf(problem_, settings_.model), settings_.model));

  Answer answer{.status = result.report.status, .arrays = ownedArraysOf(arraysOf(result))};
  for (const auto& [key, value] : fields) answer.report[key] = publicValueOf(value);
  for (const std::string& note : notes) answer.notes.push_back(request_.spelled(note));
  if (inputs_.contains("prox")) answer.report["prior"] = "prox";
  const Report& report = result.report;
  if (!request_.keepsHistory)
    records_ = {{.epoch = report.epochs,
                 .seconds = report.seconds,
                 .sigma = report.sigma,
                 .x = report.measures,
                 .passes = report.passes}};
  answer.history = columnsOfHistory(records_);
  return answer;
}

}  // namespace pdscope::commands
