#include "ui/panels/method_panel.h"

#include "ui/widgets/form.h"

namespace pdscope {
namespace {

constexpr NumberField::Rules kStepSize{.least = 1e-200, .most = 1e200, .mayBeEmpty = true};

QString explanationOf(Method method) {
  switch (method) {
    case Method::Auto:
      return "Chooses and adapts the steps itself. σ is only where it starts.";
    case Method::Pda:
      return "The primal-dual algorithm: all of x moves at once.";
    case Method::Block:
      return "One block of neighbouring entries of x moves at a time.";
    case Method::Coordinate:
      break;
  }
  return "One entry of x moves at a time, each with a step of its own.";
}

void setSigma(Settings& settings, std::optional<double> value, std::optional<double> exponent = {}) {
  settings.solver.steps.sigma = value;
  settings.solver.steps.sigmaExponent = exponent;
}

}  // namespace

MethodPanel::MethodPanel(Workspace& workspace)
    : SettingsPanel(workspace),
      methods_(new QButtonGroup(this)),
      blockWidth_(new NumberField({.least = 1, .whole = true})),
      order_(choiceOf<Order>()),
      slider_(new RatioSlider),
      sigma_(new NumberField(kStepSize)),
      exponent_(new NumberField({.least = -600, .most = 600, .mayBeEmpty = true})),
      tau_(new NumberField(kStepSize)),
      suggest_(new QPushButton("Use suggested")),
      condition_(new NoteLabel("Step condition")),

