#pragma once

#include "ui/plots/plot_view.h"
#include "ui/workspace/run_plots.h"
#include "ui/workspace/workspace.h"

namespace pdscope {

/// The two convergence plots, which share their x axis, over the reconstruction.
class PlotArea : public QWidget {
 public:
  explicit PlotArea(const Workspace& workspace);

  const PlotChoices& choices() const { return choices_; }
  void setChoices(const PlotChoices& choices);
  /// Undoes every zoom.
  void fit();
  /// What is on the screen, with its zooms.
  RunPlots shown() const;

 private:
  void refresh();

  const Workspace& workspace_;
  PlotChoices choices_;
  PlotView* left_;
  PlotView* right_;
  PlotView* reconstruction_;
};

}  // namespace pdscope
