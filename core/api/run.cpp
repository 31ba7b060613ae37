#include "core/api/run_internals.h"
#include "core/api/users_arrays.h"
#include "core/models/catalog.h"
#include "core/studies/race.h"

namespace pdscope::commands {
namespace {

RaceField fieldOfRace(RunInternals& state) {
  const Request& request = state.request();
  const Settings settings = state.settings();
  if (!request.tunes) {
    RaceField field = RaceField::of(state.problem(), settings, methodsListed(request.methods));
    if (request.methods.empty()) field.skipSlow(state.problem(), state.progress());
    for (Settings& entrant : field.entrants) entrant.solver.steps = settings.solver.steps;
    return field;
  }
  TunedRace tuning;
  tuning.settings = settings;
  tuning.methods = methodsListed(request.methods);
  tuning.skipsSlow = request.methods.empty();
  if (request.given.contains("--max-epochs")) tuning.mostEpochs = settings.solver.maxEpochs;
  tuning.run(state.problem(), state.progress(), [] {});
  return tuning.field();
}

}  // namespace

Run::Run(Command command, Inputs inputs, const Keywords& keywords, Watcher watcher) {
  if (command == Command::Generate || command == Command::Race)
    throw std::invalid_argument("Generate and Race make no single run; call generate() or race()");
  state_ = std::make_unique<RunInternals>(command, std::move(inputs), keywords, std::move(watcher));
}
Run::Run(Run&& other) noexcept = default;
Run& Run::operator=(Run&& other) noexcept = default;
Run::~Run() = default;

bool Run::step() {
  return withKeywordsInErrors(state_->request(), [this] { return state_->step(); });
}

std::int64_t Run::epoch() {
  return withKeywordsInErrors(state_->request(), [this] { return state_->solver().epoch(); });
}

OwnedArray Run::current() {
  return withKeywordsInErrors(state_->request(),
                              [this] { return ownedArrayOf(state_->arraysOf(state_->solver().resultSoFar())[0]); });
}

std::map<std::string, double> Run::measures() {
  return withKeywordsInErrors(state_->request(), [this] { return state_->measures(); });
}

void Run::setSigma(double sigma) {
  withKeywordsInErrors(state_->request(), [&] { state_->setSigma(sigma); });
}

void Run::cancel() { state_->progress().cancel(); }

Answer Run::finish() {
  while (step()) continue;
  return withKeywordsInErrors(state_->request(), [this] { return state_->answer(); });
}

Standings race(Inputs inputs, const Keywords& keywords, Watcher watcher) {
  if (inputs.contains("prox")) throw std::invalid_argument("a race takes no prox; call solve() for each method");
  RunInternals state(Command::Race, std::move(inputs), keywords, std::move(watcher));
  return withKeywordsInErrors(state.request(), [&state] {
    const RaceField field = fieldOfRace(state);
    if (field.entrants.empty() && !state.progress().cancelled()) throw InputError("{}", field.skipped.at(0).reason);
    Standings standings;
    for (const auto& [method, reason] : field.skipped)
      standings.skipped[std::string(nameOf(method))] = state.request().spelled(reason);
    for (const Settings& entrant : field.entrants) {
      if (state.progress().cancelled()) break;
      state.start(entrant);
      while (state.step()) continue;
      standings.runs.push_back(state.answer());
    }
    std::ranges::stable_sort(standings.runs, {}, [](const Answer& run) {
      return isSolved(run.status) ? std::get<double>(run.report.at("passes")) : kInfinity;
    });
    return standings;
  });
}

Arrays generate(const std::string& kind, const Keywords& keywords, Watcher watcher) {
  Request request{Command::Generate};
  return withKeywordsInErrors(request, [&] {
    const std::optional<ProblemKind> named = fromName<ProblemKind>(kind);
    if (!named) throw InputError("there is no kind of problem called \"{}\"", kind);
    request.spec.kind = *named;
    request.take(keywords);
    completeSpec(request.spec, request.given);
    Progress progress;
    progress.watch(std::move(watcher));
    return ownedArraysOf(arraysOf(pdscope::generate(request.spec, progress)));
  });
}

}  // namespace pdscope::commands
