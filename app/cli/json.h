#pragma once

#include <QJsonArray>
#include <QJsonObject>

#include "core/arrays/array.h"
#include "core/commands/report_fields.h"
#include "core/run/report.h"
#include "ui/text.h"

namespace pdscope {

/// What is unknown or not finite becomes null.
QJsonObject toJson(const Report& report);

/// The first column of a dense array.
QJsonArray toJson(const Array& column);

/// On standard output, with the notes that were printed under the key `notes`.
void printJson(QJsonObject object);

void addFields(QJsonObject& object, const ReportFields& fields);

}  // namespace pdscope
