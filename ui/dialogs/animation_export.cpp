#include "ui/dialogs/animation_export.h"

#include "core/formats/atomic_file.h"
#include "ui/session/jobs.h"
#include "ui/text.h"

namespace pdscope {

AnimationExport::AnimationExport(Animation animation, QString path, QWidget* parent)
    : QProgressDialog(parent), animation_(std::move(animation)), path_(std::move(path)) {
  setWindowTitle("Export animation");
  setMinimumWidth(24 * fontMetrics().height());
  setLabelText("Drawing the frames…");
  setRange(0, static_cast<int>(animation_.frames()));
  connect(&timer_, &QTimer::timeout, this, &AnimationExport::drawFrame);
  connect(this, &QProgressDialog::canceled, this, [this] {
    timer_.stop();
    deleteLater();
  });
  timer_.start();
  show();
}

void AnimationExport::drawFrame() {
  constexpr int kFrameMs = 120;
  constexpr int kLastFrameMs = 2500;
  try {
    const QImage image = renderFigure(animation_.frame(next_++));
    const bool last = next_ == animation_.frames();
    GifWriter& gif = gif_ ? *gif_ : gif_.emplace(image.size());
    gif.add(image, last ? kLastFrameMs : kFrameMs);
    if (!last) return setValue(static_cast<int>(next_));
    writeAtomically(pathOfText(path_), gif.finish());
    emit written("Wrote " + path_);
  } catch (const std::exception&) {
    emit failed(currentFailure());
  }
  emit canceled();
}

}  // namespace pdscope
