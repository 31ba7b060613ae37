#pragma once

#include <QWidget>

#include "ui/session/workspace.h"

namespace pdscope {

/// The row over the convergence plots, which chooses what they show and against what.
class ViewBar : public QWidget {
 public:
  explicit ViewBar(Workspace& workspace);

 private:
  QLayout* makeCurveChoice(const QString& side, Curve Views::*curve, Zoom Views::*zoom);
  QLayout* makeAxisChoice();
  template <class Show>
  void follow(Show show);

  Workspace& workspace_;
};

}  // namespace pdscope
