#pragma once

#include <QMainWindow>

#include "ui/workspace/workspace.h"

namespace pdscope {

class FileCommands;
class MessageBar;
class PlotArea;
class ProblemPanel;

/// Lays out the panels, plots and menus around one Workspace. It starts empty.
class MainWindow : public QMainWindow {
 public:
  MainWindow();

  Workspace& workspace() { return *workspace_; }

 protected:
  void dragEnterEvent(QDragEnterEvent* event) override;
  void dropEvent(QDropEvent* event) override;

 private:
  QWidget* makeSidebar();
  void addFileAndRunMenus();
  QMenu* makeExportMenu();
  void addViewMenu();
  void addHelpMenu();

  Workspace* workspace_;
  ProblemPanel* problemPanel_;
  PlotArea* plots_;
  MessageBar* messageBar_;
  FileCommands* files_;
};

}  // namespace pdscope
