#pragma once

#include <QLabel>

#include "ui/session/workspace.h"

namespace pdscope {

/// Says why the current run stalls or has diverged, or else what to watch for. Hidden while it has nothing to say.
class AdvicePanel : public QLabel {
 public:
  explicit AdvicePanel(const Workspace& workspace);

 protected:
  void paintEvent(QPaintEvent* event) override;

 private:
  void refresh();

  const Workspace& workspace_;
  bool warns_ = false;
};

}  // namespace pdscope
