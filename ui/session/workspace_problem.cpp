#include "ui/session/undo_step.h"
#include "ui/session/workspace.h"
#include "ui/text.h"

// How the workspace changes its problem: by loading, opening or undoing. And how it is saved.
namespace pdscope {
namespace {

// For the problems that Undo can bring back. The latest one is kept whatever its size.
constexpr std::size_t kUndoBytes = std::size_t{512} << 20;

double defaultPace(const LoadedProblem& loaded) {
  constexpr double kNoisyPace = 120;                        // the error takes a thousand epochs or two to fall and rise
  if (loaded.problem.arrays.measurement) return kInfinity;  // its epochs are slow enough to watch
  return loaded.isNoisy() ? kNoisyPace : Runner::kOpeningPace;
}

}  // namespace

void Workspace::load(ProblemOrigin origin, std::vector<Dataset> known) {
  loadThen(std::move(origin), std::move(known), nullptr, [this] {
    if (!scheduler_.hasQueuedRun()) scheduler_.queue({});
  });
}

void Workspace::loadInDrag(ProblemOrigin origin, int gesture) {
  loadThen(
      std::move(origin), {}, nullptr, [this] { scheduler_.queue({.followsDrag = true}); }, gesture);
}

void Workspace::loadAndRace(ProblemOrigin origin, Method selected) {
  loadThen(std::move(origin), {}, nullptr, [this, selected] { raceSelecting(selected); });
}

void Workspace::loadExample(const Example& example) {
  try {
    example.readyOrigin();
  } catch (const InputError&) {
    return fail(currentFailure());
  }
  // Block is the one to watch: Auto is over at once, and PDA takes long.
  loadThen(example.origin, {}, &example, [this, runs = example.runs, study = example.study] {
    // A table gets the scratch run, which its cross-validation will replace.
    loaded_->capabilities({}).kind == ModelKind::Regression ? scheduler_.queue({})
                                                            : scheduler_.race(runs, Method::Block);
    if (study) startStudy(*study);
  });
}

void Workspace::loadThen(ProblemOrigin origin, std::vector<Dataset> known, const Example* example, Delivery begin,
                         int gesture) {
  scheduler_.stopRuns();
  studies_.stop(StudyRunner::Which::OfTheProblem);
  const auto entry = example != nullptr ? std::optional(*example) : std::nullopt;
  loader_.load(std::move(origin), std::move(known),
               [this, entry, gesture, begin = std::move(begin)](const auto& loaded) {
                 // The phase transition and the geometry make problems of their own. They stay open for another
                 // generated
                 // problem, and close for an entry of the gallery or for the user's data.
                 const bool leavesThem = entry || loaded->isUsersData();
                 changeProblem(stateFor(loaded, entry ? &*entry : nullptr), gesture,
                               leavesThem && !(loaded_ && !entry && loaded->isSameKindAs(*loaded_))
                                   ? StudyRunner::Which::All
                                   : StudyRunner::Which::OfTheProblem);
                 begin();
               });
  emit activityChanged();
}

Workspace::State Workspace::stateFor(const std::shared_ptr<const LoadedProblem>& loaded, const Example* example) const {
  // The settings of a gallery entry are kept only for another seed or size of the same problem.
  const bool anotherDraw = fromGallery_ && example == nullptr && loaded->isSameKindAs(*loaded_);
  Settings carried = settings();
  if (fromGallery_ && !anotherDraw) carried = {.solver = {.method = carried.solver.method}};
  // A step factor of 1 or more may diverge, so it is not carried over to another problem.
  if (Steps& steps = carried.solver.steps; steps.factor >= 1) steps.factor = Steps().factor;
  // The user's data starts with Auto, which is the method that needs no tuning.
  const bool startsAfresh = loaded_ && (lacksMatrix() || (loaded->isUsersData() && !loaded_->isUsersData()));
  const bool isReset = startsAfresh || (fromGallery_ && !anotherDraw);
  State next{
      .document = {.loaded = loaded,
                   .settings = loaded->adapted(startsAfresh ? Settings() : carried, isReset ? nullptr : loaded_.get()),
                   .views = views_,
                   .pace = anotherDraw
                               ? pace()
                               : chosenPace_.value_or(example != nullptr ? example->pace : defaultPace(*loaded)),
                   .note = example != nullptr ? example->watchFor : QString()},
      .fromGallery = example != nullptr || anotherDraw};
  Views& views = next.document.views;
  views.fit();
  views.otherScales.clear();
  views.epoch.reset();
  views.frame = views.reconstruction = 0;
  // Painting damage on a detail must not move the picture.
  if (loaded_ && loaded->problem.arrays.measurement && loaded->isSameKindAs(*loaded_)) {
    views.reconstruction = views_.reconstruction;
    views.zooms[kReconstructionZoom] = views_.zoom(kReconstructionZoom);
  }
  if (example != nullptr) {
    views.dual = example->showsDual;
    views.logarithmicX = example->logarithmicX;
    views.abscissa = example->countsSvds ? Abscissa::Svds : Abscissa::Epochs;
    views.left = Views().left;
    views.path = false;
    if (const Span corner{0, static_cast<double>(example->corner)}; example->corner > 0)
      views.zooms[kReconstructionZoom] = {corner, corner};
  }
  if (views.abscissa == Abscissa::Svds && !loaded->capabilities({}).svd) views.abscissa = Abscissa::Epochs;
  if (const bool fitsExactly = loaded->capabilities(next.document.settings).fitsExactly; fitsExactly != fitsExactly_)
    views.adaptTo(fitsExactly);
  return next;
}

void Workspace::changeProblem(State next, int gesture, StudyRunner::Which replaced) {
  if (!loaded_) {
    undo_.clear();
  } else if (gesture == 0 || lastDrag_ != std::pair(gesture, undo_.index())) {
    const auto other = std::make_shared<State>(state());
    const auto swap = [this, other] {
      loader_.cancel();
      scheduler_.clearQueue();
      problemRestored_ = true;
      install(std::exchange(*other, state()));
    };
    jobs_.discard(UndoStep::pushDone(undo_, "Change of Problem", swap, other->document.bytes(), kUndoBytes));
  }
  lastDrag_ = {gesture, undo_.index()};
  undo_.setClean();
  install(std::move(next), replaced);
}

void Workspace::install(State next, StudyRunner::Which replaced) {
  Document& document = next.document;
  // Everything is in place before any signal, or a run could be drawn against another problem.
  {
    const QSignalBlocker quiet(runs_);
    runs_.reset(std::move(document.runs), document.scratch, document.current);
  }
  loaded_ = std::move(document.loaded);
  scheduler_.setProblem(canSolve() ? loaded_ : nullptr, runs_.current() != nullptr && !runs_.current()->isOverlay()
                                                            ? runs_.current()->settings
                                                            : document.settings);
  scheduler_.runner().setPace(document.pace);
  studies_.reset(replaced, document.studies);
  optima_.setProblem(canSolve() ? loaded_ : nullptr);
  overlays_.forgetFolders();
  jobs_.drop(fieldJob_);
  views_ = document.views;
  if (const Studies open = studies_.all(); !shownStudy() && !open.empty()) views_.study = open.back()->kind().name;
  fitsExactly_ = loaded_->capabilities(settings()).fitsExactly;
  note_ = document.note;
  file_ = std::move(next.file);
  modified_ = next.modified;
  fromGallery_ = next.fromGallery;
  emit problemChanged();
  emit paceChanged();
  emit settingsChanged();
  emit runs_.changed();
  for (const StudyEntry& entry : studyEntries()) emit studyChanged(entry.kind);
  emit viewsChanged();
  emit workChanged();
  emit activityChanged();
}

void Workspace::read(const std::filesystem::path& path, ReadAs as, const std::filesystem::path& savedAs) {
  const auto open = [this, path, as, savedAs](Document document, bool isWorkspace) {
    // Saving must not replace a cluster's result, or a recovery file, with a workspace.
    const bool savesBack = isWorkspace && as != ReadAs::Recovery;
    scheduler_.clearQueue();
    changeProblem({std::move(document), savesBack ? std::filesystem::absolute(path) : savedAs, as == ReadAs::Recovery},
                  0, StudyRunner::Which::All);
    emit opened(textOfPath(path));
  };
  loader_.read(path, {}, open);
  emit activityChanged();
}

void Workspace::readArrays(const std::filesystem::path& path, const TableOptions& options) {
  loader_.read(path, options, nullptr);
  emit activityChanged();
}

void Workspace::discard(std::vector<Dataset> datasets) {
  if (!datasets.empty()) jobs_.discard(std::make_shared<std::vector<Dataset>>(std::move(datasets)));
}

Document Workspace::document() const {
  Document document{.loaded = loaded_, .settings = settings(), .views = views_, .pace = pace(), .note = note_};
  document.optima.assign(optima().begin(), optima().end());
  document.studies = studies_.all();
  std::erase_if(document.studies, [](const auto& study) { return study->kind().followsSettings; });
  for (const Run& run : runs_.all()) {
    if (!run.state.result && !run.isOverlay()) continue;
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
  modified_ = false;
  undo_.setClean();
  writer_.writeWorkspace(path, document(), [this, path, saved = std::weak_ptr(loaded_)](bool succeeded) {
    saving_ = false;
    if (saved.lock() == loaded_) {
      if (succeeded) file_ = std::filesystem::absolute(path);
      modified_ |= !succeeded;
    }
    emit workChanged();
    emit saveEnded(succeeded);
  });
}

}  // namespace pdscope
