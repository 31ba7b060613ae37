#include "ui/session/new_study.h"

#include "core/studies/cross_validation.h"
#include "core/studies/draws.h"
#include "core/studies/geometry.h"
#include "core/studies/path.h"
#include "core/studies/phase_transition.h"
#include "core/studies/step_plane.h"
#include "core/studies/sweep.h"
#include "core/studies/width_sweep.h"

namespace pdscope {
namespace {

template <class Kind>
std::unique_ptr<Kind> studyWith(const Settings& settings) {
  auto study = std::make_unique<Kind>();
  study->settings = tunableSettings(settings);
  return study;
}

std::unique_ptr<Study> drawsOf(const LoadedProblem& loaded, std::span<const Run> runs) {
  auto study = std::make_unique<ManyDraws>();
  const bool anyKept = std::ranges::any_of(runs, [](const Run& run) { return run.look.kept; });
  for (const Run& run : runs) {
    if (anyKept ? run.look.kept : run.look.visible)
      study->entrants.push_back({run.labelAmong(runs).toStdString(), run.settings, run.look.color.rgb() & RGB_MASK});
  }
  if (study->entrants.empty()) throw InputError("there is no run to repeat. Solve the problem first");
  if (const auto* spec = std::get_if<GeneratorSpec>(&loaded.origin)) study->generator = *spec;
  return study;
}

}  // namespace

Settings tunableSettings(Settings settings) {
  if (settings.solver.method == Method::Auto) settings.solver.method = Method::Block;
  settings.solver.steps = {.factor = settings.solver.steps.factor};  // one τ cannot suit every σ
  return settings;
}

std::unique_ptr<Study> newStudy(StudyKind kind, const LoadedProblem& loaded, const Settings& settings,
                                std::span<const Run> runs) {
  switch (kind) {
    case StudyKind::Sigma: {
      auto sweep = studyWith<SigmaSweep>(settings);
      sweep->preview = sweep->aroundSuggested = true;
      return sweep;
    }
    case StudyKind::Path: {
      auto path = std::make_unique<RegularizationPath>();
      path->model = settings.model;
      path->model.lambda = path->model.delta = std::nullopt;
      return path;
    }
    case StudyKind::Plane:
      return studyWith<StepPlane>(settings);
    case StudyKind::Width:
      return studyWith<WidthSweep>(settings);
    case StudyKind::Draws:
      return drawsOf(loaded, runs);
    case StudyKind::Validation:
      if (regressionOf(loaded.problem) == nullptr)
        throw InputError("cross-validation is for a table that was opened to fit a model");
      return CrossValidation::of(settings).clone();
    case StudyKind::Phase: {
      auto phase = std::make_unique<PhaseTransition>();
      const auto* spec = std::get_if<GeneratorSpec>(&loaded.origin);
      if (spec != nullptr && spec->kind == ProblemKind::Dct) phase->ensemble = Ensemble::Dct;
      phase->nonnegative = settings.model.nonnegative;
      return phase;
    }
    case StudyKind::Geometry:
      break;
  }
  return std::make_unique<Geometry>();
}

}  // namespace pdscope
