#pragma once

#include <QSplitter>

namespace pdscope {

/// A splitter that gives each widget that share of its room. Its sizes are remembered under its name.
QSplitter* splitterOf(Qt::Orientation orientation, const QString& name,
                      std::initializer_list<std::pair<QWidget*, int>> shares);

}  // namespace pdscope
