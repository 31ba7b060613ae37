#pragma once

#include "ui/panels/plot_pane.h"
#include "ui/session/workspace.h"

namespace pdscope {

/// The path over λ or δ. It is computed while it is shown. A sweep takes its place.
class PathPanel : public PlotPane {
 public:
  explicit PathPanel(Workspace& workspace);

 private:
  void showResults();
  void refresh();

  Workspace& workspace_;
  std::optional<ModelOptions> followed_;  ///< without the parameter itself
  Plot path_;                             ///< without the mark at the value in use
};

}  // namespace pdscope
