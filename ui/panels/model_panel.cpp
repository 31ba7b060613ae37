#include "ui/panels/model_panel.h"

#include <QListView>
#include <QStandardItemModel>

#include "core/losses/loss.h"

namespace pdscope {

ModelPanel::ModelPanel(Workspace& workspace) : SettingsPanel(workspace, "Model") {
  const auto adapt = [this](Settings& settings) { adaptToObjective(settings); };
  fit_ = addChoice({}, "model", adapt);
  // The other models are problems of their own, and not data fits.
  fit_->setMaxCount(static_cast<int>(losses().size()));
  prior_ = addChoice({}, "prior", adapt);
  addSlider();
  lambda_ = addNumber(Form::kLeft, "lambda");
  addChoice(Form::kRight, "svd")->insertItem(0, "Default", QString(""));
  delta_ = addNumber(Form::kLeft, "delta");
  for (const Loss& loss : losses()) {
    if (loss.own) addNumber(Form::kLeft, loss.own->key)->setDefault(0);
  }
  addNumber(Form::kLeft, "l2");
  addSwitch(Form::kRight, "nonnegative");
  addSwitch(std::nullopt, "joint");
  addPathSwitch();
  describe(fitModel_, "Fit a model",
           "Take the rows of A as cases and b as their response: find the few columns that predict it, and how well.");
  form().addRow(fitModel_);
  connect(fitModel_, &QPushButton::clicked, this, [&workspace] {
    if (const auto source = workspace.loaded()->sourceAsRegression()) emit workspace.loadRequested(*source);
  });
  hide();
}

// Numbers that suited one objective would be far off for another.
void ModelPanel::adaptToObjective(Settings& settings) const {
  if (settings.model.prior == kAutoPrior) settings.model.prior.reset();
  const Capabilities before = capabilities();
  const Capabilities after = workspace().loaded()->capabilities(settings);
  if (after.formula == before.formula && after.prior == before.prior) {
    settings = workspace().settings();
    return;
  }
  settings.model.lambda.reset();
  settings.model.delta.reset();
  settings.solver.steps = {};
  if (settings.solver.tolerance == before.tolerance) settings.solver.tolerance = after.tolerance;
}

void ModelPanel::addSlider() {
  describe(slider_, "Parameter slider",
           "Each tick is a factor of ten. Dragging solves again, from the last answer where the model allows.");
  form().addRow(slider_);
  const auto change = [this](Settings& settings) {
    const std::optional<Regularization> parameter = capabilities().parameter;
    if (!parameter) return;
    // Three digits, so that the number shown is the number used.
    const double value = numberText(parameter->suggested * slider_->ratio()).toDouble();
    settings.model.*parameter->member = slider_->value() != 0 ? std::optional(value) : std::nullopt;
  };
  bind(slider_, &QSlider::valueChanged, change, [this] { return -slider_->gesture(); });  // apart from the σ slider's
}

void ModelPanel::addPathSwitch() {
  describe(path_, "Show the path", "Plot the entries of the optimum over the slider's whole range.");
  form().addRow(path_);
  connect(&workspace(), &Workspace::viewsChanged, this, [this] { path_->setChecked(workspace().views().path); });
  connect(path_, &QCheckBox::clicked, this, [this](bool shown) {
    Views views = workspace().views();
    views.path = shown;
    workspace().setViews(views);
  });
}

void ModelPanel::showSettings() {
  const Capabilities can = capabilities();
  setVisible(workspace().loaded() != nullptr && can.kind != ModelKind::Regression);
  fitModel_->setVisible(workspace().loaded() != nullptr && workspace().loaded()->sourceAsRegression());
  form().setHeading(isDenoised(can, workspace().settings().solver) ? "Restore by repeated denoising"
                                                                   : "Minimise " + toQString(can.formula));
  fit_->setCurrentIndex(static_cast<int>(fitOf(can.kind)));
  // Only a signal's prior is chosen from its data.
  qobject_cast<QListView*>(prior_->view())->setRowHidden(0, !can.settles);
  qobject_cast<QStandardItemModel*>(prior_->model())->item(0)->setEnabled(can.settles);
  prior_->setCurrentIndex(prior_->findData(toQString(can.prior)));
  path_->setVisible(can.sparseInX && can.parameter);
  slider_->setVisible(can.parameter.has_value());
  if (!can.parameter) return;
  const double suggested = can.parameter->suggested;
  lambda_->setDefault(suggested);
  delta_->setDefault(std::isnan(can.threshold) ? suggested : can.threshold);
  slider_->setScale(toQString(can.parameter->symbol), can.parameter->least / suggested,
                    can.parameter->most / suggested);
  slider_->showRatio(can.parameter->in(workspace().settings().model) / suggested);
}

}  // namespace pdscope
