#pragma once

#include <QUndoStack>

#include "ui/session/run.h"

namespace pdscope {

/// The runs of one problem, oldest first. The scratch run is replaced by the next run, the others by the next race,
/// and a kept run or an overlay by nothing.
class RunList : public QObject {
  Q_OBJECT

 public:
  explicit RunList(QUndoStack& undo) : undo_(undo) {}

  std::span<const Run> all() const { return runs_; }
  /// These three are null where there is none, and good until the list next changes.
  const Run* find(int id) const;
  const Run* scratch() const { return find(scratchId_); }
  /// The run that the reconstruction, the status line and the exports are about.
  const Run* current() const { return find(currentId_); }
  bool hasKept() const;

  void setCurrent(int id);

  // What the user does, and can undo.
  /// A run that is given a name or a colour is kept too.
  void setLook(int id, RunLook look);
  void remove(const std::vector<int>& ids);
  std::vector<int> unkept() const;

  // What the workspace does.
  /// Adds an empty run in a colour of its own, and returns its id.
  int add(const Settings& settings);
  /// Adds the curve of that file, in place of an earlier one from it, and returns its id.
  int addOverlay(const std::filesystem::path& path, RunState state);
  /// Makes the scratch run current and visible, adding one if need be, and returns its id.
  int claimScratch(const Settings& settings, bool followsDrag);
  void update(int id, RunState state, const Settings& settings);
  void markStopped(int id);
  void markPaused(int id, bool paused);
  /// It holds until the next update().
  void markLongEpoch(int id, LongEpoch reached);
  void dropUnkept();
  /// The scratch run stays, as a race's runs do, and the next run gets a row of its own.
  void releaseScratch() { scratchId_ = 0; }
  /// Runs without an id get one. The places are counted from 0.
  void reset(std::vector<Run> runs = {}, std::optional<Index> scratchPlace = {},
             std::optional<Index> currentPlace = {});

 signals:
  void changed();
  /// Another run is current, other than by claimScratch() or reset().
  void selected();
  /// A kept run went further.
  void keptRunAdvanced();
  void removed(int id);

 private:
  Run* findMutable(int id) { return const_cast<Run*>(find(id)); }

  QColor colorFor(Method method) const;
  QColor leastUsed(const QList<QColor>& colors) const;
  void applyLook(int id, const RunLook& look, bool mayBeScratch);
  std::vector<Run> take(const std::vector<int>& ids);

  QUndoStack& undo_;
  std::vector<Run> runs_;
  int lastId_ = 0;
  int scratchId_ = 0;
  int currentId_ = 0;
};

}  // namespace pdscope
