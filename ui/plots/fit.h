#pragma once

#include "ui/plots/points.h"
#include "ui/plots/scale.h"

namespace pdscope {

struct Fit {
  Scale x;
  Scale y;
  bool empty = true;  ///< no series has a point that these axes can show
};

/// The scales that show the zoom, or the data where it is automatic. An automatic y fits what the x span shows.
Fit fitScales(const Plot& plot, const std::vector<Points>& points, const Zoom& zoom);

}  // namespace pdscope
