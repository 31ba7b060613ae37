#pragma once

#include <QButtonGroup>
#include <QCheckBox>
#include <QComboBox>
#include <QPushButton>

#include "ui/panels/note_label.h"
#include "ui/panels/number_field.h"
#include "ui/panels/settings_panel.h"
#include "ui/panels/sigma_slider.h"

namespace pdscope {

/// The method, its blocks and its step sizes.
class MethodPanel final : public SettingsPanel {
 public:
  explicit MethodPanel(Workspace& workspace);

 private:
  QLayout* makeMethodButtons();
  void bindControls();
  void showSettings() override;
  void showSteps(const StepScale& scale);

  QButtonGroup* methods_;
  NumberField* blockWidth_;
  QComboBox* order_;
  SigmaSlider* slider_;
  NumberField* sigma_;
  NumberField* exponent_;
  NumberField* tau_;
  QPushButton* suggest_;
  NoteLabel* condition_;
  QCheckBox* nonnegative_;
  QPushButton* tuneBlock_;
};

}  // namespace pdscope
