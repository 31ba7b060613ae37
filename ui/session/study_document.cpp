#include "ui/session/study_document.h"

#include "core/studies/draws.h"
#include "core/studies/geometry.h"
#include "core/studies/phase_transition.h"
#include "core/studies/step_plane.h"
#include "core/studies/sweep.h"
#include "core/studies/width_sweep.h"
#include "ui/session/document_fields.h"

namespace pdscope {

// Beside these, each study's declared parameters are saved.
namespace json {

template <>
struct Fields<Outcome> {
  static void visit(auto& outcome, auto field) {
    field("status", outcome.status);
    field("epochs", outcome.epochs);
    field("seconds", outcome.seconds);
    field("signal_error", outcome.signalError);
  }
};

template <>
struct Fields<SweepPoint> {
  static void visit(auto& point, auto field) {
    field("exponent", point.exponent);
    field("report", point.report);
  }
};

template <>
struct Fields<SigmaSweep> {
  static void visit(auto& sweep, auto field) {
    field("settings", sweep.settings);
    field("sigma_at_exponent_zero", sweep.sigmaAtExponentZero);
    field("points", sweep.points);
  }
};

template <>
struct Fields<StepPlane::Cell> {
  static void visit(auto& cell, auto field) {
    field("column", cell.column);
    field("row", cell.row);
    field("outcome", cell.outcome);
  }
};

template <>
struct Fields<StepPlane> {
  static void visit(auto& plane, auto field) {
    field("settings", plane.settings);
    field("middle_sigma", plane.middleSigma);
    field("middle_tau", plane.middleTau);
    field("epoch_limit", plane.epochLimit);
    field("cells", plane.cells);
  }
};

template <>
struct Fields<WidthSweep::Point> {
  static void visit(auto& point, auto field) {
    field("width", point.width);
    field("outcome", point.outcome);
  }
};

template <>
struct Fields<WidthSweep> {
  static void visit(auto& sweep, auto field) {
    field("settings", sweep.settings);
    field("planned", sweep.planned);
    field("points", sweep.points);
  }
};

template <>
struct Fields<ManyDraws::Entrant> {
  static void visit(auto& entrant, auto field) {
    field("name", entrant.name);
    field("settings", entrant.settings);
    field("color", entrant.color);
  }
};

template <>
struct Fields<ManyDraws::Trial> {
  static void visit(auto& trial, auto field) {
    field("draw", trial.draw);
    field("entrant", trial.entrant);
    field("outcome", trial.outcome);
    field("signal_error", trial.signalError);
    field("gap", trial.gap);
    field("gap_of_average", trial.gapOfAverage);
  }
};

template <>
struct Fields<ManyDraws> {
  static void visit(auto& draws, auto field) {
    field("entrants", draws.entrants);
    field("generator", draws.generator);
    field("trials", draws.trials);
  }
};

template <>
struct Fields<PhaseTransition> {
  static void visit(auto& phase, auto field) {
    field("planned", phase.planned);
    field("tried", phase.tried);
    field("recovered", phase.recovered);
  }
};

template <>
struct Fields<Geometry> {
  static void visit(auto& /*geometry*/, auto /*field*/) {}
};

}  // namespace json

namespace {

// Calls `visit` with a new study of each kind that is saved, and its key.
template <class Visit>
void forSavedStudies(Visit visit) {
  SigmaSweep sweep;
  sweep.preview = true;
  visit(sweep, "sweep");
  visit(StepPlane(), "step_plane");
  visit(WidthSweep(), "width_sweep");
  visit(ManyDraws(), "draws");
  visit(PhaseTransition(), "phase_transition");
  visit(Geometry(), "geometry");
}

}  // namespace

void encodeStudies(const std::vector<std::shared_ptr<const Study>>& studies, QJsonObject& root) {
  forSavedStudies([&]<class Kind>(Kind own, const char* key) {
    const auto found = std::ranges::find(studies, Kind::kKind, &Study::kind);
    if (found == studies.end()) return;
    own = static_cast<const Kind&>(**found);
    QJsonObject object = json::encode(own).toObject();
    const QJsonObject declared = json::encodeParameters(own.parameters());
    for (const QString& name : declared.keys()) object[name] = declared[name];
    root[key] = object;
  });
}

std::vector<std::shared_ptr<const Study>> decodeStudies(const QJsonObject& root) {
  std::vector<std::shared_ptr<const Study>> studies;
  forSavedStudies([&]<class Kind>(Kind study, const char* key) {
    if (!root[key].isObject()) return;
    try {
      json::decode(root[key], key, study);
      json::decodeParameters(root[key].toObject(), study.parameters());
      study.validate();
      if (Progress progress; study.isInstant()) study.run({}, progress, [] {});
      studies.push_back(study.clone());
    } catch (const InputError&) {
      return;  // the problem and its runs still open
    }
  });
  return studies;
}

}  // namespace pdscope
