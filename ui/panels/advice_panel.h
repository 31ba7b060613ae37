#pragma once

#include <QLabel>
#include <QPushButton>

#include "ui/session/workspace.h"

namespace pdscope {

/// Says why the current run stalls or has diverged. Hidden while it has nothing to say.
class AdvicePanel : public QWidget {
 public:
  explicit AdvicePanel(Workspace& workspace);

 protected:
  void paintEvent(QPaintEvent* event) override;

 private:
  void refresh();

  Workspace& workspace_;
  QLabel* text_ = new QLabel;
  QPushButton* showDual_ = new QPushButton("Show why in the dual view");
  bool warns_ = false;
};

}  // namespace pdscope
