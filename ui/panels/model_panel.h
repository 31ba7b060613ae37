#pragma once

#include <QComboBox>

#include "ui/panels/number_field.h"
#include "ui/panels/settings_panel.h"

namespace pdscope {

/// What robust PCA leaves to the user: λ and the kind of SVD. Hidden for any other model.
class ModelPanel : public SettingsPanel {
 public:
  explicit ModelPanel(Workspace& workspace);

 private:
  void showSettings() final;

  NumberField* lambda_;
  QComboBox* svd_;
};

}  // namespace pdscope
