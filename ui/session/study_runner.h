#pragma once

#include "ui/session/jobs.h"
#include "ui/session/study_entry.h"

namespace pdscope {

/// Runs studies as jobs, one of each kind at most, and holds their newest results.
class StudyRunner : public QObject {
  Q_OBJECT

 public:
  /// Those of one problem end with it. The others make problems of their own.
  enum class Which { All, OfTheProblem };

  explicit StudyRunner(Jobs& jobs);

  /// Null when there is none.
  std::shared_ptr<const Study> results(StudyKind kind) const { return slotOf(kind).results; }
  template <class Kind>
  const Kind* results() const {
    return static_cast<const Kind*>(slotOf(Kind::kKind).results.get());
  }
  Studies all() const;
  /// Has the newest parameters, which the results lack until a study that was just queued has begun.
  std::shared_ptr<const Study> newest(StudyKind kind) const {
    return slotOf(kind).requested ? slotOf(kind).requested : results(kind);
  }
  bool running(StudyKind kind) const { return slotOf(kind).running(); }
  bool running() const { return std::ranges::any_of(slots_, &Slot::running); }
  /// Of a study that is running.
  QString activity() const;

  /// Replaces the one of its kind. The old results stay until the new study has begun.
  void queue(std::unique_ptr<Study> study);
  void launchQueued(const Problem& problem);
  /// Keeps the results so far.
  void stop(Which which = Which::All);
  void close(StudyKind kind);
  /// Closes those, and takes the ones of `studies` for which that leaves room, without a signal.
  void reset(Which which, const Studies& studies);

 signals:
  /// It has new results, or it has ended.
  void changed(pdscope::StudyKind kind);
  void failed(const QString& message);

 private:
  struct Slot {
    bool running() const { return job != 0 || queued; }

    Jobs::Id job = 0;
    QString activity;
    std::shared_ptr<const Study> requested;  ///< as it was queued
    std::shared_ptr<Study> queued;
    std::shared_ptr<const Study> results;
  };

  const Slot& slotOf(StudyKind kind) const { return slots_[&entryOf(kind) - studyEntries().data()]; }
  Slot& slotOf(StudyKind kind) { return slots_[&entryOf(kind) - studyEntries().data()]; }
  void halt(StudyKind kind);
  void receive(const std::shared_ptr<const Study>& reached);

  Jobs& jobs_;
  std::vector<Slot> slots_ = std::vector<Slot>(studyEntries().size());
};

}  // namespace pdscope
