#include "ui/window/study_menu.h"

#include "ui/widgets/actions.h"
#include "ui/widgets/form.h"

namespace pdscope {

void addStudyCommands(Workspace& workspace, QMenu& menu) {
  menu.setToolTipsVisible(true);
  menu.menuAction()->setToolTip(tooltipOf("Many solves at once: which steps are best, and where recovery works"));
  const auto add = [&](StudyKind kind, const MenuItem& item) {
    return addCommand(menu, item, [&workspace, kind] { workspace.startStudy(kind); });
  };
  add(StudyKind::Sigma, {"S&weep σ", "Try a range of σ on all cores, to find the best", Qt::SHIFT | Qt::Key_F9});
  add(StudyKind::Plane, {"&Map σ and τ", "The epochs for each pair of steps, and where runs diverge"});
  QAction* width = add(StudyKind::Width, {"Sweep the &Block Width", "From single entries to all of x at once"});
  add(StudyKind::Draws, {"Many &Draws", "Repeat the kept runs, or else all that are shown, with other seeds"});
  QAction* validate = addCommand(
      menu, {"&Validated Model", "Find the few columns of your data that predict b, and how well"}, [&workspace] {
        const auto source = workspace.loaded()->sourceAsRegression();
        source ? emit workspace.loadRequested(*source) : workspace.startStudy(StudyKind::Validation);
      });
  menu.addSeparator();
  add(StudyKind::Phase, {"&Phase Transition", "For how few measurements, and how many non-zeros, recovery works"});
  add(StudyKind::Geometry, {"&Geometry", "The ℓ1 ball and the paths of the methods, for two or three unknowns"});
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
    width->setEnabled(!workspace.loaded()->capabilities(workspace.settings()).fixedBlocks);
    validate->setEnabled(workspace.loaded()->sourceAsRegression() ||
                         workspace.loaded()->capabilities(workspace.settings()).kind == ModelKind::Regression);
    dual->setEnabled(workspace.loaded()->hasDualView(workspace.settings()));
    dual->setChecked(workspace.views().dual);
  };
  enable();
  for (const auto signal : {&Workspace::settingsChanged, &Workspace::viewsChanged})
    QObject::connect(&workspace, signal, &menu, enable);
}

}  // namespace pdscope
