#pragma once

#include "ui/plots/plot.h"

namespace pdscope {

/// A series' numbers, with its non-zeros listed once, so that a million zeros cost nothing from then on.
class Points {
 public:
  explicit Points(const Series& series);

  /// Whether this was made from the same arrays, and so can serve again.
  bool describes(const Series& series) const;

  /// The shorter of x and y.
  int size() const { return size_; }
  double x(int index) const { return x_ ? (*x_)[index] : index + 1.0; }
  double y(int index) const { return (*y_)[index]; }

  /// The style shows non-zeros only.
  bool sparse() const { return sparse_; }
  int shownCount() const { return sparse_ ? static_cast<int>(nonZeros_.size()) : size_; }
  /// The index of the point that is shown at this place in order.
  int shown(int place) const { return sparse_ ? nonZeros_[place] : place; }

  /// The index of the point whose x is the closest; -1 if there is none.
  int nearest(double value) const;
  /// The first place whose x is not under `value`; shownCount() if there is none.
  int placeFrom(double value) const;

 private:
  Samples x_;
  Samples y_;
  bool sparse_;
  int size_ = 0;
  std::vector<int> nonZeros_;
};

}  // namespace pdscope
