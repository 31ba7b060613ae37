#pragma once

#include <QCheckBox>

#include "ui/panels/settings_panel.h"
#include "ui/widgets/number_field.h"

namespace pdscope {

/// When a run ends.
class StoppingPanel final : public SettingsPanel {
 public:
  explicit StoppingPanel(Workspace& workspace);

 private:
  void showSettings() override;

  NumberField* tolerance_;
  NumberField* maxEpochs_;
  QCheckBox* paperStop_;
  QCheckBox* earlyStop_;
  QCheckBox* runOn_;
};

}  // namespace pdscope
