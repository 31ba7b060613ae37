#pragma once

#include "ui/panels/path_panel.h"
#include "ui/panels/reconstruction_panel.h"
#include "ui/panels/sweep_panel.h"

namespace pdscope {

/// The two convergence plots, which share their x axis, over the reconstruction and the sweep or the path.
class PlotArea : public QWidget {
 public:
  explicit PlotArea(Workspace& workspace);

  /// What is on the screen, with its zooms.
  Figure figure() const;

 private:
  void refresh();

  const Workspace& workspace_;
  PlotPane* left_;
  PlotPane* right_;
  ReconstructionPanel* reconstruction_;
  SweepPanel* sweep_;
  PathPanel* path_;
};

}  // namespace pdscope
