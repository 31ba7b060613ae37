#include "ui/window/study_menu.h"

#include "ui/widgets/actions.h"
#include "ui/widgets/form.h"

namespace pdscope {

void addStudyCommands(Workspace& workspace, QMenu& menu) {
  menu.setToolTipsVisible(true);
  menu.menuAction()->setToolTip(tooltipOf("Many solves at once: which steps are best, and where recovery works"));
  std::vector<std::pair<QAction*, const StudyEntry*>> commands;
  for (const StudyEntry& entry : studyEntries()) {
    if (entry.command.isEmpty()) continue;
    if (!commands.empty() && commands.back().second->kind.isOfOneProblem != entry.kind.isOfOneProblem)
      menu.addSeparator();
    const auto start = [&workspace, &entry] {
      entry.start != nullptr ? entry.start(workspace) : workspace.startStudy(entry.kind);
    };
    commands.emplace_back(addCommand(menu, {entry.command, entry.explanation, entry.shortcut}, start), &entry);
  }
  menu.addSeparator();
  QAction* dual = addCommand(
      menu,
      {"D&ual View", "Why a run stalls: −Aᵀy between its bounds, and the support over time", Qt::CTRL | Qt::Key_D},
      [&workspace] {
        Views views = workspace.views();
        views.dual = !views.dual;
        workspace.setViews(views);
      });
  dual->setCheckable(true);

  const auto enable = [=, &workspace, &menu] {
    for (QAction* action : menu.actions()) action->setEnabled(workspace.canSolve());
    if (!workspace.canSolve()) return;
    for (const auto& [action, entry] : commands)
      action->setEnabled(entry->suits == nullptr || entry->suits(*workspace.loaded(), workspace.settings()));
    dual->setEnabled(workspace.loaded()->hasDualView(workspace.settings()));
    dual->setChecked(workspace.views().dual);
  };
  enable();
  for (const auto signal : {&Workspace::settingsChanged, &Workspace::viewsChanged})
    QObject::connect(&workspace, signal, &menu, enable);
}

}  // namespace pdscope
