#pragma once

#include "ui/panels/reconstruction_panel.h"
#include "ui/panels/study_tabs.h"

namespace pdscope {

/// The two convergence plots, which share their x axis, over the reconstruction; and the studies beside them.
class PlotArea : public QWidget {
 public:
  explicit PlotArea(Workspace& workspace);

  /// What is on the screen, with its zooms.
  Figure figure() const;
  /// In reading order; nothing for a plot that is left out.
  std::optional<int> placeInFigure(const PlotPane* pane) const;

 protected:
  void resizeEvent(QResizeEvent* event) override;

 private:
  void shareRoom();
  std::vector<std::vector<const PlotPane*>> panesInFigure() const;
  void refresh();

  const Workspace& workspace_;
  PlotPane* left_;
  PlotPane* right_;
  ReconstructionPanel* reconstruction_;
  StudyTabs* studies_;
  QWidget* rightColumn_ = nullptr;
  bool answerLeads_ = false;
  QSplitter* rows_ = nullptr;
  QList<int> otherSizes_{2800, 7200};  ///< of the rows, for the kind of answer that is not shown
};

}  // namespace pdscope
