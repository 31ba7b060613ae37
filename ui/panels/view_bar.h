#pragma once

#include <QWidget>

#include "ui/session/workspace.h"

namespace pdscope {

/// The row over the convergence plots, which chooses what they show and against what.
class ViewBar : public QWidget {
 public:
  enum class Side { Left, Right };

  ViewBar(Workspace& workspace, Side side);

 private:
  QLayout* makeCurveChoice(const QString& side, Curve Views::*curve, const char* zoom);
  QWidget* makeAxisChoice();
  QWidget* makeLogarithmSwitch();
  template <class Show>
  void follow(Show show);

  Workspace& workspace_;
};

}  // namespace pdscope
