#include "ui/window/menus.h"

#include <QActionGroup>
#include <QMessageBox>

#include "ui/dialogs/manual_window.h"
#include "ui/text.h"
#include "ui/widgets/actions.h"
#include "ui/widgets/theme.h"

namespace pdscope {

void addUndoCommands(QUndoStack& stack, QMenu& menu) {
  QAction* undo =
      addCommand(menu, {"&Undo", "Take back a change of the problem, the settings or the runs", QKeySequence::Undo},
                 [&stack] { stack.undo(); });
  QAction* redo = addCommand(menu, {"&Redo", "Make that change again"}, [&stack] { stack.redo(); });
  redo->setShortcuts({Qt::CTRL | Qt::SHIFT | Qt::Key_Z, Qt::CTRL | Qt::Key_Y});
  const auto show = [=, &stack] {
    undo->setEnabled(stack.canUndo());
    undo->setText(("&Undo " + stack.undoText()).trimmed());
    redo->setEnabled(stack.canRedo());
    redo->setText(("&Redo " + stack.redoText()).trimmed());
  };
  show();
  QObject::connect(&stack, &QUndoStack::indexChanged, &menu, show);
  menu.addSeparator();
}

void addViewCommands(Workspace& workspace, QMenu& menu) {
  addCommand(menu, {"&Fit Plots", "Undo every zoom", Qt::CTRL | Qt::Key_0}, [&workspace] {
    Views views = workspace.views();
    views.fit();
    workspace.setViews(views);
  });
  QMenu* themes = menu.addMenu("&Theme");
  auto* group = new QActionGroup(themes);
  for (const auto& entry : kNames<ThemeChoice>) {
    const ThemeChoice theme = entry.value;
    QAction* action =
        addCommand(*themes, {"&" + toQString(entry.label), "The window's colours"}, [theme] { chooseTheme(theme); });
    action->setCheckable(true);
    action->setChecked(theme == chosenTheme());
    group->addAction(action);
  }
}

void addHelpCommands(QWidget& window, QMenu& menu) {
  addCommand(menu,
             {"&Manual", "Opens at the part of the window that is under the pointer, or has the keyboard", Qt::Key_F1},
             [&window] { ManualWindow::of(window).showTopic(helpTopicIn(window)); });
  addCommand(menu, {"&Tutorial", "Generate a problem, tune σ, and export a figure"},
             [&window] { ManualWindow::of(window).showTopic("tutorial.md"); });
  addCommand(menu, {"&Shortcuts", "All keys on one page"},
             [&window] { ManualWindow::of(window).showTopic(ManualWindow::kShortcuts); });
  addCommand(menu, {"&About pdscope", "The version and the licence"}, [&window] {
    auto* box =
        new QMessageBox(QMessageBox::NoIcon, "About pdscope",
                        "<h3>pdscope " PDSCOPE_VERSION
                        "</h3><p>See sparse recovery happen: basis pursuit and its kin, solved by "
                        "Luke and Malitsky's block-coordinate primal-dual method while you watch.</p>"
                        "<p>It uses Qt Charts and FFTW, so the program is distributed under the GPL, version 3.</p>",
                        QMessageBox::Ok, &window);
    box->setAttribute(Qt::WA_DeleteOnClose);
    box->setIconPixmap(themedIcon("pdscope").pixmap(64));
    box->open();
  })->setMenuRole(QAction::AboutRole);
}

}  // namespace pdscope
