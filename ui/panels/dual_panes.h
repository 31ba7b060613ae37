#pragma once

#include "ui/panels/plot_pane.h"

namespace pdscope {

/// The dual view and the support of the run that the reconstruction shows. They cost a pass over A, so a job makes
/// them. Both are hidden unless the views ask for them and the model has them.
class DualPanes : public QObject {
 public:
  DualPanes(Workspace& workspace, QWidget& parent);

  PlotPane* dual() const { return dual_; }
  PlotPane* support() const { return support_; }
  bool applies() const;

 private:
  void refresh();

  Workspace& workspace_;
  PlotPane* dual_;
  PlotPane* support_;
  std::tuple<std::shared_ptr<const Snapshot>, std::shared_ptr<const Snapshot>, QColor>
      requested_;  ///< the shown and the newest
  Jobs jobs_;
};

}  // namespace pdscope
