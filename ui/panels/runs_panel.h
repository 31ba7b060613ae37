#pragma once

#include <QMenu>
#include <QSortFilterProxyModel>
#include <QTreeView>

#include "ui/session/workspace.h"

namespace pdscope {

/// The table of runs, and the commands that act on the selected one.
class RunsPanel : public QWidget {
 public:
  /// The commands are added to `menu` too.
  RunsPanel(Workspace& workspace, QMenu& menu);

 protected:
  void resizeEvent(QResizeEvent* event) override;

 private:
  void setUpTable();
  QLayout* makeCommands(QMenu& menu);
  QMenu* makeColorMenu();
  void restyle(const std::function<void(RunLook&)>& change);
  QModelIndex currentIndex() const;
  void showCurrent();

  Workspace& workspace_;
  RunList& runs_;
  QTreeView* table_;
  QSortFilterProxyModel* sorted_;
};

}  // namespace pdscope
