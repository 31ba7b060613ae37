#pragma once

#include <QFileDialog>
#include <QPointer>

#include "ui/panels/import_dialog.h"
#include "ui/plot_area.h"

namespace pdscope {

/// Asks for files, and opens or writes them. No dialog here blocks, so a run goes on behind it.
class FileCommands : public QObject {
  Q_OBJECT

 public:
  FileCommands(Workspace& workspace, const PlotArea& plots, QWidget& window);

  void open();
  void exportPlots();
  void exportSignal();
  void exportHistory();

 signals:
  /// For what is written here; the workspace tells of its own.
  void written(const QString& path);
  void failed(const QString& message);

 private:
  using Chosen = std::function<void(const QString& path)>;

  QFileDialog* makeDialog(const QString& title, const QStringList& filters, Chosen chosen);
  void askWhereToSave(const QString& title, const QString& name, const QStringList& filters, Chosen chosen);
  void import(const Dataset& dataset);

  Workspace& workspace_;
  const PlotArea& plots_;
  QWidget& window_;
  QPointer<ImportDialog> importDialog_;
  QString folder_;  ///< where the last file was
};

}  // namespace pdscope
