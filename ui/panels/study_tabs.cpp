#include "ui/panels/study_tabs.h"

#include <QTabBar>
#include <QToolButton>

#include "ui/widgets/form.h"
#include "ui/widgets/theme.h"

namespace pdscope {

StudyTabs::StudyTabs(Workspace& workspace) : workspace_(workspace) {
  setDocumentMode(true);
  describe(tabBar(), "Study tabs", "The studies that are open.");
  for (const StudyEntry& entry : studyEntries())
    addTab(pages_.emplace_back(entry.page(workspace)), toQString(entry.kind.label));
  auto* close = new QToolButton;
  close->setIcon(themedIcon("close"));
  close->setAutoRaise(true);
  describe(close, "Close the study", "Stop the study in front, and forget it.");
  setCornerWidget(close);
  connect(close, &QToolButton::clicked, this, [this] { workspace_.closeStudy(pages_[currentIndex()]->kind()); });
  connect(this, &QTabWidget::currentChanged, this, [this](int index) {
    Views views = workspace_.views();
    views.study = pages_[index]->kind().name;
    workspace_.setViews(views);
  });
  connect(&workspace, &Workspace::studyChanged, this, &StudyTabs::refresh);
  connect(&workspace, &Workspace::viewsChanged, this, &StudyTabs::refresh);
  refresh();
}

std::vector<const PlotPane*> StudyTabs::panes() const {
  const std::shared_ptr<const Study> study = workspace_.shownStudy();
  if (!study || study->solvesDone() == 0) return {};
  const std::vector<PlotPane*>& own = (*std::ranges::find(pages_, study->kind(), &StudyPage::kind))->panes();
  return {own.begin(), own.end()};
}

void StudyTabs::refresh() {
  const QSignalBlocker quiet(this);
  for (int index = 0; index < count(); ++index) {
    const bool isOpen = workspace_.studies().results(pages_[index]->kind()) != nullptr;
    if (isTabVisible(index) != isOpen) setTabVisible(index, isOpen);
  }
  if (const std::shared_ptr<const Study> shown = workspace_.shownStudy())
    setCurrentWidget(*std::ranges::find(pages_, shown->kind(), &StudyPage::kind));
  setVisible(!workspace_.studies().all().empty());
}

}  // namespace pdscope
