#pragma once

#include <set>

#include "ui/session/jobs.h"
#include "ui/session/run_list.h"

namespace pdscope {

/// Reads overlays into the list of runs, and reads each again whenever its file has changed.
class OverlayFollower : public QObject {
  Q_OBJECT

 public:
  /// `loaded` is the problem in hand, whichever that is at the time.
  OverlayFollower(Jobs& jobs, RunList& runs, const std::shared_ptr<const LoadedProblem>& loaded);

  /// Answers with added() or failed(). A folder is followed until the problem changes: each .csv file in it is added as
  /// it appears.
  void add(const std::filesystem::path& path);
  void forgetFolders() { folders_.clear(); }

 signals:
  void added(int runId);
  void failed(const QString& message);

 private:
  /// The size of a file and the time of its last change. A watcher would miss changes on a network's disks.
  using Stamp = std::pair<std::uintmax_t, std::filesystem::file_time_type>;
  struct Watch {
    Stamp stamp = {};
    Stopwatch unchanged = {};
    bool wasReadAtRest = false;
    Jobs::Id job = 0;
  };

  static Stamp stampOf(const std::filesystem::path& path);
  void look();
  void lookIntoFolders();
  void reread(const Run& run, Overlay::LastLine lastLine);

  Jobs& jobs_;
  RunList& runs_;
  const std::shared_ptr<const LoadedProblem>& loaded_;
  std::map<std::filesystem::path, std::set<std::filesystem::path>> folders_;  ///< each with the files added so far
  std::map<int, Watch> watches_;
  QTimer timer_;
};

}  // namespace pdscope
