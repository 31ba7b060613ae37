#pragma once

#include <QJsonObject>

#include "core/solver/report.h"
#include "ui/text.h"

namespace pdscope {

/// What is unknown or not finite becomes null.
QJsonObject toJson(const Report& report);

/// On standard output, with the notes that were printed under the key `notes`.
void printJson(QJsonObject object);

}  // namespace pdscope
