#include "ui/panels/stopping_panel.h"

#include "ui/widgets/form.h"

namespace pdscope {

StoppingPanel::StoppingPanel(Workspace& workspace)
    : SettingsPanel(workspace),
      tolerance_(new NumberField({.least = 1e-16, .most = 0.5})),
      maxEpochs_(new NumberField({.least = 1, .whole = true})),
      paperStop_(new QCheckBox("Use the paper's rule")),
      earlyStop_(new QCheckBox("Stop early (noisy data)")),
      runOn_(new QCheckBox("Run on past the stop")) {
  describe(tolerance_, "Tolerance",
           "How nearly optimal x must be. It is relative, so the scale of the data is no matter.");
  describe(maxEpochs_, "Epoch limit",
           "The run ends after this many epochs. An epoch is one pass over the columns of A.");
  describe(paperStop_, "Use the paper's rule", "Stop by the paper's absolute rule at 1e-6, in place of the tolerance.");
  describe(earlyStop_, "Stop early",
           "With noise, the exact solution fits the noise too. Keep instead the epoch that explains b best for its "
           "number of non-zeros.");
  describe(runOn_, "Run on past the stop",
           QString("Go on for %1 epochs after the early stop, to see the error rise again. The answer is the same.")
               .arg(kRunOnEpochs));

  auto* form = new Form(this, "Stopping");
  form->addField(Form::kLeft, "Tolerance", tolerance_);
  form->addField(Form::kRight, "Epochs", maxEpochs_);
  for (QCheckBox* box : {paperStop_, earlyStop_, runOn_}) form->addRow(box);

  bind(tolerance_, &NumberField::edited, [this](Settings& settings) {
    settings.solver.tolerance = tolerance_->value().value_or(settings.solver.tolerance);
  });
  bind(maxEpochs_, &NumberField::edited,
       [this](Settings& settings) { settings.solver.maxEpochs = static_cast<Index>(maxEpochs_->value().value_or(1)); });
  bind(paperStop_, &QCheckBox::clicked,
       [this](Settings& settings) { settings.solver.paperStop = paperStop_->isChecked(); });
  bind(earlyStop_, &QCheckBox::clicked,
       [this](Settings& settings) { settings.solver.earlyStop = earlyStop_->isChecked(); });
  bind(runOn_, &QCheckBox::clicked,
       [this](Settings& settings) { settings.solver.runOnEpochs = runOn_->isChecked() ? kRunOnEpochs : 0; });
  showSettings();
}

void StoppingPanel::showSettings() {
  const SolverOptions& options = workspace().settings().solver;
  tolerance_->setValue(options.tolerance);
  maxEpochs_->setValue(options.maxEpochs);
  paperStop_->setChecked(options.paperStop);
  earlyStop_->setChecked(options.earlyStop);
  runOn_->setChecked(options.runOnEpochs > 0);
  Form::enable(tolerance_, !options.paperStop);
  const Capabilities supported = capabilities();
  paperStop_->setVisible(supported.paperStop);
  for (QCheckBox* box : {earlyStop_, runOn_}) box->setVisible(supported.earlyStop);
  runOn_->setEnabled(options.earlyStop);
}

}  // namespace pdscope
