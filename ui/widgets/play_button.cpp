#include "ui/widgets/play_button.h"

#include "ui/widgets/form.h"
#include "ui/widgets/theme.h"

namespace pdscope {

PlayButton::PlayButton(const QString& name, QSlider& slider, int stepsPerSecond) {
  constexpr int kMostSeconds = 12;
  describe(this, name, name + ", or pause.");
  setAutoRaise(true);
  setPlaying(false);
  timer_.setInterval(1000 / stepsPerSecond);
  connect(this, &QToolButton::clicked, &slider, [this, &slider] {
    if (!timer_.isActive() && slider.value() == slider.maximum()) slider.setValue(slider.minimum());
    setPlaying(!timer_.isActive());
  });
  connect(&timer_, &QTimer::timeout, &slider, [this, &slider, stepsPerSecond] {
    slider.setValue(slider.value() + 1 + slider.maximum() / (kMostSeconds * stepsPerSecond));
    if (slider.value() == slider.maximum()) setPlaying(false);
  });
  connect(&slider, &QSlider::sliderPressed, this, [this] { setPlaying(false); });
}

void PlayButton::setPlaying(bool playing) {
  playing ? timer_.start() : timer_.stop();
  setIcon(themedIcon(playing ? "pause" : "run"));
}

}  // namespace pdscope