      tuneBlock_(new QPushButton("Tune Block instead")) {
  describe(blockWidth_, "Block width", "How many columns of A make one block.");
  describe(order_, "Order",
           "The order of the blocks in an epoch. Shuffled gives the paper's tables, Random is what its theorem covers, "
           "and Cyclic needs no seed.");
  describe(
      slider_, "σ slider",
      "The dual step σ; each tick is a factor of ten. Raise it when x is slow to leave zero, and lower it when "
      "Ax = b holds early but x stays dense.\nDuring a run, dragging changes that run. Otherwise it solves again.");
  describe(sigma_, "σ", "The dual step, such as 1e-6. Empty for the one suggested by the data.");
  describe(exponent_, "Exponent of σ", "σ as the paper gives it: 1/(2ʲp) for p blocks, or 1/(2ʲ‖A‖) for PDA.");
  describe(tau_, "τ",
           "One primal step for all blocks. Empty for the largest safe step of each block; the smallest of those is "
           "shown in grey.");
  describe(suggest_, "Use suggested steps", "Go back to the σ that the data suggests, and the τ that follows from it.");

  describe(tuneBlock_, "Tune Block instead", "Switch to Block, whose whole curve depends on σ.");
  condition_->setToolTip(tooltipOf("The method is proved to converge when τσ‖Aᵢ‖² < 1 for every block Aᵢ of A."));

  auto* form = new Form(this, "Method");
  form->addRow(makeMethodButtons());
  form->addField(Form::kLeft, "Width", blockWidth_);
  form->addField(Form::kRight, "Order", order_);
  form->addRow(slider_);
  form->addField(Form::kLeft, "Step σ", sigma_);
  form->addField(Form::kRight, "or as j", exponent_);
  form->addField(Form::kLeft, "Step τ", tau_);
  form->addHalf(Form::kRight, suggest_);
  form->addRow(condition_);
  form->addRow(tuneBlock_);
  bindControls();
  showSettings();
}

QLayout* MethodPanel::makeMethodButtons() {
  auto* row = new QHBoxLayout;
  row->setSpacing(2);
  for (const auto& method : kNames<Method>) {
    auto* button = new QPushButton(toQString(method.label));
    button->setCheckable(true);
    button->setMinimumWidth(fontMetrics().horizontalAdvance(button->text()) + 16);
    describe(button, button->text(), explanationOf(method.value));
    methods_->addButton(button, static_cast<int>(method.value));
    row->addWidget(button);
  }
  return row;
}

void MethodPanel::bindControls() {
  // Steps given as numbers suit one way of cutting A into blocks, and would be far off for another.
  const auto setBlocks = [this](Settings& settings) {
    SolverOptions options = settings.solver;
    options.method = static_cast<Method>(methods_->checkedId());
    options.blockWidth = static_cast<Index>(blockWidth_->value().value_or(1));
    if (options == settings.solver) return;
    options.steps.sigma.reset();
    options.steps.tau.reset();
    settings.solver = options;
  };
  bind(methods_, &QButtonGroup::idClicked, setBlocks);
  bind(blockWidth_, &NumberField::edited, setBlocks);
  bind(order_, &QComboBox::activated,
       [this](Settings& settings) { settings.solver.order = static_cast<Order>(order_->currentIndex()); });
  bind(
      slider_, &QSlider::valueChanged,
      [this](Settings& settings) {
        const auto& scale = workspace().stepScale();
        if (!scale) return;
        // Three digits, so that the number shown is the number used.
        const double sigma = numberText(scale->suggestedSigma * slider_->ratio()).toDouble();
        setSigma(settings, slider_->value() == 0 ? std::nullopt : std::optional(sigma));
      },
      [this] { return slider_->gesture(); });
  bind(sigma_, &NumberField::edited, [this](Settings& settings) { setSigma(settings, sigma_->value()); });
  bind(exponent_, &NumberField::edited, [this](Settings& settings) { setSigma(settings, {}, exponent_->value()); });
  bind(tau_, &NumberField::edited, [this](Settings& settings) { settings.solver.steps.tau = tau_->value(); });
  bind(suggest_, &QPushButton::clicked, [](Settings& settings) { settings.solver.steps = {}; });
  connect(tuneBlock_, &QPushButton::clicked, this, [this] {
    workspace().adoptSettings(tunableSettings(workspace().settings()));
    methods_->checkedButton()->setFocus();
  });
}

void MethodPanel::showSettings() {
  const SolverOptions& options = workspace().settings().solver;
  methods_->button(static_cast<int>(options.method))->setChecked(true);
  blockWidth_->setValue(options.blockWidth);
  order_->setCurrentIndex(static_cast<int>(options.order));
  sigma_->setValue(options.steps.sigma);
  exponent_->setValue(options.steps.sigmaExponent);
  tau_->setValue(options.steps.tau);

  const Capabilities supported = capabilities();
  const bool takesSigma = options.method != Method::Auto || supported.autoTakesSigma;
  for (NumberField* field : {sigma_, exponent_}) Form::enable(field, takesSigma);
  Form::enable(blockWidth_, options.method == Method::Block && !supported.fixedBlocks);
  Form::enable(order_, options.method == Method::Block || options.method == Method::Coordinate);
  Form::enable(tau_, options.method != Method::Auto);

  suggest_->setEnabled(options.steps != Steps{});
  tuneBlock_->setVisible(options.method == Method::Auto && options.steps != Steps{});
  const auto& scale = workspace().stepScale();
  slider_->setEnabled(scale && takesSigma);
  if (scale && takesSigma) return showSteps(*scale);
  for (NumberField* field : {sigma_, exponent_, tau_}) field->setDefault({});
  if (workspace().lacksMatrix()) return condition_->say("The steps τ need A.");
  condition_->say(takesSigma ? "The steps follow once A is measured." : "Auto takes exact steps here, with no σ.");
}

void MethodPanel::showSteps(const StepScale& scale) {
  const SolverOptions& options = workspace().settings().solver;
  const double sigma = scale.sigma(options.steps);
  slider_->showRatio(sigma / scale.suggestedSigma);
  sigma_->setDefault(sigma);
  exponent_->setDefault(scale.exponentOfSigma(sigma));
  if (options.method == Method::Auto) {
    tau_->setDefault({});
    if (options.steps == Steps{}) return condition_->say("Auto starts from this σ, and sets τ itself.");
    return condition_->say("σ is only where Auto starts, so little changes.", NoteLabel::Tone::Warning);
  }
  tau_->setDefault(scale.tau(options.steps));
  const double condition = scale.condition(options.steps);
  const QString product = QString("τσ‖A%1‖² = %2").arg(scale.blocks == 1 ? "" : "ᵢ", numberText(condition));
  if (condition < 1) return condition_->say(product + " < 1  ✓");
  condition_->say(product + " ≥ 1: it may diverge", NoteLabel::Tone::Warning);
}

}  // namespace pdscope
