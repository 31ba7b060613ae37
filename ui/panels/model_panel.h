#pragma once

#include <QPushButton>

#include "ui/panels/settings_panel.h"
#include "ui/widgets/ratio_slider.h"

namespace pdscope {

/// What is minimised, and the controls that the model supports.
class ModelPanel : public SettingsPanel {
 public:
  explicit ModelPanel(Workspace& workspace);

 private:
  void adaptToObjective(Settings& settings) const;
  void addSlider();
  void addPathSwitch();
  void showSettings() final;

  QComboBox* fit_;
  QComboBox* prior_;
  RatioSlider* slider_ = new RatioSlider;
  NumberField* lambda_;
  QPushButton* fitModel_ = new QPushButton("Fit a validated model to this data");
  NumberField* delta_;
  QCheckBox* path_ = new QCheckBox("Show the path");
};

}  // namespace pdscope
