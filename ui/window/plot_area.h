#pragma once

#include "ui/panels/reconstruction_panel.h"
#include "ui/panels/study_tabs.h"

namespace pdscope {

/// The two convergence plots, which share their x axis, over the reconstruction; and the studies beside them.
class PlotArea : public QWidget {
  Q_OBJECT

 public:
  explicit PlotArea(Workspace& workspace);

  /// The plots with their zooms. That includes those for which the window has no room now.
  Figure figure() const;
  /// Only those that can be seen.
  Figure figureOnScreen() const;
  /// In reading order; nothing for a plot that is left out.
  std::optional<int> placeInFigure(const PlotPane* pane) const;

 signals:
  /// A study has taken the room of the runs, or has given it back.
  void runsHidden(bool hidden);

 protected:
  void resizeEvent(QResizeEvent* event) override;

 private:
  void shareRoom();
  bool studyStandsAlone();
  std::vector<std::vector<const PlotPane*>> panesInFigure() const;
  void refresh();

  const Workspace& workspace_;
  PlotPane* left_;
  PlotPane* right_;
  ReconstructionPanel* reconstruction_;
  StudyTabs* studies_;
  QWidget* rightColumn_ = nullptr;
  bool answerLeads_ = false;
  std::string_view frontStudy_;
  bool wasRunning_ = false;
  bool hasRunSince_ = false;  ///< a run has started since that study came to the front
  bool hidesRuns_ = false;
  QSplitter* rows_ = nullptr;
  QList<int> otherSizes_{3200, 6800};  ///< of the rows, for the kind of answer that is not shown
};

}  // namespace pdscope
