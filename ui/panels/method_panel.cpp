#include "ui/panels/method_panel.h"

#include <QMessageBox>
#include <QToolButton>

#include "core/algorithms/methods/method.h"
#include "core/studies/race.h"
#include "ui/dialogs/method_sheet.h"
#include "ui/session/study_entry.h"
#include "ui/widgets/actions.h"
#include "ui/widgets/field_names.h"
#include "ui/widgets/form.h"
#include "ui/widgets/theme.h"

namespace pdscope {
namespace {

// Steps given as numbers suit one way of cutting A into blocks, and would be far off for another.
void resetSteps(Settings& settings) {
  settings.solver.steps.sigma.reset();
  settings.solver.steps.tau.reset();
}

}  // namespace

MethodPanel::MethodPanel(Workspace& workspace)
    : SettingsPanel(workspace, "Method"),
      methods_(new QButtonGroup(this)),
      slider_(new RatioSlider),
      suggest_(new QPushButton("Use suggested")),
      condition_(new NoteLabel("Step condition")),
      tuneBlock_(new QPushButton("Tune Block instead")) {
  describe(slider_, "σ slider",
           "The dual step σ; each tick is a factor of ten. Raise it when x is slow to leave zero, and lower it when "
           "Ax = b holds early but x stays dense.\nDuring a run, dragging changes that run. Otherwise it solves again. "
           "Ctrl+Up and Ctrl+Down do the same.");
  describe(suggest_, "Use suggested steps", "Go back to the σ that the data suggests, and the τ that follows from it.");

  describe(tuneBlock_, "Tune Block instead", "Switch to Block, whose whole curve depends on σ.");
  condition_->setToolTip(tooltipOf("The method is proved to converge when τσ‖Aᵢ‖² < 1 for every block Aᵢ of A."));

  buttons_->setLayout(makeMethodButtons());
  buttonsPlace_->addWidget(buttons_);
  form().addRow(buttonsPlace_);
  addChoice(Form::kLeft, "order");
  addNumber(Form::kRight, "block_width", resetSteps);
  addNumber(Form::kRight, "subsets");
  addNumber(Form::kLeft, "blocks_per_step", resetSteps);
  addSwitch(Form::kLeft, "accelerate");
  addSwitch(Form::kRight, "never_restarts");
  sliderPlace_->addWidget(slider_);
  form().addRow(sliderPlace_);
  sigma_ =
      addNumber(Form::kLeft, "steps/sigma", [](Settings& settings) { settings.solver.steps.sigmaExponent.reset(); });
  exponent_ =
      addNumber(Form::kRight, "steps/sigma_exponent", [](Settings& settings) { settings.solver.steps.sigma.reset(); });
  tau_ = addNumber(Form::kLeft, "steps/tau");
  form().addHalf(Form::kRight, suggest_);
  const auto holdSigma = [this](Settings& settings) {
    const std::optional<double> reached = adaptedSigma();
    if (!reached) return;
    Steps& steps = settings.solver.steps;
    steps = {.sigma = numberText(*reached).toDouble(), .factor = steps.factor};
  };
  bind(slider_, &QSlider::sliderPressed, holdSigma, [this] { return slider_->gesture(); });
  auto* last = new QHBoxLayout;
  last->addWidget(condition_, 1);
  QCheckBox* adapt = addSwitch(std::nullopt, "steps/adapt", holdSigma);
  form().removeWidget(adapt);
  last->addWidget(adapt, 0, Qt::AlignTop);
  form().addRow(last);
  form().addRow(tuneBlock_);
  bindControls();
  refresh();
}

void MethodPanel::addCommands(QMenu& menu) {
  const auto nudge = [this](QSlider::SliderAction step) {
    if (slider_->isEnabled() && !slider_->isHidden()) slider_->nudge(step);
  };
  menu.addSeparator();
  addCommand(menu, {"Lar&ger σ", "Raise the dual step by a quarter", Qt::CTRL | Qt::Key_Up},
             [nudge] { nudge(QSlider::SliderSingleStepAdd); });
  addCommand(menu, {"S&maller σ", "Lower the dual step by a fifth", Qt::CTRL | Qt::Key_Down},
             [nudge] { nudge(QSlider::SliderSingleStepSub); });
  addCommand(menu, {"T&ype σ", "Go to the field for σ", Qt::CTRL | Qt::Key_T}, [this] {
    sigma_->setFocus(Qt::ShortcutFocusReason);
    sigma_->selectAll();
  });
  QAction* explain = addCommand(
      menu, {"&How it works", "The method's update in formulas, with this run's steps", Qt::SHIFT | Qt::Key_F1},
      [this] {
        auto* sheet = window()->findChild<MethodSheet*>();
        (sheet != nullptr ? sheet : new MethodSheet(workspace(), window()))->show();
      });
  auto* link = new QToolButton;
  link->setDefaultAction(explain);
  link->setAutoRaise(true);
  link->setToolButtonStyle(Qt::ToolButtonTextBesideIcon);
  explain->setIcon(themedIcon("help"));
  link->setMaximumHeight(fontMetrics().height() + 4);
  link->setObjectName(explain->objectName());
  link->setAccessibleName(explain->objectName());
  form().addWidget(link, 0, Form::kRight, 1, -1, Qt::AlignRight);
}

QLayout* MethodPanel::makeMethodButtons() {
  auto* row = new QHBoxLayout;
  row->setContentsMargins({});
  row->setSpacing(2);
  for (const auto& method : namesOf<Method>()) {
    if (methodEntry(method.value).isRival()) continue;
    auto* button = new QPushButton(toQString(method.label));
    button->setCheckable(true);
    button->setMinimumWidth(fontMetrics().horizontalAdvance(button->text()) + 10);
    describe(button, button->text(), toQString(methodEntry(method.value).summary));
    methods_->addButton(button, static_cast<int>(method.value));
    row->addWidget(button);
  }
  rivals_->setText("…");
  rivals_->setCheckable(true);
  rivals_->setMenu(makeRivalsMenu());
  rivals_->setPopupMode(QToolButton::InstantPopup);
  rivals_->setSizePolicy(QSizePolicy::Fixed, QSizePolicy::Preferred);
  describe(rivals_, "Rivals", "Methods from the literature to compare with, such as FISTA and ADMM.");
  row->addWidget(rivals_);
  return row;
}

QMenu* MethodPanel::makeRivalsMenu() {
  auto* menu = new QMenu(this);
  menu->setToolTipsVisible(true);
  for (const auto& [method, name, label] : namesOf<Method>()) {
    if (!methodEntry(method).isRival()) continue;
    QAction* action = addCommand(*menu, {toQString(label), {}}, [this, rival = method] { choose(rival); });
    action->setCheckable(true);
    connect(menu, &QMenu::aboutToShow, action, [this, action, rival = method] {
      Settings settings = workspace().settings();
      action->setChecked(std::exchange(settings.solver.method, rival) == rival);
      settings.solver.algorithm.reset();
      const LoadedProblem* loaded = workspace().loaded();
      const QString objection = loaded != nullptr ? toQString(objectionTo(loaded->problem, settings)) : QString();
      action->setEnabled(objection.isEmpty());
      action->setToolTip(tooltipOf(objection.isEmpty() ? toQString(methodEntry(rival).summary)
                                                       : withFieldNames(asSentence(objection))));
    });
  }
  return menu;
}

void MethodPanel::choose(Method method) {
  edit(
      [method](Settings& settings) {
        const Method before = std::exchange(settings.solver.method, method);
        if (before == method) return;
        resetSteps(settings);
        if (methodEntry(before).isRival() || methodEntry(method).isRival()) settings.solver.steps = {};
      },
      [this](const Settings& settings) { workspace().chooseMethod(settings); });
}

void MethodPanel::confirmSlow(const Settings& wanted, const QString& estimate) {
  auto* question = new QMessageBox(QMessageBox::Question, "A slow method", estimate + " Run it anyway?",
                                   QMessageBox::Yes | QMessageBox::No, window());
  question->setAttribute(Qt::WA_DeleteOnClose);
  question->setDefaultButton(QMessageBox::No);
  connect(question->button(QMessageBox::Yes), &QAbstractButton::clicked, this,
          [this, wanted] { workspace().setSettings(wanted); });
  question->open();
}

QWidget* MethodPanel::makeStrip() {
  strip_ = new QWidget;
  strip_->setObjectName("Lecture controls");
  auto* row = new QHBoxLayout(strip_);
  row->setContentsMargins(12, 2, 12, 2);
  row->setSpacing(24);
  reading_->setObjectName("σ in use");
  row->addWidget(reading_);
  strip_->hide();
  return strip_;
}

void MethodPanel::present(bool on, const QFont& large) {
  auto* row = static_cast<QHBoxLayout*>(strip_->layout());
  strip_->setFont(large);
  reading_->setMinimumWidth(QFontMetrics(large).horizontalAdvance("σ = 8.88×10⁻⁸⁸"));
  if (on) {
    row->insertWidget(0, buttons_);
    row->insertWidget(1, slider_, 1);
  } else {
    buttonsPlace_->addWidget(buttons_);
    sliderPlace_->addWidget(slider_);
  }
  strip_->setVisible(on);
  buttons_->show();
  showSettings();
}

std::optional<double> MethodPanel::adaptedSigma() const {
  const Run* run = workspace().runs().current();
  const Settings& settings = workspace().settings();
  const bool adapts = settings.solver.steps.adapt && methodEntry(settings.solver.method).isPapers() && run != nullptr &&
                      run->settings == settings;
  return adapts && !std::isnan(run->state.report.sigma) ? std::optional(run->state.report.sigma) : std::nullopt;
}

void MethodPanel::bindControls() {
  connect(methods_, &QButtonGroup::idClicked, this, [this](int id) { choose(static_cast<Method>(id)); });
  connect(&workspace(), &Workspace::slowMethodChosen, this, &MethodPanel::confirmSlow);
  connect(&workspace().runs(), &RunList::changed, this, [this] {
    if (adaptedSigma()) showSettings();
  });
  bind(
      slider_, &QSlider::valueChanged,
      [this](Settings& settings) {
        const auto& scale = workspace().stepScale();
        if (scale) settings.solver.steps = stepsAtPosition(settings.solver.steps, *scale, slider_->value());
      },
      [this] { return slider_->gesture(); });
  bind(suggest_, &QPushButton::clicked, [](Settings& settings) { settings.solver.steps = {}; });
  connect(tuneBlock_, &QPushButton::clicked, this, [this] {
    workspace().adoptSettings(tunableSettings(workspace().settings()));
    methods_->checkedButton()->setFocus();
  });
}

void MethodPanel::showSettings() {
  const SolverOptions& options = workspace().settings().solver;
  const MethodEntry& method = methodEntry(options.method);
  methods_->setExclusive(false);
  for (QAbstractButton* button : methods_->buttons())
    button->setChecked(methods_->id(button) == static_cast<int>(options.method));
  methods_->setExclusive(true);
  rivals_->setChecked(method.isRival());
  form().setHeading(method.isRival() ? "Method: " + toQString(method.label) : "Method");
  const bool takesSigma = options.method != Method::Auto || capabilities().autoTakesSigma;
  suggest_->setVisible(takesSigma && options.steps != Steps{});
  tuneBlock_->setVisible(options.method == Method::Auto && options.steps != Steps{});
  const auto& scale = workspace().stepScale();
  slider_->setVisible(takesSigma);
  slider_->setEnabled(scale.has_value());
  reading_->setText(takesSigma ? "" : "Auto needs no σ here");
  if (scale && takesSigma) return showSteps(*scale);
  for (NumberField* field : {sigma_, exponent_, tau_}) field->setDefault({});
  if (workspace().lacksMatrix()) return condition_->say("τ cannot be shown, since A is not in this file.");
  condition_->say(takesSigma ? "The steps are shown once the norm of A is known." : "Auto needs no σ here.");
}

void MethodPanel::showSteps(const StepScale& scale) {
  const SolverOptions& options = workspace().settings().solver;
  Steps steps = options.steps;
  if (const std::optional<double> reached = adaptedSigma()) steps = {.sigma = reached, .factor = steps.factor};
  const double sigma = scale.sigma(steps);
  slider_->showRatio(sigma / scale.suggestedSigma);
  reading_->setText("σ = " + typesetNumber(sigma));
  sigma_->setDefault(sigma);
  if (options.steps.sigma && !sigma_->hasFocus())
    sigma_->setValue(adaptedSigma() ? numberText(sigma).toDouble() : sigma);
  exponent_->setDefault(scale.exponentOfSigma(sigma));
  if (options.method == Method::Auto) {
    tau_->setDefault({});
    if (options.steps == Steps{}) return condition_->say("Auto starts from this σ, and sets τ itself.");
    return condition_->say("Auto only starts from this σ, so the slider changes little.", NoteLabel::Tone::Warning);
  }
  if (!scale.hasTau) return condition_->say("σ is " + toQString(methodEntry(options.method).step) + '.');
  tau_->setDefault(scale.tau(steps));
  const double condition = scale.condition(steps);
  const QString product = QString(scale.largestLipschitz > 0 ? "τ(σ‖A%1‖² + L%1) = %2" : "τσ‖A%1‖² = %2")
                              .arg(scale.blocks == 1 ? "" : "ᵢ", numberText(condition));
  if (condition < 1) return condition_->say(product + " < 1  ✓");
  condition_->say(product + " ≥ 1: it may diverge", NoteLabel::Tone::Warning);
}

}  // namespace pdscope
