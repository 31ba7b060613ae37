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

  QSize sizeHint() const override;

 protected:
  void paintEvent(QPaintEvent* event) override;

 private:
  QFont captionFont() const;
};

}  // namespace pdscope
