#include "ui/session/file_writer.h"

#include <fmt/ranges.h>

#include "core/commands/tiles.h"
#include "core/formats/files.h"
#include "core/loading/answer_file.h"
#include "core/loading/new_rows.h"
#include "core/problem/history.h"
#include "core/studies/fit_review.h"
#include "ui/media/picture_file.h"
#include "ui/text.h"

namespace pdscope {
namespace {

void predictInto(const std::filesystem::path& path, const std::filesystem::path& rows, const TableOptions& options,
                 const Forecaster& model, std::vector<std::string>& notes, Progress& progress) {
  if (std::error_code ignored; std::filesystem::equivalent(path, rows, ignored))
    throw InputError("the predictions would replace {}; give them another name", rows.string());
  writeFile(path, {predictRowsOf(rows, options, model, notes, progress)}, progress);
}

// The run may have been stopped or steered, so its own tile is solved again, like all the others.
std::string writeTileByTile(const std::filesystem::path& path, Problem problem, const Settings& settings,
                            Progress& progress) {
  requireAnswerFormat(path, problem);
  std::vector<std::string> notes;
  solveOtherTiles(problem, settings, notes, progress);
  const Result last = solveTile(problem, settings, notes, progress);
  if (std::string note = writeAnswer(path, problem, settings, last, qtPictures(), progress); !note.empty())
    notes.push_back(std::move(note));
  return fmt::to_string(fmt::join(notes, " "));
}

}  // namespace

FileWriter::FileWriter(Jobs& jobs) : jobs_(jobs) {
  connect(&jobs, &Jobs::collected, this,
          [this] { std::erase_if(writing_, [this](Jobs::Id id) { return jobs_.progressOf(id) == nullptr; }); });
}

void FileWriter::cancel() {
  for (const Jobs::Id id : writing_) jobs_.cancel(id);
}

void FileWriter::write(const std::filesystem::path& path, std::function<void(Progress&)> work, const Ended& ended) {
  const QString name = textOfPath(path);
  const auto writeAndTell = [this, name, ended, work = std::move(work)](Job& job) {
    work(job.progress());
    job.publish([this, name, ended] {
      emit written(name);
      if (ended) ended(true);
    });
  };
  const auto failure = [this, name, ended](const QString& message) {
    emit failed(message.isEmpty() ? name + " was not written." : message);
    if (ended) ended(false);
  };
  writing_.push_back(jobs_.start(writeAndTell, failure, Jobs::OnExit::Finish));
  emit started();
}

bool FileWriter::requireResult(const Run* run) {
  if (run != nullptr && run->state.result) return true;
  emit failed("There is no run to export.");
  return false;
}

void FileWriter::writeWorkspace(const std::filesystem::path& path, Document document, const Ended& ended) {
  write(
      path, [path, document = std::move(document)](Progress& progress) { writeDocument(path, document, progress); },
      ended);
}

void FileWriter::writeSignal(const std::filesystem::path& path, const std::shared_ptr<const LoadedProblem>& loaded,
                             const Run* run) {
  if (!requireResult(run)) return;
  const auto note = std::make_shared<std::string>();
  const auto work = [path, loaded, note, settings = run->settings, result = run->state.result](Progress& progress) {
    *note = loaded->showsOneTile() ? writeTileByTile(path, loaded->problem, settings, progress)
                                   : writeAnswer(path, loaded->problem, settings, *result, qtPictures(), progress);
  };
  write(path, work, [this, note](bool succeeded) {
    if (succeeded && !note->empty()) emit noted(toQString(*note));
  });
}

void FileWriter::writeProblem(const std::filesystem::path& path, const std::shared_ptr<const LoadedProblem>& loaded) {
  write(path, [path, loaded](Progress& progress) {
    if (capacityOf(path) != Capacity::Archive)
      throw InputError("cannot write {}: a problem has several arrays, so it needs .npz or .mat", path.string());
    writeFile(path, arraysOf(loaded->problem.arrays), progress);
  });
}

void FileWriter::writeHistory(const std::filesystem::path& path, const Run* run) {
  if (!requireResult(run)) return;
  const History& history = run->state.history;
  const auto tellIfThinned = [this, thinned = history.isThinned(), rows = std::ssize(history.records()),
                              epochs = run->state.report.epochs](bool succeeded) {
    if (succeeded && thinned)
      emit failed(
          toQString(fmt::format("The history was written, but it is thinned: {} rows for {} epochs. For every epoch, "
                                "use Copy as Command and add --history FILE.",
                                withThousands(rows), withThousands(epochs))));
  };
  write(
      path,
      [path, records = history.records()](Progress& progress) { writeFile(path, {historyTable(records)}, progress); },
      tellIfThinned);
}

void FileWriter::writeStudy(const std::filesystem::path& path, const std::shared_ptr<const LoadedProblem>& loaded,
                            const Study* study) {
  if (study == nullptr) return emit failed("There is no study to export.");
  write(path, [path, loaded, copy = std::shared_ptr(study->clone())](Progress& progress) {
    writeFile(path, copy->arraysFor(capacityOf(path), loaded->problem), progress);
  });
}

void FileWriter::writeFit(FitExport what, const std::filesystem::path& path, const std::filesystem::path& rows,
                          const std::shared_ptr<const LoadedProblem>& loaded, const Run* run,
                          std::shared_ptr<const Study> study) {
  if (!requireResult(run)) return;
  if (run->state.report.status != Status::Optimal)
    return emit failed(
        "The selected run has not reached its optimum, so there is no model to export. Run it to its end, or use "
        "Auto.");
  const auto notes = std::make_shared<std::vector<std::string>>();
  const auto work = [=, options = run->settings.model, result = run->state.result,
                     study = std::move(study)](Progress& progress) {
    const Regression& regression = *regressionOf(loaded->problem);
    const LinearModel model = regression.modelOfResult(*result, options);
    const auto* validation =
        study && study->solvesDone() > 0 ? static_cast<const CrossValidation*>(study.get()) : nullptr;
    const auto* source = std::get_if<ProblemSource>(&loaded->origin);
    switch (what) {
      case FitExport::Model:
        return writeFile(path, arraysOfFit(capacityOf(path), loaded->problem, model, validation), progress);
      case FitExport::Chosen:
        return writeFile(path,
                         {tableOfTerms(chosenTerms(
                             regression, model, validation != nullptr ? &validation->nearest(model.alpha) : nullptr))},
                         progress);
      case FitExport::OwnRows:
        return writeFile(path, {predictionsOfOwnRows(regression, model, validation)}, progress);
      case FitExport::NewRows:
        return predictInto(path, rows, source != nullptr ? source->table : TableOptions(),
                           Forecaster::of(regression, model), *notes, progress);
    }
  };
  write(path, work, tellingOf(notes));
}

void FileWriter::writePredictions(const Forecaster& model, const std::filesystem::path& path,
                                  const std::filesystem::path& rows) {
  const auto notes = std::make_shared<std::vector<std::string>>();
  write(
      path, [=](Progress& progress) { predictInto(path, rows, {}, model, *notes, progress); }, tellingOf(notes));
}

FileWriter::Ended FileWriter::tellingOf(std::shared_ptr<const std::vector<std::string>> notes) {
  return [this, notes = std::move(notes)](bool succeeded) {
    if (succeeded && !notes->empty())
      emit failed(toQString(fmt::format("The predictions were written. {}", fmt::join(*notes, " "))));
  };
}

}  // namespace pdscope
