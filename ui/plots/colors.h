#pragma once

#include <QColor>

namespace pdscope {

inline constexpr int kRunColors = 12;

/// The colour of the run with this number, counted from zero. A cycle that colour-blind readers can tell apart, and
/// that reads on white and on dark.
QColor runColor(int index);

}  // namespace pdscope
