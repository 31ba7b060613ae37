#pragma once

#include "core/studies/sweep.h"
#include "ui/session/jobs.h"

namespace pdscope {

/// The settings with which σ is worth tuning: Auto sets σ itself, so Block takes its place.
Settings tunableSettings(Settings settings);
/// The window's sweep. Without a range, it is around the suggested σ.
std::unique_ptr<Study> makeSweep(const Settings& settings, std::optional<ExponentRange> range);

/// Runs one study at a time as a job, and holds its newest results.
class StudyRunner : public QObject {
  Q_OBJECT

 public:
  explicit StudyRunner(Jobs& jobs);

  /// Null when there is none, or when it is of another kind.
  template <class Kind = Study>
  const Kind* results() const {
    return dynamic_cast<const Kind*>(results_.get());
  }
  bool running() const { return job_ != 0 || queued_; }
  /// Of the study that is running.
  const QString& activity() const { return activity_; }

  /// Replaces the study that is running. The old results stay until the new study has begun.
  void queue(std::unique_ptr<Study> study);
  void launchQueued(const Problem& problem);
  /// Keeps the results so far.
  void stop();
  /// Stops, and holds these results instead, without a signal.
  void reset(std::shared_ptr<const Study> results = nullptr);

 signals:
  /// It has new results, or it has ended.
  void changed();
  void failed(const QString& message);

 private:
  Jobs& jobs_;
  Jobs::Id job_ = 0;
  QString activity_;
  std::shared_ptr<Study> queued_;
  std::shared_ptr<const Study> results_;
};

}  // namespace pdscope
