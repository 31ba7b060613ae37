#include "core/studies/race.h"

#include "ui/panels/study_page.h"
#include "ui/plots/colors.h"
#include "ui/studies/saving.h"
#include "ui/studies/summary_table.h"
#include "ui/studies/tuning_page.h"
#include "ui/text.h"
#include "ui/widgets/field_names.h"
#include "ui/widgets/note_label.h"

namespace pdscope {
namespace json {

template <>
struct Fields<TunedRace::Attempt> {
  static void visit(auto& attempt, auto field) {
    field("octaves", attempt.octaves);
    field("outcome", attempt.outcome);
  }
};

template <>
struct Fields<TunedRace::Entrant> {
  static void visit(auto& entrant, auto field) {
    field("settings", entrant.settings);
    field("suggested_sigma", entrant.suggestedSigma);
    field("attempts", entrant.attempts);
    field("is_tuned", entrant.isTuned);
  }
};

template <>
struct Fields<RaceField::Skipped> {
  static void visit(auto& skipped, auto field) {
    field("method", skipped.method);
    field("reason", skipped.reason);
  }
};

template <>
struct Fields<TunedRace> {
  static void visit(auto& race, auto field) {
    field("settings", race.settings);
    field("entrants", race.entrants);
    field("skipped", race.skipped);
  }
};

}  // namespace json
namespace {

// A series for each entrant, in their order, and then the crosses of each.
Plot racePlot(const TunedRace& race, const StudyContext& context) {
  Plot plot;
  const bool isOutdated = context.settings != nullptr && context.settings->model != race.settings.model;
  plot.title = isOutdated ? "Work against σ, for an earlier model" : "Work against σ";
  plot.x = {.label = "σ over the method's suggested σ", .logarithmic = true};
  plot.y = {.label = "Passes", .logarithmic = true};
  plot.placeholder = "No run has ended yet";
  double least = -1;
  double most = 1;
  for (const TunedRace::Entrant& entrant : race.entrants) {
    if (entrant.attempts.empty()) continue;
    least = std::min(least, entrant.attempts.front().octaves);
    most = std::max(most, entrant.attempts.back().octaves);
  }
  std::vector<Series> crosses;
  for (const TunedRace::Entrant& entrant : race.entrants) {
    const Method method = entrant.settings.solver.method;
    const QColor color = runColor(static_cast<int>(method));
    QList<QPointF> solved;
    QList<QPointF> unsolved;
    for (const auto& [octaves, outcome] : entrant.attempts) {
      solved << QPointF(std::exp2(octaves), isSolved(outcome.status) ? outcome.passes : kNaN);
      // A run that diverged, or gave up before the best had ended, must not look quick.
      if (outcome.status == Status::EpochLimit && outcome.passes >= entrant.result().outcome.passes)
        unsolved << QPointF(std::exp2(octaves), outcome.passes);
    }
    // Auto is not tuned, so its work is a level.
    const bool isLevel = method == Method::Auto && !solved.isEmpty();
    if (isLevel) solved = {{std::exp2(least), solved[0].y()}, {std::exp2(most), solved[0].y()}};
    plot.series.push_back(
        markersAt(toQString(labelOf(method)), color, isLevel ? Series::Style::Line : Series::Style::Dots, solved));
    if (!unsolved.isEmpty()) crosses.push_back(markersAt({}, color, Series::Style::Crosses, unsolved));
  }
  if (!crosses.empty()) plot.series.push_back(markersAt("Gave up", {}, Series::Style::Crosses, {}));
  plot.series.insert(plot.series.end(), crosses.begin(), crosses.end());
  return plot;
}

class RacePage final : public StudyPage {
 public:
  explicit RacePage(Workspace& workspace) : StudyPage(workspace, TunedRace()) {
    column().insertWidget(1, table_);
    skipped_->setContentsMargins(8, 0, 4, 0);
    column().insertWidget(2, skipped_);
    describe(
        again_, "Show the tuned runs",
        "Run each method with its best σ, in place of the runs that are not kept. Many Draws can then repeat them.");
    row().addWidget(again_);
    connect(again_, &QPushButton::clicked, this, &RacePage::showRuns);
    connect(panes()[0], &PlotView::pointClicked, this, [this](int series, int index) {
      const TunedRace& race = *results<TunedRace>();
      if (series >= std::ssize(race.entrants)) return;
      const TunedRace::Entrant& entrant = race.entrants[series];
      const double octaves =
          std::isnan(entrant.suggestedSigma) ? 0 : std::log2(panes()[0]->plot().series[series].x->at(index));
      this->workspace().adoptSettings(entrant.settingsAt({octaves}));
    });
    connect(&workspace, &Workspace::studyChanged, this, [this](StudyKind kind) {
      if (kind != TunedRace::kKind) return;
      const bool isRunning = this->workspace().studies().running(kind);
      const auto* race = results<TunedRace>();
      if (std::exchange(wasRunning_, isRunning) && !isRunning && race != nullptr &&
          race->solvesDone() == race->solvesPlanned())
        showRuns();
    });
    connect(&workspace, &Workspace::problemChanged, this, [this] { wasRunning_ = false; });
  }

