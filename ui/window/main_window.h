#pragma once

#include <QMainWindow>

#include "ui/session/workspace.h"

namespace pdscope {

class FileCommands;
class MessageBar;
class PlotArea;
class ProblemPanel;
class StatusLine;
class UnsavedWorkGuard;

/// Lays out the panels, plots and menus around one Workspace. It starts empty.
class MainWindow : public QMainWindow {
 public:
  MainWindow();

  /// Offers to restore what a crash left in `recoveryFolder`; failing that, opens `file` or, without one, the opening
  /// race.
  void start(const QString& file, const QString& recoveryFolder);

  Workspace& workspace() { return *workspace_; }

 protected:
  void closeEvent(QCloseEvent* event) override;
  void dragEnterEvent(QDragEnterEvent* event) override;
  void dropEvent(QDropEvent* event) override;

 private:
  QWidget* makeSidebar();
  void layOutContent(QMenu& editMenu);
  void fillFileMenu(QMenu& menu, QMenu& exports, QToolBar& toolBar);
  void showGallery();
  void showTitle();

  Workspace* workspace_;
  ProblemPanel* problemPanel_;
  PlotArea* plots_;
  MessageBar* messageBar_;
  StatusLine* status_;
  UnsavedWorkGuard* guard_;
  FileCommands* files_;
  bool mayClose_ = false;
};

}  // namespace pdscope
