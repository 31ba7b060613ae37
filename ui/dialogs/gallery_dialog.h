#pragma once

#include <QDialog>
#include <QListWidget>

#include "ui/session/gallery.h"
#include "ui/session/jobs.h"

namespace pdscope {

/// The examples as a grid of thumbnails, each with what to watch for.
class GalleryDialog : public QDialog {
  Q_OBJECT

 public:
  explicit GalleryDialog(QWidget* parent);

  const Example* chosen() const;

 private:
  void showThumbnails();

  QListWidget* grid_ = new QListWidget;
  int shown_ = 0;  ///< thumbnails
  Jobs jobs_;
};

}  // namespace pdscope
