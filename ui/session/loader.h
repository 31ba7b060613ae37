#pragma once

#include "ui/session/document.h"
#include "ui/session/jobs.h"

namespace pdscope {

/// Generates problems and reads files as a job. A new request cancels the one before.
class Loader : public QObject {
  Q_OBJECT

 public:
  explicit Loader(Jobs& jobs) : jobs_(jobs) {}

  bool busy() const { return job_ != 0; }
  const Progress* progress() const { return jobs_.progressOf(job_); }
  void cancel() { jobs_.drop(job_); }

  using TakeProblem = std::function<void(const std::shared_ptr<const LoadedProblem>&)>;
  /// `known` holds files that have been read already.
  void load(ProblemOrigin origin, std::vector<Dataset> known, TakeProblem take);

  /// `isWorkspace` is false for a cluster's result.
  using TakeDocument = std::function<void(Document, bool isWorkspace)>;
  /// A workspace or a cluster's result goes to `take`, if that is set. Any other file is answered with fileRead().
  void read(const std::filesystem::path& path, TableOptions options, TakeDocument take);

 signals:
  void fileRead(const pdscope::Dataset& dataset);
  void failed(const QString& message);

 private:
  /// `work` returns what to do with its result.
  void start(std::function<Delivery(Progress&)> work);

  Jobs& jobs_;
  Jobs::Id job_ = 0;
};

}  // namespace pdscope
