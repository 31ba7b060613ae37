#pragma once

#include <QProgressDialog>
#include <QTimer>

#include "ui/figures/animation.h"
#include "ui/media/gif_writer.h"

namespace pdscope {

/// Writes an Animation as a GIF, a frame at a time between events, since charts must be drawn on this thread. It opens
/// by itself, and deletes itself.
class AnimationExport : public QProgressDialog {
  Q_OBJECT

 public:
  AnimationExport(Animation animation, QString path, QWidget* parent);

 signals:
  // Each has plain text.
  void written(const QString& message);
  void failed(const QString& message);

 private:
  void drawFrame();

  Animation animation_;
  QString path_;
  std::optional<GifWriter> gif_;
  Index next_ = 0;
  QTimer timer_;
};

}  // namespace pdscope
