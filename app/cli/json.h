#pragma once

#include <QJsonObject>

#include "core/solver/report.h"
#include "ui/text.h"

namespace pdscope {

/// What is unknown or not finite becomes null.
QJsonObject toJson(const Report& report);

/// On standard output.
void printJson(const QJsonObject& object);

}  // namespace pdscope
