#pragma once

#include <QTabWidget>

#include "ui/panels/study_page.h"

namespace pdscope {

/// A tab for each study that there is. It is hidden while there is none.
class StudyTabs : public QTabWidget {
 public:
  explicit StudyTabs(Workspace& workspace);

  /// Of the tab in front.
  std::vector<const PlotPane*> panes() const;

 private:
  void refresh();

  Workspace& workspace_;
  std::vector<StudyPage*> pages_;
};

}  // namespace pdscope
