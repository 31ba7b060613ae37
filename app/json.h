#pragma once

#include <QJsonObject>

#include "core/solver/report.h"

namespace pdscope {

/// What is unknown or not finite becomes null.
QJsonObject toJson(const Report& report);

QString toQString(std::string_view text);

/// On standard output.
void printJson(const QJsonObject& object);

}  // namespace pdscope
