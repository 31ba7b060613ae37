#pragma once

#include <QDialog>
#include <QLabel>

#include "ui/session/workspace.h"

namespace pdscope {

/// "How it works": the selected method's update in formulas, with this run's numbers. It follows the settings.
class MethodSheet : public QDialog {
  Q_OBJECT

 public:
  MethodSheet(const Workspace& workspace, QWidget* parent);

 private:
  void refresh();

  const Workspace& workspace_;
  QLabel* text_ = new QLabel;
};

}  // namespace pdscope
