#pragma once

#include <QFileDialog>
#include <QPointer>

#include "ui/dialogs/import_dialog.h"
#include "ui/window/unsaved_work_guard.h"

namespace pdscope {

/// Asks for files, and opens or writes them. No dialog here blocks, so a run goes on behind it.
class FileCommands : public QObject {
 public:
  FileCommands(Workspace& workspace, UnsavedWorkGuard& guard, QWidget& window);

  void open();
  void openFolder();
  void addOverlay();
  /// A workspace or a problem, after asking about unsaved work.
  void openFile(const QString& path);
  /// Several files go to the import dialog together.
  void openFiles(const QStringList& paths);
  void save();
  void saveAs();
  void exportSignal();
  void exportProblem();
  void exportHistory();
  void exportAnimation(std::function<void(const QString& path)> write);
  void exportStudy();
  void exportFit(FitExport what);

 private:
  using Chosen = std::function<void(const QString& path)>;

  QFileDialog* makeDialog(const QString& title, const QStringList& filters, Chosen chosen);
  QFileDialog* askWhereToSave(const QString& title, const QString& name, const QStringList& filters, Chosen chosen);
  void import(const Dataset& dataset);
  void showSavedModel(const Dataset& dataset);
  void askForRows(Chosen chosen);
  void makeImportDialog();

  Workspace& workspace_;
  UnsavedWorkGuard& guard_;
  QWidget& window_;
  QPointer<ImportDialog> importDialog_;
  QStringList waiting_;  ///< dropped together with the file that is being read
  QString folder_;       ///< where the last file was
};

}  // namespace pdscope
