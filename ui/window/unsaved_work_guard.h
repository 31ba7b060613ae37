#pragma once

#include <QMessageBox>
#include <QPointer>

#include "ui/session/recovery.h"

namespace pdscope {

/// Asks before unsaved work is replaced, and offers to restore what a crash left. No dialog blocks.
class UnsavedWorkGuard : public QObject {
  Q_OBJECT

 public:
  UnsavedWorkGuard(Workspace& workspace, QWidget& window);

  bool hasWorkToLose() const { return workspace_.hasUnsavedWork() || workspace_.saving(); }
  /// Calls `proceed` once the work is saved or given up; at once, if there is none to lose.
  void whenSafe(std::function<void()> proceed);
  /// The user did not go through with a save, or pressed Stop.
  void cancelPending();

  /// Keeps copies in this folder from now on. Calls `otherwise` unless the user restores what was found there.
  void startRecovery(const QString& folder, const std::function<void()>& otherwise);

 signals:
  void saveRequested();
  /// The action passed to whenSafe() was cancelled.
  void pendingCancelled();

 private:
  QMessageBox* ask(const QString& text, const QString& detail, QMessageBox::StandardButtons buttons);

  Workspace& workspace_;
  QWidget& window_;
  std::function<void()> waiting_;
  QPointer<QMessageBox> prompt_;
  std::unique_ptr<Recovery> recovery_;
};

}  // namespace pdscope
