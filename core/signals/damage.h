#pragma once

#include "core/arrays/signal.h"

namespace pdscope {

/// A stroke of a round brush, in samples counted from 1. On a series only the rows count.
struct Stroke {
  double fromRow = 0;
  double fromColumn = 1;
  double toRow = 0;
  double toColumn = 1;
  double radius = 0.5;
};

/// Strokes as text, parted by semicolons: "ROW,COLUMN,ROW,COLUMN,RADIUS", or "FIRST,LAST" for a series.
std::string textOfStroke(const Stroke& stroke, bool isImage);
/// Makes missing the samples under the strokes. Throws an InputError for text of another form.
void applyDamage(Signal& signal, std::string_view strokes);

}  // namespace pdscope
