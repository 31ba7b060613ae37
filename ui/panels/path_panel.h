#pragma once

#include "ui/panels/plot_pane.h"
#include "ui/session/workspace.h"

namespace pdscope {

/// The path over λ or δ. It is worked out while it is shown, and gives way to a sweep.
class PathPanel : public PlotPane {
 public:
  explicit PathPanel(Workspace& workspace);

 private:
  void refresh();
  void follow(const ModelOptions& options, const Regularization& parameter);
  void draw();

  Workspace& workspace_;
  std::optional<ModelOptions> followed_;  ///< without the parameter itself
  Plot path_;
  double inUse_ = kNaN;
  Jobs::Id job_ = 0;
  Jobs jobs_;
};

}  // namespace pdscope