 private:
  void showRuns() {
    std::vector<Settings> tuned;
    std::vector<double> passes;
    for (const TunedRace::Entrant* entrant : results<TunedRace>()->standings()) {
      tuned.push_back(entrant->tuned());
      passes.push_back(entrant->result().outcome.passes);
    }
    Views views = workspace().views();
    views.makeRoomFor(passes);
    workspace().setViews(views);
    workspace().showRace(tuned);
  }

  void showResults(const Study& study) override {
    const auto& race = static_cast<const TunedRace&>(study);
    QList<QStringList> rows;
    for (const TunedRace::Entrant* entrant : race.standings()) {
      const TunedRace::Attempt& attempt = entrant->result();
      const Outcome& outcome = attempt.outcome;
      const bool hasSigma = entrant->best() != nullptr && !std::isnan(entrant->suggestedSigma);
      const QString over = isSolved(outcome.status) ? "" : "over ";
      rows.append({toQString(labelOf(entrant->settings.solver.method)) + (entrant->isTuned ? "" : " …"),
                   hasSigma ? typesetNumber(entrant->sigmaOf(attempt), 2) : "–",
                   outcome.status == Status::Diverged ? "diverged" : over + toQString(passesText(outcome.passes)),
                   over + durationText(outcome.seconds)});
    }
    table_->showRows(rows, static_cast<int>(rows.size()));
    QStringList names;
    QStringList reasons;
    for (const auto& [method, reason] : race.skipped) {
      names << toQString(labelOf(method));
      reasons << withFieldNames(asSentence(toQString(reason)));
    }
    skipped_->say(names.isEmpty() ? QString() : "Left out: " + names.join(", ") + ". Point here to see why.");
    skipped_->setToolTip(tooltipOf(reasons.join('\n')));
    again_->setEnabled(!rows.isEmpty());
  }

  SummaryTable* table_ = new SummaryTable("Standings",
                                          "Each method with its best σ so far, by the passes that it needs. The "
                                          "methods are tuned side by side, so their times are rough.",
                                          {"Method", "Best σ", "Passes", "Time"});
  NoteLabel* skipped_ = new NoteLabel("Left out of the race");
  QPushButton* again_ = new QPushButton("Show the tuned runs");
  bool wasRunning_ = false;
};

}  // namespace

StudyEntry raceStudy() {
  return {.kind = TunedRace::kKind,
          .command = "&Tuned Race",
          .explanation = "Find the best σ of every method that suits the problem, and rank them",
          .shortcut = Qt::CTRL | Qt::SHIFT | Qt::Key_F9,
          .make = [](const LoadedProblem& /*loaded*/, const Settings& settings,
                     std::span<const Run> /*runs*/) -> std::unique_ptr<Study> {
            auto race = std::make_unique<TunedRace>();
            race->settings = settings;
            return race;
          },
          .plots = [](const Study& study, const StudyContext& context) -> std::vector<Plot> {
            return {racePlot(static_cast<const TunedRace&>(study), context)};
          },
          .panes = {{"Race plot",
                     "The passes that each method needs with each σ. A pass is the arithmetic of one product with A "
                     "and one with Aᵀ.",
                     "race_zoom"}},
          .hint = "Click a dot to solve with its method and σ.",
          .page = newPage<RacePage>,
          .saving = savedUnder<TunedRace>("tuned_race")};
}

}  // namespace pdscope
