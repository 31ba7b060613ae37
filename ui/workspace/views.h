#pragma once

#include "ui/workspace/run.h"

namespace pdscope {

/// How the runs are looked at.
struct Views {
  Curve left = {Quantity::SignalError};
  Curve right = {Quantity::FeasibilityGap};
  bool againstSeconds = false;  ///< solver time in place of epochs
  bool logarithmicX = false;
  std::optional<Index> epoch = {};  ///< where the scrubber stands; empty for the newest

  Zoom leftZoom = {};
  Zoom rightZoom = {};
  Zoom reconstructionZoom = {};
  Zoom sweepZoom = {};

  void fit() { leftZoom = rightZoom = reconstructionZoom = sweepZoom = {}; }
};

}  // namespace pdscope
