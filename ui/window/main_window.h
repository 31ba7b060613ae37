#pragma once

#include <QMainWindow>

#include "ui/session/workspace.h"

namespace pdscope {

class FileCommands;
class MessageBar;
class MethodPanel;
class Panes;
class PlotArea;
class ProblemPanel;
class StatusLine;
class UnsavedWorkGuard;

/// Lays out the panels, plots and menus around one Workspace. It starts empty.
class MainWindow : public QMainWindow {
 public:
  MainWindow();

  /// Offers to restore what a crash left in `recoveryFolder`; failing that, opens `file` or, without one, the opening
  /// race. The overlays join the first problem.
  void start(const QString& file, const QString& recoveryFolder, const QStringList& overlays = {});

  /// As it was when the window last closed.
  void restoreLayout();

  Workspace& workspace() { return *workspace_; }

 protected:
  void closeEvent(QCloseEvent* event) override;
  void resizeEvent(QResizeEvent* event) override;
  void dragEnterEvent(QDragEnterEvent* event) override;
  void dropEvent(QDropEvent* event) override;

 private:
  QWidget* makeSidebar(MethodPanel& method);
  void layOutContent(QMenu& editMenu, QMenu& runMenu);
  void welcome();
  void fillFileMenu(QMenu& menu, QMenu& exports, QToolBar& toolBar);
  void showGallery();
  void showTitle();

  Workspace* workspace_;
  ProblemPanel* problemPanel_;
  PlotArea* plots_;
  MessageBar* messageBar_;
  MessageBar* welcome_;
  StatusLine* status_;
  UnsavedWorkGuard* guard_;
  FileCommands* files_;
  Panes* panes_ = nullptr;
  bool mayClose_ = false;
};

}  // namespace pdscope
