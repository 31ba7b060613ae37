#pragma once

#include <QPushButton>

#include "ui/panels/plot_pane.h"
#include "ui/widgets/number_field.h"

namespace pdscope {

/// The sweep of σ, whose points can be adopted. It is hidden while there is none.
class SweepPanel : public QWidget {
 public:
  explicit SweepPanel(Workspace& workspace);

  const PlotPane* pane() const { return plot_; }

 private:
  void adopt(std::optional<double> exponent);
  void refresh();

  Workspace& workspace_;
  PlotPane* plot_;
  NumberField* first_;
  NumberField* last_;
  QPushButton* best_;
};

}  // namespace pdscope
