#pragma once

#include <QMessageBox>
#include <QPointer>

#include "ui/session/recovery.h"

namespace pdscope {

/// Sees that no work is lost: it asks before unsaved work goes, and offers back what a crash left. No dialog blocks.
class WorkKeeper : public QObject {
  Q_OBJECT

 public:
  WorkKeeper(Workspace& workspace, QWidget& window);

  bool hasWorkToLose() const { return workspace_.hasUnsavedWork() || workspace_.saving(); }
  /// Calls `proceed` once the work is saved or given up; at once, if there is none to lose.
  void whenSafe(std::function<void()> proceed);
  /// The user did not go through with a save.
  void callOff();

  /// Keeps copies in this folder from now on. Calls `otherwise` unless the user restores what was found there.
  void startRecovery(const QString& folder, const std::function<void()>& otherwise);

 signals:
  void saveRequested();
  /// What was waiting will not happen.
  void calledOff();

 private:
  QMessageBox* ask(const QString& text, const QString& detail, QMessageBox::StandardButtons buttons);

  Workspace& workspace_;
  QWidget& window_;
  std::function<void()> waiting_;
  QPointer<QMessageBox> prompt_;
  std::unique_ptr<Recovery> recovery_;
};

}  // namespace pdscope
