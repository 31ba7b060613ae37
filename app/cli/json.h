#pragma once

#include <QJsonObject>

#include "core/solver/report.h"

namespace pdscope {

inline QString jsonText(std::string_view text) { return QString::fromUtf8(text.data(), std::ssize(text)); }

/// What is unknown or not finite becomes null.
QJsonObject toJson(const Report& report);

/// On standard output, with the notes that were printed under the key `notes`.
void printJson(QJsonObject object);

}  // namespace pdscope
