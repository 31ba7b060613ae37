#pragma once

#include <QMenu>

#include "ui/session/workspace.h"

/// The parts of the menus that need no panel.
namespace pdscope {

void addUndoCommands(QUndoStack& stack, QMenu& menu);
void addViewCommands(Workspace& workspace, QMenu& menu);
void addHelpCommands(QWidget& window, QMenu& menu);

}  // namespace pdscope
