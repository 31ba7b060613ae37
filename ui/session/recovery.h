#pragma once

#include <QDir>
#include <QLockFile>

#include "ui/session/workspace.h"

namespace pdscope {

/// Keeps a copy of unsaved work, which only a crash leaves behind. Each instance of the program has a folder of its
/// own, with a lock beside it, so none takes a running instance's copy for lost work.
class Recovery : public QObject {
 public:
  /// A copy is made `delayMs` after a change, or later where writing it is slow.
  Recovery(Workspace& workspace, const QString& folder, int delayMs = 2000);

  /// Looks for the newest work that was left behind, and locks it against other instances. Gives its time.
  std::optional<QDateTime> findLostWork();
  /// These act on the work that was found. Its copy is deleted only after it is saved or discarded.
  std::filesystem::path fileOfLostWork() const;  ///< empty if it was never saved
  void restore();
  void discard();
  void leave() { lost_ = nullptr; }

 private:
  /// A locked folder. The destructor unlocks it, and deletes it if `autoRemove` is set.
  struct RecoveryFolder {
    explicit RecoveryFolder(const QString& path);
    ~RecoveryFolder();
    QString file() const;
    QString nameFile() const;  ///< holds the path under which the work was last saved

    QString folder;
    QLockFile lock;
    bool autoRemove = false;
  };

  void update();
  void fail(const QString& message);

  Workspace& workspace_;
  QDir root_;
  int delayMs_;
  int restMs_ = 0;
  bool writing_ = false;
  bool warned_ = false;
  std::unique_ptr<RecoveryFolder> own_;
  std::unique_ptr<RecoveryFolder> lost_;
  QTimer timer_;
  Jobs jobs_;  // last, so that writing has ended before the folder goes
};

}  // namespace pdscope
