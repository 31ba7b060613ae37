#pragma once

#include <QSlider>
#include <QTimer>
#include <QToolButton>

namespace pdscope {

/// Moves a slider to its end at a steady rate, from the start if it stands at the end.
class PlayButton : public QToolButton {
 public:
  /// The slider must outlive this, or go with it. A long range is played faster, so that it takes twelve seconds at
  /// most.
  PlayButton(const QString& name, QSlider& slider, int stepsPerSecond);

 private:
  void setPlaying(bool playing);

  QTimer timer_;
};

}  // namespace pdscope
