#pragma once

#include "ui/plots/scale.h"

namespace pdscope {

struct Tick {
  double value = 0;
  QString text;           ///< "250", "10" or "2.5×10"
  QString exponent = {};  ///< raised after the text, if any
};

/// Round values inside the scale's span, ascending and with distinct labels: at most about `wanted`, but no fewer than
/// three unless the span holds fewer whole numbers.
std::vector<Tick> ticksOf(const Scale& scale, int wanted, bool wholeNumbers);

}  // namespace pdscope
