#include "core/base/error.h"
#include "core/io/problems/result_file.h"
#include "core/io/problems/run_file.h"
#include "ui/media/answer_file.h"
#include "ui/session/workspace.h"
#include "ui/text.h"

// The part of Workspace that brings problems in and writes files.
namespace pdscope {
namespace {

Dataset readArraysOrWorkspace(const std::filesystem::path& path, Progress& progress) {
  try {
    return readAnyFile(path, progress);
  } catch (const InputError& error) {
    if (path.extension() != kWorkspaceExtension) throw;
    throw InputError("This workspace cannot be opened. {}", error.what());
  }
}

}  // namespace

void Workspace::prepare(Jobs::Work work) {
  jobs_.drop(loadJob_);
  loadJob_ = jobs_.start(std::move(work), [this](const QString& message) {
    loadJob_ = 0;
    wanted_.reset();
    fail(message);
  });
  emit activityChanged();
}

void Workspace::load(Recipe recipe, std::vector<Dataset> known) {
  loadThen(std::move(recipe), std::move(known), [this] { wanted_ = wanted_.value_or(RunMode{}); });
}

void Workspace::loadAndRace(Recipe recipe) {
  loadThen(std::move(recipe), {}, [this] { race(); });
}

void Workspace::loadExample(const Example& example) {
  loadThen(example.recipe, {}, [this, example] {
    wanted_.reset();
    note_ = example.watchFor;
    runner_.startRace(loaded_, example.runs);
    if (const Run* watched = runs_.current()) settings_ = watched->settings;
    suitViews();
    measureScale();
    emit settingsChanged();
  });
}

void Workspace::loadThen(Recipe recipe, std::vector<Dataset> known, Delivery begin) {
  stopSolving();
  prepare([this, recipe = std::move(recipe), known = std::move(known), begin = std::move(begin)](Job& job) mutable {
    ProblemArrays arrays = arraysFrom(recipe, job.progress(), std::move(known));
    auto loaded = std::make_shared<const LoadedProblem>(
        LoadedProblem::of(Problem::of(std::move(arrays), job.progress()), recipe));
    job.publish([this, loaded = std::move(loaded), begin] { adoptProblem(loaded, begin); });
  });
}

void Workspace::adoptProblem(const std::shared_ptr<const LoadedProblem>& loaded, const Delivery& begin) {
  Document fresh{.loaded = loaded,
                 .settings = loaded->suited(lacksMatrix() ? Settings() : settings_, loaded_.get()),
                 .views = views_,
                 .pace = pace()};
  fresh.views.fit();
  fresh.views.epoch.reset();
  fresh.views.frame = 0;
  if (fresh.views.abscissa == Abscissa::Svds && !loaded->capabilities({}).svd) fresh.views.abscissa = Abscissa::Epochs;
  // The opening pace is for runs that would otherwise be over at once.
  if (fresh.pace == Runner::kOpeningPace && loaded->problem.arrays.sampling) fresh.pace = kInfinity;
  file_.clear();
  if (const bool fitsExactly = loaded->capabilities(fresh.settings).fitsExactly; fitsExactly != fitsExactly_)
    fresh.views.suit(fitsExactly);
  install(std::move(fresh));
  begin();
}

void Workspace::install(Document document) {
  loadJob_ = 0;
  runner_.abandon();
  sweepWanted_ = false;
  jobs_.drop(sweepJob_);
  // Everything is in place before anything is told, or a run could be drawn against another problem.
  {
    const QSignalBlocker quiet(runs_);
    runs_.reset(std::move(document.runs), document.scratch, document.current);
  }
  jobs_.discard(std::exchange(loaded_, std::move(document.loaded)));
  settings_ = document.settings;
  sweep_ = std::move(document.sweep);
  views_ = document.views;
  fitsExactly_ = loaded_->capabilities(settings_).fitsExactly;
  note_ = document.note;
  touched_ = false;
  measureScale();
  undo_.clear();
  setPace(document.pace);
  emit problemChanged();
  emit settingsChanged();
  emit runs_.changed();
  emit sweepChanged();
  emit viewsChanged();
  emit workChanged();
}

void Workspace::read(const std::filesystem::path& path, ReadAs as) {
  prepare([this, path, as](Job& job) {
    Dataset dataset = readArraysOrWorkspace(path, job.progress());
    if (as == ReadAs::Arrays || !isDocument(dataset)) {
      return job.publish([this, dataset = std::move(dataset)] {
        loadJob_ = 0;
        emit fileRead(dataset);
      });
    }
    // Saving must not replace a cluster's result, or a recovery file, with a workspace.
    const bool savesBack = as != ReadAs::Recovery && !RunFile::isIn(dataset);
    job.publish([this, path, as, savesBack, document = documentOf(dataset, job.progress())]() mutable {
      wanted_.reset();
      file_ = savesBack ? std::filesystem::absolute(path) : "";
      install(std::move(document));
      if (as == ReadAs::Recovery) touch();
      emit opened(textOfPath(path));
    });
  });
}

void Workspace::discard(std::vector<Dataset> datasets) {
  if (!datasets.empty()) jobs_.discard(std::make_shared<std::vector<Dataset>>(std::move(datasets)));
}

bool Workspace::hasUnsavedWork() const { return (touched_ || !undo_.isClean()) && (runs_.hasKept() || !file_.empty()); }

Document Workspace::document() const {
  Document document{
      .loaded = loaded_, .settings = settings_, .sweep = sweep_, .views = views_, .pace = pace(), .note = note_};
  for (const Run& run : runs_.all()) {
    if (!run.state.result) continue;
    if (&run == runs_.scratch()) document.scratch = std::ssize(document.runs);
    if (&run == runs_.current()) document.current = std::ssize(document.runs);
    document.runs.push_back(run);
  }
  return document;
}

void Workspace::save(const std::filesystem::path& path) {
  if (!loaded_ || saving_) return;
  // Clean from here, so that what changes during the writing counts as unsaved.
  saving_ = true;
  touched_ = false;
  undo_.setClean();
  const auto ended = [this, path, saved = std::weak_ptr(loaded_)](bool succeeded) {
    saving_ = false;
    if (saved.lock() == loaded_) {
      if (succeeded) file_ = std::filesystem::absolute(path);
      touched_ |= !succeeded;
    }
    emit workChanged();
    emit saveEnded(succeeded);
  };
  write(
      path, [path, document = document()](Progress& progress) { writeDocument(path, document, progress); }, ended);
}

void Workspace::write(const std::filesystem::path& path, std::function<void(Progress&)> work,
                      const std::function<void(bool)>& ended) {
  const QString name = textOfPath(path);
  const auto writeAndTell = [this, name, ended, work = std::move(work)](Job& job) {
    work(job.progress());
    job.publish([this, name, ended] {
      emit written(name);
      if (ended) ended(true);
    });
  };
  const auto failure = [this, name, ended](const QString& message) {
    fail(message.isEmpty() ? name + " was not written." : message);
    if (ended) ended(false);
  };
  writeJobs_.push_back(jobs_.start(writeAndTell, failure, Jobs::OnExit::Finish));
  emit activityChanged();
}

const Run* Workspace::runToExport() {
  const Run* current = runs_.current();
  if (current != nullptr && current->state.result) return current;
  fail("There is no run to export.");
  return nullptr;
}

void Workspace::exportSignal(const std::filesystem::path& path) {
  const Run* current = runToExport();
  if (current == nullptr) return;
  write(path, [path, loaded = loaded_, settings = current->settings, result = current->state.result](
                  Progress& progress) { writeAnswer(path, loaded->problem, settings, *result, progress); });
}

void Workspace::exportHistory(const std::filesystem::path& path) {
  const Run* current = runToExport();
  if (current == nullptr) return;
  write(path, [path, records = current->state.history.records()](Progress& progress) {
    writeFile(path, {historyTable(records)}, progress);
  });
}

}  // namespace pdscope
