#pragma once

#include <QLabel>
#include <QProgressBar>
#include <QStatusBar>
#include <QTimer>

#include "ui/session/workspace.h"

namespace pdscope {

/// Says in a sentence how the current run stands, or how far other work has come.
class StatusLine : public QStatusBar {
 public:
  explicit StatusLine(const Workspace& workspace);

  /// Shows plain text for a few seconds.
  void mention(const QString& text);

 protected:
  void resizeEvent(QResizeEvent* event) override;

 private:
  QString summary() const;
  void refresh();

  const Workspace& workspace_;
  QLabel* summary_;
  QLabel* remark_;
  QProgressBar* progress_;
  QString mentioned_;
  QTimer mentionTimer_;
};

}  // namespace pdscope
