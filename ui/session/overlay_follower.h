#pragma once

#include "ui/session/jobs.h"
#include "ui/session/run_list.h"

namespace pdscope {

/// Reads overlays into the list of runs, and reads each again whenever its file has changed.
class OverlayFollower : public QObject {
  Q_OBJECT

 public:
  OverlayFollower(Jobs& jobs, RunList& runs);

  /// Answers with added() or failed().
  void add(const std::filesystem::path& path);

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
  void reread(const Run& run, Overlay::LastLine lastLine);

  Jobs& jobs_;
  RunList& runs_;
  std::map<int, Watch> watches_;
  QTimer timer_;
};

}  // namespace pdscope
