#include "ui/panels/model_panel.h"

namespace pdscope {

ModelPanel::ModelPanel(Workspace& workspace)
    : SettingsPanel(workspace),
      form_(new Form(this, "Model")),
      l2_(new NumberField({.most = 1e100, .mayBeEmpty = true})),
      parameter_(new NumberField({.most = 1e100, .mayBeEmpty = true})) {
  for (const auto& kind : kNames<ModelKind>) {
    if (isInverse(kind.value)) kind_->addItem(toQString(kind.label));
  }
  svd_->addItems({"Default", "Exact", "Randomized"});
  describe(kind_, "Model choice",
           "Basis pursuit fits b exactly. For noisy data, the lasso prices the misfit, and basis pursuit denoising "
           "bounds it.");
  describe(l2_, "μ",
           "Adds ½μ‖x‖², which makes the optimum unique and keeps correlated columns together. Empty for none.");
  describe(slider_, "Parameter slider",
           "Each tick is a factor of ten. Dragging solves again, from the last answer where the model allows.");
  describe(path_, "Show the path", "Plot the entries of the optimum over the slider's whole range.");
  describe(
      svd_, "SVD",
      "The randomized SVD finds only the values that matter. The default is randomized for Auto, and exact for the "
      "paper's methods.");
  describe(nonnegative_, "Non-negative", "Allow only x ≥ 0.");
  describe(joint_, "Shared support",
           "Let all right-hand sides use the same few columns. Otherwise each is solved apart.");

  form_->addHalf(Form::kLeft, kind_);
  form_->addField(Form::kRight, "Ridge μ", l2_);
  form_->addRow(slider_);
  form_->addField(Form::kLeft, "Value", parameter_);
  // No model has both, so they share a place.
  form_->addHalf(Form::kRight, path_);
  form_->addField(Form::kRight, "SVD", svd_);
  form_->addHalf(Form::kLeft, nonnegative_);
  form_->addHalf(Form::kRight, joint_);
  bindControls();
  hide();
}

void ModelPanel::setParameter(Settings& settings, std::optional<double> value) const {
  if (const std::optional<Regularization> parameter = capabilities().parameter)
    settings.model.*parameter->member = value;
}

void ModelPanel::bindControls() {
  bind(kind_, &QComboBox::activated, [this](Settings& settings) {
    const auto chosen = static_cast<ModelKind>(kind_->currentIndex());
    if (chosen == capabilities().kind) return;
    settings.model.kind = chosen;
    settings.solver.steps = {};
  });
  bind(l2_, &NumberField::edited, [this](Settings& settings) { settings.model.l2 = l2_->value().value_or(0); });
  bind(parameter_, &NumberField::edited, [this](Settings& settings) { setParameter(settings, parameter_->value()); });
  bind(
      slider_, &QSlider::valueChanged,
      [this](Settings& settings) {
        const std::optional<Regularization> parameter = capabilities().parameter;
        // Three digits, so that the number shown is the number used.
        setParameter(settings, parameter && slider_->value() != 0
                                   ? std::optional(numberText(parameter->usual * slider_->ratio()).toDouble())
                                   : std::nullopt);
      },
      [this] { return -slider_->gesture(); });  // apart from the σ slider's
  bind(svd_, &QComboBox::activated, [this](Settings& settings) {
    const int index = svd_->currentIndex();
    settings.model.svd = index == 0 ? std::nullopt : std::optional(static_cast<SvdKind>(index - 1));
  });
  bind(nonnegative_, &QCheckBox::clicked,
       [this](Settings& settings) { settings.model.nonnegative = nonnegative_->isChecked(); });
  bind(joint_, &QCheckBox::clicked, [this](Settings& settings) { settings.model.joint = joint_->isChecked(); });
  connect(path_, &QCheckBox::clicked, this, [this](bool shown) {
    if (shown && workspace().sweep() != nullptr) workspace().closeStudy();
    Views views = workspace().views();
    views.path = shown;
    workspace().setViews(views);
  });
}

void ModelPanel::showSettings() {
  const LoadedProblem* loaded = workspace().loaded();
  setVisible(loaded != nullptr && !loaded->problem.arrays.sampling);
  if (isHidden()) return;
  const Capabilities offered = capabilities();
  const ModelOptions& options = workspace().settings().model;
  form_->setHeading("Minimise " + toQString(offered.formula));
  kind_->setVisible(offered.switchable);
  Form::show(l2_, offered.l2);
  slider_->setVisible(offered.parameter.has_value());
  Form::show(parameter_, offered.parameter.has_value());
  path_->setVisible(offered.switchable && offered.parameter);
  Form::show(svd_, offered.svd);
  nonnegative_->setVisible(offered.nonnegative);
  joint_->setVisible(offered.joint);

  if (offered.switchable) kind_->setCurrentIndex(static_cast<int>(offered.kind));
  l2_->setValue(options.l2 > 0 ? std::optional(options.l2) : std::nullopt);
  l2_->setDefault(0);
  if (offered.parameter) showParameter(*offered.parameter);
  path_->setChecked(workspace().views().path);
  svd_->setCurrentIndex(options.svd ? 1 + static_cast<int>(*options.svd) : 0);
  nonnegative_->setChecked(options.nonnegative);
  joint_->setChecked(options.joint);
}

void ModelPanel::showParameter(const Regularization& parameter) {
  const ModelOptions& options = workspace().settings().model;
  const QString symbol = toQString(parameter.symbol);
  describe(parameter_, symbol, toQString(parameter.explanation) + " Empty for the one in grey.");
  QLabel* caption = Form::captionOf(parameter_);
  caption->setText((parameter.member == &ModelOptions::delta ? "Misfit " : "Weight ") + symbol);
  caption->setToolTip(parameter_->toolTip());
  parameter_->setValue(options.*parameter.member);
  parameter_->setDefault(parameter.usual);
  slider_->setScale(symbol, parameter.least / parameter.usual, parameter.most / parameter.usual);
  slider_->showRatio(parameter.in(options) / parameter.usual);
}

}  // namespace pdscope
