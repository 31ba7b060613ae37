#pragma once

#include <QDialog>
#include <QTreeWidget>

#include "core/generate/experiments.h"

namespace pdscope {

/// Offers the paper's experiments, each with what to watch for.
class GalleryDialog : public QDialog {
  Q_OBJECT

 public:
  explicit GalleryDialog(QWidget* parent);

  /// Null while a heading is selected.
  const Experiment* chosen() const;

 private:
  QTreeWidget* list_;
};

}  // namespace pdscope
