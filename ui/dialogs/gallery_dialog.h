#pragma once

#include <QComboBox>
#include <QDialog>
#include <QListWidget>
#include <QTabBar>

#include "ui/session/gallery.h"
#include "ui/session/jobs.h"
#include "ui/widgets/note_label.h"

namespace pdscope {

/// The examples under their headings, as a grid of thumbnails, each with what to watch for.
class GalleryDialog : public QDialog {
  Q_OBJECT

 public:
  explicit GalleryDialog(QWidget* parent);

  const Example* chosen() const;

 private:
  void showHeading();
  void showEntry();
  void showThumbnails();
  void drawThumbnail(int place, const Plot& miniature);

  QListWidget* grid_ = new QListWidget;
  QTabBar* headings_ = new QTabBar;
  QComboBox* variant_ = new QComboBox;
  NoteLabel* watchFor_ = new NoteLabel("Watch for");
  NoteLabel* particulars_ = new NoteLabel("Particulars");
  Jobs jobs_;
};

}  // namespace pdscope
