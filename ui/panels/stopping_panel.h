#pragma once

#include "ui/panels/settings_panel.h"

namespace pdscope {

/// When a run ends.
class StoppingPanel final : public SettingsPanel {
 public:
  explicit StoppingPanel(Workspace& workspace);

 private:
  void showSettings() override;

  QCheckBox* runOn_;
};

}  // namespace pdscope
