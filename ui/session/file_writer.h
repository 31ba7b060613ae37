#pragma once

#include "core/studies/study.h"
#include "ui/session/document.h"
#include "ui/session/jobs.h"

namespace pdscope {

struct Forecaster;

/// What can be written of a regression.
enum class FitExport {
  Model,    ///< every term, as the command writes it
  Chosen,   ///< the table in the window
  OwnRows,  ///< the fitted and the held-out value of each row
  NewRows,  ///< predictions for another file
};

/// Writes workspaces and exports as jobs, which finish even if the window closes. Each takes its data as it is at the
/// call, and answers with written() or failed().
class FileWriter : public QObject {
  Q_OBJECT

 public:
  using Ended = std::function<void(bool succeeded)>;

  explicit FileWriter(Jobs& jobs);

  bool busy() const { return !writing_.empty(); }
  /// Of the oldest job. It must be busy.
  const Progress* progress() const { return jobs_.progressOf(writing_.front()); }
  void cancel();

  void writeWorkspace(const std::filesystem::path& path, Document document, const Ended& ended);
  /// `run` may be null, which fails.
  void writeSignal(const std::filesystem::path& path, const std::shared_ptr<const LoadedProblem>& loaded,
                   const Run* run);
  void writeProblem(const std::filesystem::path& path, const std::shared_ptr<const LoadedProblem>& loaded);
  void writeHistory(const std::filesystem::path& path, const Run* run);
  void writeStudy(const std::filesystem::path& path, const std::shared_ptr<const LoadedProblem>& loaded,
                  const Study* study);

  /// `run` and `study` may be null.
  void writeFit(FitExport what, const std::filesystem::path& path, const std::filesystem::path& rows,
                const std::shared_ptr<const LoadedProblem>& loaded, const Run* run, std::shared_ptr<const Study> study);
  /// By a saved model, for the rows of a file.
  void writePredictions(const Forecaster& model, const std::filesystem::path& path, const std::filesystem::path& rows);

 signals:
  void started();
  void written(const QString& path);
  /// On what was written, such as a change in the type of its samples.
  void noted(const QString& message);
  void failed(const QString& message);

 private:
  void write(const std::filesystem::path& path, std::function<void(Progress&)> work, const Ended& ended = nullptr);
  /// For when predictions have been written: tells of the notes that were made meanwhile.
  Ended tellingOf(std::shared_ptr<const std::vector<std::string>> notes);
  bool requireResult(const Run* run);

  Jobs& jobs_;
  std::vector<Jobs::Id> writing_;
};

}  // namespace pdscope
