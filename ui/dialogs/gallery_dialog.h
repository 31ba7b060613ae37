#pragma once

#include <QDialog>
#include <QTreeWidget>

#include "ui/session/gallery.h"

namespace pdscope {

/// Lists the paper's experiments and the example signals, each with what to watch for.
class GalleryDialog : public QDialog {
  Q_OBJECT

 public:
  explicit GalleryDialog(QWidget* parent);

  /// Null while a heading is selected.
  const Example* chosen() const;

 private:
  QTreeWidget* list_;
};

}  // namespace pdscope
