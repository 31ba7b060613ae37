#pragma once

#include <QMenu>
#include <QToolBar>
#include <QToolButton>

#include <functional>

namespace pdscope {

struct MenuItem {
  QString text;
  QString explanation;
  QKeySequence shortcut = {};
  QString icon = {};
};

/// Adds an action, named by its text without the & and the dots. A number that is still being typed is taken first.
QAction* addCommand(QMenu& menu, const MenuItem& item, std::function<void()> perform);

/// Adds a button that Tab reaches.
QToolButton* addButton(QToolBar& toolBar, QAction* action);

}  // namespace pdscope
