#include "ui/panels/stopping_panel.h"

namespace pdscope {

StoppingPanel::StoppingPanel(Workspace& workspace)
    : SettingsPanel(workspace, "Stopping"), runOn_(new QCheckBox("Run on past the stop")) {
  addNumber(Form::kLeft, "max_epochs");
  addNumber(Form::kRight, "tolerance");
  addSwitch(std::nullopt, "prove");
  addSwitch(std::nullopt, "settle");
  addSwitch(std::nullopt, "paper_stop");
  addSwitch(std::nullopt, "early_stop");
  describe(runOn_, "Run on past the stop",
           QString("Go on for %1 epochs after the early stop, to see the error rise again. The answer is the same.")
               .arg(kRunOnEpochs));
  form().addRow(runOn_);
  bind(runOn_, &QCheckBox::clicked,
       [this](Settings& settings) { settings.solver.runOnEpochs = runOn_->isChecked() ? kRunOnEpochs : 0; });
  refresh();
}

void StoppingPanel::showSettings() {
  const SolverOptions& options = workspace().settings().solver;
  runOn_->setChecked(options.runOnEpochs > 0);
  runOn_->setVisible(options.earlyStop);
}

}  // namespace pdscope
