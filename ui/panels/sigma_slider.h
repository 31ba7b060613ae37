#pragma once

#include <QSlider>

namespace pdscope {

/// A logarithmic slider of σ over its suggestion, which is marked in the middle.
class SigmaSlider : public QSlider {
 public:
  SigmaSlider();

  /// σ over the suggested σ; exactly 1 in the middle.
  double ratio() const;
  /// Does not emit valueChanged().
  void showRatio(double ratio);

  /// Stays the same through one drag, or while one key is held.
  int gesture() const { return gesture_; }

  QSize sizeHint() const override;

 protected:
  bool event(QEvent* event) override;
  void paintEvent(QPaintEvent* event) override;

 private:
  QFont captionFont() const;

  int gesture_ = 1;
};

}  // namespace pdscope
