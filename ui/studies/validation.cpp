#include <QPushButton>
#include <QSlider>
#include <fmt/ranges.h>

#include "ui/figures/regression_plots.h"
#include "ui/panels/study_page.h"
#include "ui/widgets/form.h"

namespace pdscope {
namespace {

std::vector<Plot> validationPlots(const CrossValidation& study, const StudyContext& context) {
  const Regression& regression = *regressionOf(*context.problem);
  if (study.points.empty()) return regressionPlots(regression, &study, nullptr);
  const FitInView fit = FitInView::of(
      regression, study, context.settings != nullptr ? context.settings->model : ModelOptions(), context.result);
  return regressionPlots(regression, &study, &fit);
}

// The tab of a regression. It keeps the cross-validation in step with the settings, and fills in the α that they
// leave to the rule.
class ValidationPage final : public StudyPage {
 public:
  explicit ValidationPage(Workspace& workspace);

 protected:
  void resizeEvent(QResizeEvent* event) override;

 private:
  void layOutPlots();
  void addControls();
  void follow();
  void chooseAlpha(double alpha);
  void showResults(const Study& study) override;

  NoteLabel* summary_ = new NoteLabel("Model summary");
  NoteLabel* warnings_ = new NoteLabel("Model warnings");
  QSlider* slider_ = new QSlider(Qt::Horizontal);
  std::array<QPushButton*, kNames<AlphaRule>.size()> rules_{};
  std::optional<CrossValidation> followed_;  // without results
  int gesture_ = 1 << 20;                    // apart from those of the other sliders
};

ValidationPage::ValidationPage(Workspace& workspace) : StudyPage(workspace, CrossValidation()) {
  setObjectName("Validation page");
  layOutPlots();
  addControls();
  connect(&workspace, &Workspace::problemChanged, this, [this] { followed_.reset(); });
  connect(&workspace, &Workspace::settingsChanged, this, &ValidationPage::follow);
  connect(&workspace, &Workspace::studyChanged, this, &ValidationPage::follow);
  connect(&workspace.runs(), &RunList::changed, this, [this] {
    if (const Result* result = this->workspace().resultInHand();
        result != nullptr && result->report.status == Status::Optimal)
      refresh();
  });
}

void ValidationPage::layOutPlots() {
  auto* grid = new QGridLayout;
  for (int place = 0; PlotPane* const pane : panes()) {
    column().removeWidget(pane);
    grid->addWidget(pane, place / 2, place % 2);
    grid->setRowStretch(place++ / 2, 1);
  }
  column().insertLayout(0, grid, 1);
  for (NoteLabel* label : {warnings_, summary_}) {
    label->setContentsMargins(8, 2, 4, 2);
    column().insertWidget(0, label);
  }
}

void ValidationPage::addControls() {
  const auto add = [this](QWidget* control, int stretch = 0) {
    row().insertWidget(row().count() - 1, control, stretch);
  };
  describe(slider_, "α slider", "To the right, α is larger and the model has fewer predictors.");
  slider_->setRange(0, CrossValidation::kAlphas - 1);
  add(new QLabel("α"));
  add(slider_, 1);
  connect(slider_, &QSlider::sliderPressed, this, [this] { ++gesture_; });
  connect(slider_, &QSlider::valueChanged, this, [this](int position) {
    const auto& points = results<CrossValidation>()->points;
    if (!points.empty())
      chooseAlpha(points[std::min<std::size_t>(slider_->maximum() - position, points.size() - 1)]->alpha);
  });
  connect(panes()[0], &PlotView::handleDragged, this, [this](int /*series*/, QPointF place) {
    if (const auto* study = results<CrossValidation>(); !study->points.empty())
      chooseAlpha(study->nearest(place.x()).alpha);
  });

  for (const auto& rule : kNames<AlphaRule>) {
    const bool isLeast = rule.value == AlphaRule::LeastError;
    auto* button = rules_[static_cast<std::size_t>(rule.value)] = new QPushButton(isLeast ? "Least error" : "1 SE");
    describe(button, toQString(rule.label),
             isLeast ? "Take the α that predicted best."
                     : "Take the simplest model whose error is within one standard error of the least.");
    button->setCheckable(true);
    add(button);
    connect(button, &QPushButton::clicked, this, [this, chosen = rule.value] {
      Settings settings = workspace().settings();
      settings.model.rule = chosen;
      settings.model.alpha.reset();
      workspace().setSettings(settings);
    });
  }
}

void ValidationPage::resizeEvent(QResizeEvent* event) {
  StudyPage::resizeEvent(event);
  // Beside the runs, or in a small window, there is room for one column of plots.
  for (PlotPane* pane : {panes()[1], panes()[3]}) pane->setVisible(width() > 38 * fontMetrics().height());
}

void ValidationPage::follow() {
  if (!workspace().canSolve() || regressionOf(workspace().loaded()->problem) == nullptr) return;
  Settings settings = workspace().settings();
  if (!followed_ || !followed_->isFor(settings)) {
    followed_ = CrossValidation::of(settings);
    return workspace().startStudy(CrossValidation::kKind);
  }
  const auto* study = results<CrossValidation>();
  if (settings.model.alpha || workspace().studies().running(kind()) || study == nullptr ||
      study->solvesDone() < study->solvesPlanned())
    return;
  settings.model.alpha = study->chosenBy(settings.model.rule).alpha;
  workspace().completeSettings(settings);
}

void ValidationPage::chooseAlpha(double alpha) {
  Settings settings = workspace().settings();
  settings.model.alpha = alpha;
  workspace().setSettings(settings, gesture_);
}

void ValidationPage::showResults(const Study& study) {
  const auto& validation = static_cast<const CrossValidation&>(study);
  if (validation.points.empty()) return summary_->say("Cross-validating…");
  const Regression& regression = *regressionOf(workspace().loaded()->problem);
  const FitInView fit = FitInView::of(regression, validation, workspace().settings().model, workspace().resultInHand());
  summary_->say(toQString(fmt::format("{} of {} at α = {:.3g}. {}", withThousands(countNonzeros(fit.model.effects)),
                                      counted(fit.model.effects.size(), "predictor"), fit.model.alpha,
                                      heldOutSummary(regression, validation, *fit.point))),
                NoteLabel::Tone::Plain);
  if (!workspace().studies().running(kind()))
    warnings_->say(toQString(fmt::to_string(
                       fmt::join(warningsOn(regression, fit.coefficients, fit.model.alpha, &validation), " "))),
                   NoteLabel::Tone::Warning);

  const QSignalBlocker quiet(slider_);
  slider_->setValue(slider_->maximum() -
                    static_cast<int>(std::ranges::count_if(
                        validation.points, [&](const auto& point) { return point->alpha > fit.point->alpha; })));
  for (const auto& rule : kNames<AlphaRule>)
    rules_[static_cast<std::size_t>(rule.value)]->setChecked(validation.chosenBy(rule.value).alpha == fit.model.alpha);
}

}  // namespace

StudyEntry validationStudy() {
  return {.kind = CrossValidation::kKind,
          .command = "&Validated Model",
          .explanation = "Find the few columns of your data that predict b, and how well",
          .suits =
              [](const LoadedProblem& loaded, const Settings& /*settings*/) {
                return loaded.sourceAsRegression() || regressionOf(loaded.problem) != nullptr;
              },
          .start =
              [](Workspace& workspace) {
                const auto source = workspace.loaded()->sourceAsRegression();
                source ? emit workspace.loadRequested(*source) : workspace.startStudy(CrossValidation::kKind);
              },
          .make = [](const LoadedProblem& loaded, const Settings& settings,
                     std::span<const Run> /*runs*/) -> std::unique_ptr<Study> {
            if (regressionOf(loaded.problem) == nullptr)
              throw InputError("cross-validation is for a table that was opened to fit a model");
            return CrossValidation::of(settings).clone();
          },
          .plots = [](const Study& study, const StudyContext& context) -> std::vector<Plot> {
            return validationPlots(static_cast<const CrossValidation&>(study), context);
          },
          .panes = {{"Validation plot",
                     "How well each α predicts rows that its fit has not seen. Drag the dot to choose another.",
                     "validation_zoom"},
                    {"Named path plot",
                     "How the predictors enter as α falls. The effect is that of one standard deviation.",
                     "named_path_zoom"},
                    {"Held-out plot", "Each row as the other folds predict it.", "held_out_zoom"},
                    {"Coefficient plot", "The model in use.", "coefficient_zoom"}},
          .page = newPage<ValidationPage>};
}

}  // namespace pdscope
