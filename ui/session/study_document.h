#pragma once

#include <QJsonObject>

#include "core/studies/study.h"

namespace pdscope {

/// The studies within a workspace file's JSON. Those that follow the settings are left out.

void encodeStudies(const std::vector<std::shared_ptr<const Study>>& studies, QJsonObject& root);
/// Leaves out a study that cannot be used.
std::vector<std::shared_ptr<const Study>> decodeStudies(const QJsonObject& root);

}  // namespace pdscope
