#pragma once

#include <QMainWindow>
#include <QMenu>
#include <QSplitter>

namespace pdscope {

class StatusLine;

/// How the window's room is shared: which panes show, how large, and the presentation mode.
class Panes : public QObject {
  Q_OBJECT

 public:
  /// The window must be laid out already.
  Panes(QMainWindow& window, QWidget& sidebar, QWidget& runs, StatusLine& status);

  void addCommands(QMenu& menu);
  /// The window's size and the sizes of its panes, from one start to the next.
  void restore();
  void remember();
  /// The table of runs is hidden in a presentation too.
  void hideRuns(bool hidden);

 signals:
  void presenting(bool on, const QFont& large);

 protected:
  bool eventFilter(QObject* studies, QEvent* event) override;

 private:
  /// Null gives the other panes their room back.
  void fillWith(QWidget* pane);
  void present(bool on);

  QMainWindow& window_;
  QWidget& sidebar_;
  QWidget& runs_;
  StatusLine& status_;
  bool sidebarGaveWay_ = false;
  bool hidesRuns_ = false;
  std::vector<std::pair<QSplitter*, QList<int>>> beforeFilling_;
  QAction* showSidebar_ = nullptr;
  QAction* presentation_ = nullptr;
  QAction* leave_ = nullptr;
  bool sidebarBeforePresenting_ = true;
};

}  // namespace pdscope
