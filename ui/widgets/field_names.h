#pragma once

#include <QString>

namespace pdscope {

/// A message of the core, with the name of its field in place of each parameter that has one in the window.
QString withFieldNames(const QString& message);

}  // namespace pdscope
