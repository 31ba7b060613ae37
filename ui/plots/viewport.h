#pragma once

#include <QRectF>

#include "ui/plots/scale.h"

namespace pdscope {

/// Where the data lands on the page or in the widget.
struct Viewport {
  QRectF area;
  Scale x;
  Scale y;

  bool operator==(const Viewport&) const = default;

  bool accepts(double xValue, double yValue) const { return x.accepts(xValue) && y.accepts(yValue); }
  double left(double xValue) const { return area.left() + x.fractionOf(xValue) * area.width(); }
  double top(double yValue) const { return area.bottom() - y.fractionOf(yValue) * area.height(); }
  QPointF positionOf(double xValue, double yValue) const { return {left(xValue), top(yValue)}; }

  /// With (0, 0) at the bottom left of the area, and (1, 1) at its top right.
  QPointF fractionsAt(QPointF position) const {
    return {(position.x() - area.left()) / area.width(), (area.bottom() - position.y()) / area.height()};
  }

  /// The inverse of positionOf().
  QPointF pointAt(QPointF position) const {
    return {x.valueAt(fractionsAt(position).x()), y.valueAt(fractionsAt(position).y())};
  }
  /// Counts the border in, in spite of rounding.
  bool contains(QPointF position) const {
    constexpr double slack = 0.01;
    return position.x() >= area.left() - slack && position.x() <= area.right() + slack &&
           position.y() >= area.top() - slack && position.y() <= area.bottom() + slack;
  }
};

}  // namespace pdscope
