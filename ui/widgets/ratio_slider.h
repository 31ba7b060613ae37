#pragma once

#include <QSlider>

namespace pdscope {

/// A logarithmic slider of a number over its suggested value, which is marked.
class RatioSlider : public QSlider {
 public:
  /// For σ, with five decades to each side.
  RatioSlider();

  /// Does not emit valueChanged().
  void setScale(const QString& symbol, double leastRatio, double mostRatio);

  /// Exactly 1 at the mark.
  double ratio() const { return ratioAt(value()); }
  static double ratioAt(int position);
  static int positionOf(double ratio);
  /// Does not emit valueChanged().
  void showRatio(double ratio);

  /// One step, as a gesture of its own.
  void nudge(SliderAction step) {
    ++gesture_;
    triggerAction(step);
  }

  /// Stays the same through one drag, or while one key is held.
  int gesture() const { return gesture_; }

  QSize sizeHint() const override;

 protected:
  bool event(QEvent* event) override;
  void paintEvent(QPaintEvent* event) override;

 private:
  QFont captionFont() const;

  QString symbol_;
  int gesture_ = 1;
};

}  // namespace pdscope
