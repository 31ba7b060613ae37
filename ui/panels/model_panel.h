#pragma once

#include <QCheckBox>
#include <QComboBox>

#include "ui/panels/settings_panel.h"
#include "ui/widgets/form.h"
#include "ui/widgets/number_field.h"
#include "ui/widgets/ratio_slider.h"

namespace pdscope {

/// What is minimised, and the controls that the model supports.
class ModelPanel : public SettingsPanel {
 public:
  explicit ModelPanel(Workspace& workspace);

 private:
  void bindControls();
  void setParameter(Settings& settings, std::optional<double> value) const;
  void showSettings() final;
  void showParameter(const Regularization& parameter);

  Form* form_;
  QComboBox* kind_ = new QComboBox;
  NumberField* l2_;
  RatioSlider* slider_ = new RatioSlider;
  NumberField* parameter_;
  QCheckBox* path_ = new QCheckBox("Show the path");
  QComboBox* svd_ = new QComboBox;
  QCheckBox* nonnegative_ = new QCheckBox("Non-negative");
  QCheckBox* joint_ = new QCheckBox("Shared support");
};

}  // namespace pdscope
