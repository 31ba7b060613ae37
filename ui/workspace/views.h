#pragma once

#include "ui/workspace/run.h"

namespace pdscope {

/// How the runs are looked at.
struct Views {
  Curve left = {Quantity::SignalError};
  Curve right = {Quantity::FeasibilityGap};
  Abscissa abscissa = Abscissa::Epochs;
  bool logarithmicX = false;
  std::optional<Index> epoch = {};  ///< where the scrubber stands; empty for the newest
  Index frame = 0;                  ///< of a video

  Zoom leftZoom = {};
  Zoom rightZoom = {};
  Zoom reconstructionZoom = {};
  Zoom spectrumZoom = {};
  Zoom sweepZoom = {};

  void fit() { leftZoom = rightZoom = reconstructionZoom = spectrumZoom = sweepZoom = {}; }
};

}  // namespace pdscope
