#pragma once

#include "core/studies/study.h"
#include "ui/session/run.h"

namespace pdscope {

/// How the runs are looked at.
struct Views {
  Curve left = {Quantity::SignalError};
  Curve right = {Quantity::FeasibilityGap};
  Abscissa abscissa = Abscissa::Epochs;
  bool logarithmicX = false;
  std::optional<Index> epoch = {};     ///< where the scrubber stands; empty for the newest
  Index frame = 0;                     ///< of a video, or among several right-hand sides
  Index reconstruction = 0;            ///< a place in Presenter::viewNames()
  bool path = false;                   ///< over λ or δ, where the model has one
  bool dual = false;                   ///< under the reconstruction, where the model has one
  StudyKind study = StudyKind::Sigma;  ///< the tab in front
  Curve drawsCurve = {};

  Zoom leftZoom = {};
  Zoom rightZoom = {};
  Zoom reconstructionZoom = {};
  Zoom spectrumZoom = {};
  Zoom sweepZoom = {};
  Zoom pathZoom = {};
  Zoom dualZoom = {};
  Zoom supportZoom = {};
  Zoom planeZoom = {};
  Zoom widthZoom = {};
  Zoom widthTimeZoom = {};
  Zoom drawsZoom = {};
  Zoom phaseZoom = {};
  Zoom geometryZoom = {};
  Zoom validationZoom = {};
  Zoom namedPathZoom = {};
  Zoom heldOutZoom = {};
  Zoom coefficientZoom = {};

  /// The axes that the user has switched between linear and logarithmic, such as "Left plot y".
  std::vector<QString> otherScales = {};

  /// Where Ax = b is not sought, the feasibility gap does not measure progress, so stationarity takes its place.
  void adaptTo(bool fitsExactly) {
    const Quantity measure = fitsExactly ? Quantity::FeasibilityGap : Quantity::Stationarity;
    if (right.quantity == Quantity::FeasibilityGap || right.quantity == Quantity::Stationarity)
      right.quantity = measure;
  }
  void fit() {
    leftZoom = rightZoom = reconstructionZoom = spectrumZoom = dualZoom = supportZoom = {};
    sweepZoom = pathZoom = planeZoom = widthZoom = widthTimeZoom = drawsZoom = phaseZoom = geometryZoom = {};
    validationZoom = namedPathZoom = heldOutZoom = coefficientZoom = {};
  }
};

}  // namespace pdscope
