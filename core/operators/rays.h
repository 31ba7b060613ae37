#pragma once

#include <numbers>

#include "core/base/types.h"

namespace pdscope {

/// How a scan was taken. Each slice is a square with as many pixels a side as the detector has columns. It turns about
/// the pixel side/2, and only the disc around that pixel is seen. A pixel is as wide as a column appears at the axis.
struct ScanGeometry {
  /// In degrees, with a step beyond the last view. There must be two views.
  double arc() const {
    const auto views = static_cast<double>(degrees.size());
    return (degrees.maxCoeff() - degrees.minCoeff()) * views / (views - 1);
  }
  bool isFan() const { return sourceToDetector > 0; }

  Index side = 0;
  Index slices = 1;
  Vector degrees = {};  ///< of each view
  double axis = 0;      ///< the column of the detector on which the axis falls, from 0
  /// For a flat fan beam, in columns of the detector; 0 for parallel rays.
  double sourceToAxis = 0;
  double sourceToDetector = 0;
};

/// The rule of the projection matrix, after Joseph, "An improved algorithm for reprojecting rays through pixel images":
/// a ray interpolates linearly between the two pixels that it passes in each row or column. The rows of the matrix go
/// along the detector, then slice by slice, then view by view.
struct Rays {
  struct Direction {
    /// Half the width of a pixel's shadow on the detector.
    double reach() const { return std::max(std::abs(cos), std::abs(sin)); }

    double cos;
    double sin;
  };

  explicit Rays(ScanGeometry given) : scan(std::move(given)) {
    for (const double angle : scan.degrees)
      views.push_back({std::cos(angle * std::numbers::pi / 180), std::sin(angle * std::numbers::pi / 180)});
    for (Index j = 0; j < scan.side; ++j) {
      const auto half = static_cast<Index>(std::sqrt(std::pow(scan.side / 2.0, 2) - std::pow(j - centre(), 2)));
      const Index first = std::max<Index>(centre() - half, 0);
      chords.push_back({first, std::min(centre() + half + 1, scan.side) - first});
    }
  }

  Index centre() const { return scan.side / 2; }
  Index rowsOfView() const { return scan.side * scan.slices; }
  Index rows() const { return std::ssize(views) * rowsOfView(); }
  Index cols() const { return scan.side * scan.side * scan.slices; }

  /// Calls visit(column of the detector, weight) for each ray of the view that meets the pixel which lies `down` and
  /// `across` from the axis.
  template <class Visitor>
  void forRays(const Direction& view, double down, double across, Visitor visit) const {
    double place = across * view.cos - down * view.sin;
    double reach = view.reach();
    double area = 1;  // of the pixel's shadow
    if (scan.isFan()) {
      const double growth = 1 / (1 - (across * view.sin + down * view.cos) / scan.sourceToDetector);
      place *= growth;
      const double slope = place / scan.sourceToDetector;
      reach = growth * Direction{view.cos + slope * view.sin, view.sin - slope * view.cos}.reach();
      area = growth * std::sqrt(1 + slope * slope) * scan.sourceToAxis / scan.sourceToDetector;
    }
    place += scan.axis;
    const double sharpness = 1 / reach;
    // Adding the side keeps the numbers positive, so that cutting them rounds down.
    const Index first = static_cast<Index>(place - reach + static_cast<double>(2 * scan.side)) - 2 * scan.side + 1;
    for (Index t = std::max<Index>(first, 0); static_cast<double>(t) < place + reach && t < scan.side; ++t)
      visit(t, area * sharpness * (1 - sharpness * std::abs(static_cast<double>(t) - place)));
  }

  /// Calls visit(pixel, column of the detector, weight) for `count` pixels from that one down. A weight may be zero.
  template <class Visitor>
  void forRaysOfRun(const Direction& view, double down, double across, Index count, Visitor visit) const {
    const double start = scan.axis + across * view.cos - down * view.sin;
    const double end = start - static_cast<double>(count - 1) * view.sin;
    if (scan.isFan() || std::min(start, end) < 1 || std::max(start, end) >= static_cast<double>(scan.side - 2)) {
      for (Index i = 0; i < count; ++i)
        forRays(view, down + static_cast<double>(i), across, [&](Index t, double weight) { visit(i, t, weight); });
      return;
    }
    // Two parallel rays at most meet a pixel. Taking both spares a branch that cannot be predicted.
    const double sharpness = 1 / view.reach();
    const auto weightAt = [sharpness](double distance) {
      const double share = 1 - sharpness * distance;
      return sharpness / 2 * (share + std::abs(share));
    };
    for (Index i = 0; i < count; ++i) {
      const double place = start - static_cast<double>(i) * view.sin;
      const auto t = static_cast<Index>(place);
      const double distance = place - static_cast<double>(t);
      visit(i, t, weightAt(distance));
      visit(i, t + 1, weightAt(1 - distance));
    }
  }

  template <class Visitor>
  void forEntries(Columns block, Visitor visit) const {
    const Index end = block.first + block.count;
    for (Index line = block.first / scan.side; line * scan.side < end; ++line) {
      const Index column = line % scan.side;
      const Index top = line * scan.side;
      const Index first = std::max(block.first, top + chords[column].first);
      const Index count = std::min(end, top + chords[column].first + chords[column].count) - first;
      if (count <= 0) continue;
      for (Index origin = line - column; const Direction& view : views) {
        forRaysOfRun(view, static_cast<double>(first - top - centre()), static_cast<double>(column - centre()), count,
                     [=](Index i, Index t, double weight) { visit(first - block.first + i, origin + t, weight); });
        origin += rowsOfView();
      }
    }
  }

  ScanGeometry scan;
  std::vector<Direction> views;
  std::vector<Columns> chords;  ///< the pixels of each column, and so of each row, that lie in the disc
};

}  // namespace pdscope
