#pragma once

#include <QMenu>

#include "ui/session/workspace.h"

namespace pdscope {

/// Fills the menu with a command for each study.
void addStudyCommands(Workspace& workspace, QMenu& menu);

}  // namespace pdscope
