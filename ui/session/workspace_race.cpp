// How the workspace chooses among methods: one by hand, or several for a race.

#include "core/algorithms/methods/method.h"
#include "core/studies/epoch_time.h"
#include "core/studies/race.h"
#include "ui/session/workspace.h"
#include "ui/text.h"

namespace pdscope {
namespace {

// Whether the run shows what these settings would. The paper gives each method an exponent of σ of its own, so two
// exponents need not be equal.
bool standsFor(const Run& run, Settings wanted) {
  Steps& steps = wanted.solver.steps;
  if (steps.sigmaExponent && run.settings.solver.steps.sigmaExponent && wanted.solver.paperStop)
    steps.sigmaExponent = run.settings.solver.steps.sigmaExponent;
  return run.settings == wanted && run.look.visible && !run.isOverlay() && !run.state.steered &&
         run.state.report.status != Status::Cancelled;
}

}  // namespace

void Workspace::prepareMethods(std::function<Delivery(Progress&)> work) {
  jobs_.drop(fieldJob_);
  const auto prepare = [this, work = std::move(work)](Job& job) {
    job.publish([this, deliver = work(job.progress())] {
      fieldJob_ = 0;
      deliver();
    });
  };
  fieldJob_ = jobs_.start(prepare, [this](const QString& message) {
    fieldJob_ = 0;
    fail(message);
  });
  emit activityChanged();
}

void Workspace::chooseMethod(const Settings& wanted) {
  if (wanted == settings()) return;
  const std::span<const Run> all = runs_.all();
  if (const auto twin = std::ranges::find_if(all, [&](const Run& run) { return standsFor(run, wanted); });
      twin != all.end() && twin->id != runs_.current()->id && !loader_.busy())
    return runs_.setCurrent(twin->id);
  if (!canSolve() || loader_.busy() || !methodEntry(wanted.solver.method).movesBlocks() ||
      !mayHaveSlowEpochs(loaded_->problem))
    return setSettings(wanted);
  prepareMethods([this, loaded = loaded_, wanted](Progress& progress) -> Delivery {
    return [this, wanted, warning = toQString(warningOfSlowEpochs(loaded->problem, wanted, progress))] {
      warning.isEmpty() ? setSettings(wanted) : emit slowMethodChosen(wanted, asSentence(warning));
    };
  });
}

void Workspace::raceSelecting(Method selected, Field field) {
  if (!canSolve()) return;
  std::vector<Method> methods = methodsListed({});
  // In tomography SPDHG is the usual choice, so it always takes part there.
  const Method usual = loaded_->problem.system->a().asProjector() != nullptr ? Method::Spdhg : selected;
  if (field == Field::Papers)
    std::erase_if(
        methods, [=](Method method) { return methodEntry(method).isRival() && method != selected && method != usual; });
  Settings own = settings();
  if (std::exchange(own.solver.method, selected) != selected) own.solver.steps = {};

  const auto lineUp = [this, loaded = loaded_, own, methods, field](Progress& progress) -> Delivery {
    RaceField lined = RaceField::of(loaded->problem, own, methods);
    if (field == Field::Papers) lined.skipped.clear();
    lined.skipSlow(loaded->problem, progress);
    return [this, lined, first = own.solver.method] {
      scheduler_.race(lined.entrants, first);
      markModified();
      QStringList reasons;
      for (const RaceField::Skipped& skipped : lined.skipped) reasons << asSentence(toQString(skipped.reason));
      if (!reasons.isEmpty()) emit noted("Some methods are left out of this race. " + reasons.join(' '));
    };
  };
  if (field == Field::WithRivals || mayHaveSlowEpochs(loaded_->problem)) return prepareMethods(lineUp);
  Progress instant;
  lineUp(instant)();
}

void Workspace::showRace(const std::vector<Settings>& entrants) {
  if (!canSolve() || entrants.empty()) return;
  scheduler_.race(entrants, settings().solver.method, {.followsDrag = true});
  markModified();
}

}  // namespace pdscope
