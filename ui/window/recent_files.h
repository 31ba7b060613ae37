#pragma once

#include <QMenu>

#include <functional>

namespace pdscope {

/// Puts a file at the top of the list, which all instances share through the settings.
void rememberFile(const QString& path);

/// A menu that lists them anew each time it opens.
QMenu* makeRecentMenu(QWidget* parent, const std::function<void(const QString& path)>& open);

}  // namespace pdscope
