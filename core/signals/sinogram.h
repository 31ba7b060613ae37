#pragma once

#include <optional>

#include "core/operators/rays.h"

namespace pdscope {

/// The line integrals of a scan.
struct Sinogram {
  Index viewCount() const { return scan.degrees.size(); }
  /// A column for each view.
  Matrix slice(Index place) const { return values(Eigen::indexing::all, Eigen::seqN(place, viewCount(), scan.slices)); }
  /// With these views, in this order.
  Sinogram withViews(const Indices& views) const;
  Sinogram withSlice(Index place) const;
  /// The places of the views, by rising angle.
  Indices viewsByAngle() const;
  /// With the views in an order in which any run of neighbours spreads over the whole arc.
  Sinogram interleaved() const;

  /// The standard deviation of the noise, from the differences along the detector.
  double noise() const;
  /// The column on which the axis falls. Nothing where the arc is too short to tell.
  std::optional<double> findAxis() const;
  /// Slice after slice. It is zero outside the disc.
  Vector filteredBackProjection() const;

  ScanGeometry scan;
  Matrix values;  ///< a row for each column of the detector; a column for each slice of each view
};

}  // namespace pdscope
