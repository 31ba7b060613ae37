#pragma once

#include <QProcess>
#include <QPushButton>
#include <QTemporaryDir>

#include "ui/session/workspace.h"

namespace pdscope {

/// Plays a sound before and after its recovery, through the system's own player. Hidden for any other problem.
class ListeningPanel : public QWidget {
 public:
  explicit ListeningPanel(Workspace& workspace);
  ~ListeningPanel() override;

 private:
  enum class Version { Measured, Result, Original };

  void play(Version version);
  void stop();
  std::optional<Signal> soundOf(Version version) const;

  Workspace& workspace_;
  std::vector<QPushButton*> buttons_;
  std::unique_ptr<QTemporaryDir> folder_;
  QProcess player_;
};

}  // namespace pdscope
