#pragma once

#include <QPushButton>

#include "ui/panels/settings_panel.h"

namespace pdscope {

/// The penalty and the folds of a regression.
class RegressionPanel : public SettingsPanel {
 public:
  explicit RegressionPanel(Workspace& workspace);

 private:
  void showSettings() override;

  NumberField* folds_;
  QComboBox* foldKind_;
  QCheckBox* dealsGroups_;
  QPushButton* deal_ = new QPushButton("New folds");
};

}  // namespace pdscope
