#pragma once

#include <optional>

#include "ui/plots/plot_chart.h"

namespace pdscope {

struct PointIndex {
  int series;
  int index;
};

/// A vertical line that snaps to the data, with a card of every named series' value there.
class Crosshair {
 public:
  explicit Crosshair(PlotChart& chart) : chart_(chart) {}

  /// Follows the pointer, even as the data moves under it.
  void pointAt(QPointF position);
  /// Goes to the next point shown on the left (-1) or right (+1) that is at least `leap` of the view away.
  void step(int direction, double leap);
  /// Chooses among the series of dots that have a point on the line.
  void cycle(int direction) { choice_ += direction; }
  void hide();
  bool followsPointer() const { return pointer_.has_value(); }

  /// In the data's units; nothing while it is hidden or out of view.
  std::optional<double> x() const;
  /// The dot under the pointer, or the one chosen by keyboard.
  std::optional<PointIndex> dot() const;
  /// The cell of a map under the pointer.
  std::optional<int> cell() const;
  QString text() const;
  void paint(QPainter& painter) const;

 private:
  struct Reading {
    int series;
    int index;  ///< -1 where the series has not begun, or has ended
    QString value;
  };

  std::optional<PointIndex> dotNear(QPointF position) const;
  std::optional<double> snap(double left) const;
  std::vector<Reading> readings(double at) const;
  QString heading(double at) const;
  void paintCard(QPainter& painter, double at, std::vector<Reading> rows) const;

  PlotChart& chart_;
  std::optional<QPointF> pointer_;
  std::optional<double> keyboardX_;
  int choice_ = 0;
};

}  // namespace pdscope
