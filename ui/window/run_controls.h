#pragma once

#include <QMenu>
#include <QToolBar>

#include "ui/session/workspace.h"

namespace pdscope {

/// Puts Run, Pause, Step and Stop in the menu and the toolbar, with the pace, Race and Sweep after them, and keeps them
/// up to date.
void addRunControls(Workspace& workspace, QMenu& menu, QToolBar& toolBar);

}  // namespace pdscope
