#include "ui/panels/study_tabs.h"

#include <QTabBar>
#include <QToolButton>

#include "ui/widgets/form.h"
#include "ui/widgets/theme.h"

namespace pdscope {

StudyTabs::StudyTabs(Workspace& workspace) : workspace_(workspace), pages_(makeStudyPages(workspace)) {
  setDocumentMode(true);
  describe(tabBar(), "Study tabs", "The studies that are open.");
  for (StudyPage* page : pages_) addTab(page, toQString(labelOf(page->kind())));
  auto* close = new QToolButton;
  close->setIcon(themedIcon("close"));
  close->setAutoRaise(true);
  describe(close, "Close the study", "Stop the study in front, and forget it.");
  setCornerWidget(close);
  connect(close, &QToolButton::clicked, this, [this] { workspace_.closeStudy(workspace_.views().study); });
  connect(this, &QTabWidget::currentChanged, this, [this](int index) {
    Views views = workspace_.views();
    views.study = static_cast<StudyKind>(index);
    workspace_.setViews(views);
  });
  connect(&workspace, &Workspace::studyChanged, this, &StudyTabs::refresh);
  connect(&workspace, &Workspace::viewsChanged, this, &StudyTabs::refresh);
  refresh();
}

std::vector<const PlotPane*> StudyTabs::panes() const {
  const std::shared_ptr<const Study> study = workspace_.shownStudy();
  if (!study || study->solvesDone() == 0) return {};
  const std::vector<PlotPane*>& own = pages_[static_cast<std::size_t>(study->kind())]->panes();
  return {own.begin(), own.end()};
}

void StudyTabs::refresh() {
  const QSignalBlocker quiet(this);
  for (int index = 0; index < count(); ++index) {
    const bool isOpen = workspace_.studies().results(pages_[index]->kind()) != nullptr;
    if (isTabVisible(index) != isOpen) setTabVisible(index, isOpen);
  }
  if (workspace_.shownStudy()) setCurrentIndex(static_cast<int>(workspace_.views().study));
  setVisible(!workspace_.studies().all().empty());
}

}  // namespace pdscope
