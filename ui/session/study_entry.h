#pragma once

#include <QJsonObject>
#include <QKeySequence>

#include "core/algorithms/step_sizes.h"
#include "core/studies/study.h"
#include "ui/session/run.h"

namespace pdscope {

class StudyPage;
class Workspace;

using Studies = std::vector<std::shared_ptr<const Study>>;

/// What a study's plots mark of the work in hand. Any of it may be missing.
struct StudyContext {
  const Problem* problem = nullptr;  ///< a path needs it
  const Settings* settings = nullptr;
  std::optional<StepScale> scale = {};  ///< of those settings
  Curve drawsCurve = {};
  const Result* result = nullptr;  ///< of those settings
};

/// All that the window knows of one kind of study.
struct StudyEntry {
  struct Pane {
    QString name;
    QString explanation;
    const char* zoom;  ///< its key in a workspace
  };
  /// See savedUnder().
  struct Saving {
    const char* key = nullptr;  ///< null for a study that is not saved
    QJsonObject (*encode)(const Study& study) = nullptr;
    std::unique_ptr<Study> (*decode)(const QJsonObject& object) = nullptr;
  };

  StudyKind kind;
  /// In the menu; empty for a study that opens in another way.
  QString command = {};
  QString explanation = {};
  QKeySequence shortcut = {};
  /// Null for one that suits every problem.
  bool (*suits)(const LoadedProblem& loaded, const Settings& settings) = nullptr;
  /// What its command does; null for Workspace::startStudy().
  void (*start)(Workspace& workspace) = nullptr;
  /// For these settings and runs. Throws an InputError where there is nothing to study.
  std::unique_ptr<Study> (*make)(const LoadedProblem& loaded, const Settings& settings, std::span<const Run> runs);
  /// When it is started again, it takes the parameters of the one that it replaces.
  bool keepsParameters = true;

  /// It has nothing to do with the runs, so it takes their room until another one starts.
  bool standsAlone = false;
  /// One for each pane.
  std::vector<Plot> (*plots)(const Study& study, const StudyContext& context);
  std::vector<Pane> panes;
  QString hint = {};  ///< under the plots
  StudyPage* (*page)(Workspace& workspace);
  Saving saving = {};
};

/// Each is defined in a file of its own in ui/studies, and registered in entries.cpp there. The menu and the tabs have
/// this order.
std::span<const StudyEntry> studyEntries();

inline const StudyEntry& entryOf(StudyKind kind) { return *std::ranges::find(studyEntries(), kind, &StudyEntry::kind); }

inline std::vector<Plot> plotsOfStudy(const Study& study, const StudyContext& context) {
  return entryOf(study.kind()).plots(study, context);
}

/// The settings with which σ is worth tuning: Auto sets σ itself, so Block takes its place.
inline Settings tunableSettings(Settings settings) {
  if (settings.solver.method == Method::Auto) settings.solver.method = Method::Block;
  settings.solver.steps = {.factor = settings.solver.steps.factor};  // one τ cannot suit every σ
  return settings;
}

}  // namespace pdscope
