#include "core/api/users_arrays.h"
#include "core/api/users_problems.h"
#include "core/commands/fitting.h"
#include "core/commands/given_settings.h"
#include "core/commands/recovering.h"
#include "core/models/catalog.h"
#include "core/models/result_arrays.h"
#include "core/problem/history.h"
#include "core/solver/solver.h"

namespace pdscope::commands {
namespace {

template <class Work>
auto withKeywordsInErrors(Request& request, Work work) {
  try {
    return work();
  } catch (const InputError& error) {
    throw std::invalid_argument(request.spelled(error.what()));
  } catch (const Interrupted&) {
    throw std::runtime_error("the run was cancelled before it had begun");
  }
}

std::map<std::string, std::vector<double>> columnsOfHistory(std::span<const Record> records) {
  const Array table = historyTable(records);
  const Matrix& cells = *std::get<Array::Dense>(table.content);
  std::map<std::string, std::vector<double>> columns;
  for (Index j = 0; j < cells.cols(); ++j)
    columns[table.columnNames[j]].assign(cells.col(j).begin(), cells.col(j).end());
  return columns;
}

}  // namespace

class __attribute__((visibility("hidden"))) Run::State {
 public:
  State(Command command, Inputs inputs, const Keywords& keywords) : request_{command}, inputs_(std::move(inputs)) {
    withKeywordsInErrors(request_, [&] {
      if (command == Command::Generate) throw InputError("Generate makes no run; call generate()");
      request_.take(keywords);
      if (command == Command::Recover) adoptSettings(request_.signal, request_.settings);
      completeSettings(request_.settings, request_.given);
    });
  }

  /// Calls `work` with the solver, which is set up the first time.
  template <class Work>
  auto with(Work work) {
    return withKeywordsInErrors(request_, [&] {
      if (!solver_) setUp();
      return work(*solver_);
    });
  }

  bool step() {
    if (solver_->status() != Status::Running) return false;
    solver_->step();
    record();
    return solver_->status() == Status::Running;
  }

  void setSigma(double sigma) {
    Steps steps = settings_.solver.steps;
    steps.sigma = sigma;
    steps.sigmaExponent.reset();
    solver_->setSteps(steps);
  }

  void cancel() { progress_.cancel(); }

  std::vector<Array> arraysOf(const Result& result) const {
    if (request_.command == Command::Recover) return {signalOfAnswer(problem_, settings_, result.x).toArray("signal")};
    if (request_.command != Command::Fit) return arraysOfResult(Capacity::Archive, problem_, result, settings_.model);
    return arraysOfFit(Capacity::Archive, problem_, regressionOf(problem_)->modelOfResult(result, settings_.model),
                       study());
  }

  Answer answer() {
    Result result = solver_->result();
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
    if (request_.keepsHistory) answer.history = columnsOfHistory(records_);
    return answer;
  }

 private:
  const CrossValidation* study() const { return study_ ? &*study_ : nullptr; }

  void setUp() {
    problem_ = Problem::of(problemOfInputs(request_, inputs_, progress_), progress_);
    problem_.setupSeconds += problem_.arrays.choiceSeconds;
    notes_ = problem_.arrays.notes;
    settings_ = request_.command == Command::Recover
                    ? settingsForSignal(problem_, request_.signal, request_.settings, request_.given, notes_)
                    : settingsFor(problem_, request_.settings, request_.given, notes_);
    Model model = request_.command == Command::Fit
                      ? validatedModel(problem_, settings_, request_.given, study_, notes_, progress_)
                      : modelOf(problem_, settings_);
    startAtUsersPoint(model, problem_, settings_, inputs_, notes_);
    solver_ = std::make_unique<Solver>(std::move(model), settings_.solver, progress_);
    record();
  }

  void record() {
    if (!request_.keepsHistory) return;
    // An epoch that was cut short leaves the iterate as it was.
    if (!records_.empty() && records_.back().epoch == solver_->epoch()) records_.pop_back();
    records_.push_back(solver_->record());
  }

  Request request_;
  Inputs inputs_;
  Progress progress_;
  Problem problem_;
  Settings settings_;
  std::optional<CrossValidation> study_;
  std::unique_ptr<Solver> solver_;
  std::vector<Record> records_;
  std::vector<std::string> notes_;
};

Run::Run(Command command, Inputs inputs, const Keywords& keywords)
    : state_(std::make_unique<State>(command, std::move(inputs), keywords)) {}
Run::Run(Run&& other) noexcept = default;
Run& Run::operator=(Run&& other) noexcept = default;
Run::~Run() = default;

bool Run::step() {
  return state_->with([&](Solver&) { return state_->step(); });
}

std::int64_t Run::epoch() {
  return state_->with([](Solver& solver) { return solver.epoch(); });
}

OwnedArray Run::current() {
  return state_->with([&](Solver& solver) { return ownedArrayOf(state_->arraysOf(solver.resultSoFar())[0]); });
}

std::map<std::string, double> Run::measures() {
  std::map<std::string, double> row;
  for (const auto& [name, values] :
       state_->with([](Solver& solver) { return columnsOfHistory(std::array{solver.record()}); }))
    row[name] = values[0];
  return row;
}

void Run::setSigma(double sigma) {
  state_->with([&](Solver&) { state_->setSigma(sigma); });
}

void Run::cancel() { state_->cancel(); }

Answer Run::finish() {
  while (step()) continue;
  return state_->with([&](Solver&) { return state_->answer(); });
}

Arrays generate(const std::string& kind, const Keywords& keywords) {
  Request request{Command::Generate};
  return withKeywordsInErrors(request, [&] {
    const std::optional<ProblemKind> named = fromName<ProblemKind>(kind);
    if (!named) throw InputError("there is no kind of problem called \"{}\"", kind);
    request.spec.kind = *named;
    request.take(keywords);
    completeSpec(request.spec, request.given);
    Progress progress;
    return ownedArraysOf(arraysOf(pdscope::generate(request.spec, progress)));
  });
}

}  // namespace pdscope::commands
