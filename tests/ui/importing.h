#pragma once

#include <QMimeData>
#include <QTemporaryDir>

#include "tests/ui/window_driver.h"
#include "ui/dialogs/import_dialog.h"
#include "ui/plots/plot_view.h"
#include "ui/text.h"

namespace pdscope {

/// Opens files in the window as a user does, from a folder of its own.
class Importing {
 protected:
  static void drop(WindowDriver& driver, const QStringList& paths) {
    QMimeData data;
    QList<QUrl> urls;
    for (const QString& path : paths) urls << QUrl::fromLocalFile(path);
    data.setUrls(urls);
    QDragEnterEvent enter({600, 300}, Qt::CopyAction, &data, Qt::LeftButton, {});
    QDropEvent release({600, 300}, Qt::CopyAction, &data, Qt::LeftButton, {});
    QApplication::sendEvent(&driver.window, &enter);
    QApplication::sendEvent(&driver.window, &release);
  }

  static void accept(const WindowDriver& driver) {
    QTest::mouseClick(driver.dialog<ImportDialog>()->findChild<QAbstractButton*>("Open"), Qt::LeftButton);
  }

  static PlotView& reconstruction(const WindowDriver& driver) { return *driver.find<PlotView>("Reconstruction plot"); }

  /// Four flat quarters, which the Haar basis holds in a few coefficients.
  static QImage quarters() {
    QImage image(64, 32, QImage::Format_RGB32);
    for (int y = 0; y < image.height(); ++y) {
      for (int x = 0; x < image.width(); ++x) image.setPixel(x, y, qRgb(x < 32 ? 200 : 40, y < 16 ? 90 : 160, 30));
    }
    return image;
  }

  QString write(const QString& name, const Array& array) {
    writeFile(pathOfText(folder_.filePath(name)), {array}, progress_);
    return folder_.filePath(name);
  }

  QTemporaryDir folder_;
  Progress progress_;
};

}  // namespace pdscope
