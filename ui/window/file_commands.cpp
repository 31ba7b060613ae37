#include "ui/window/file_commands.h"

#include "ui/dialogs/saved_model_dialog.h"
#include "ui/figures/presenters.h"
#include "ui/text.h"
#include "ui/window/recent_files.h"

namespace pdscope {
namespace {

QString suffixOf(const QString& filter) { return filter.section("*.", 1).chopped(1); }

// The first is the default: for a signal, the format that it came in.
QStringList filtersFor(const LoadedProblem& loaded) {
  QStringList filters = loaded.presenter->answerFilters();
  if (const auto* source = std::get_if<SignalSource>(&loaded.origin)) {
    const QString came =
        textOfPath(source->signal.path.extension()).toLower().replace("jpeg", "jpg").replace("tiff", "tif");
    std::stable_partition(filters.begin(), filters.end(),
                          [&](const QString& filter) { return '.' + suffixOf(filter) == came; });
  }
  return filters;
}

}  // namespace

FileCommands::FileCommands(Workspace& workspace, UnsavedWorkGuard& guard, QWidget& window)
    : QObject(&window), workspace_(workspace), guard_(guard), window_(window) {
  connect(&workspace, &Workspace::fileRead, this, &FileCommands::import);
  connect(&workspace, &Workspace::exportRequested, this, &FileCommands::exportFit);
  connect(&guard, &UnsavedWorkGuard::saveRequested, this, &FileCommands::save);
  const auto remember = [this] {
    if (!workspace_.file().empty()) rememberFile(textOfPath(workspace_.file()));
  };
  connect(&workspace, &Workspace::opened, this, remember);
  connect(&workspace, &Workspace::saveEnded, this, remember);
}

QFileDialog* FileCommands::makeDialog(const QString& title, const QStringList& filters, Chosen chosen) {
  auto* dialog = new QFileDialog(importDialog_ ? importDialog_.data() : &window_, title, folder_);
  dialog->setAttribute(Qt::WA_DeleteOnClose);
  dialog->setNameFilters(filters);
  connect(dialog, &QFileDialog::fileSelected, this, [this, chosen = std::move(chosen)](const QString& path) {
    folder_ = QFileInfo(path).absolutePath();
    chosen(path);
  });
  return dialog;
}

void FileCommands::open() {
  const QString arrays =
      "*.npz *.npy *.mat *.mtx *.cfl *.h5 *.mps *.gz *.csv *.tsv *.txt *.dat *.xlsx *.xlsm *.ods *.svm *.libsvm";
  const QString media = "*.wav *.flac *.ogg *.aif *.aiff *.mp3 *.png *.jpg *.jpeg *.tif *.tiff *.bmp";
  QFileDialog* dialog =
      makeDialog("Open",
                 {QString("All that pdscope reads (*.pdscope %1 %2)").arg(arrays, media), "Workspaces (*.pdscope)",
                  QString("Arrays, tables and linear programs (%1)").arg(arrays),
                  QString("Sound and images (%1)").arg(media), "All files (*)"},
                 [this](const QString& path) { openFile(path); });
  dialog->setFileMode(QFileDialog::ExistingFile);
  dialog->open();
}

void FileCommands::openFolder() {
  QFileDialog* dialog = makeDialog("Open a folder of frames", {}, [this](const QString& path) { openFile(path); });
  dialog->setFileMode(QFileDialog::Directory);
  dialog->open();
}

void FileCommands::addOverlay() {
  QFileDialog* dialog = makeDialog("Add overlay", {"Tables (*.csv *.tsv *.txt *.dat)", "All files (*)"},
                                   [this](const QString& path) { workspace_.addOverlay(pathOfText(path)); });
  dialog->setFileMode(QFileDialog::ExistingFile);
  dialog->open();
}

void FileCommands::openFile(const QString& path) { openFiles({path}); }

void FileCommands::openFiles(const QStringList& paths) {
  if (paths.isEmpty()) return;
  const QString& path = paths.front();
  waiting_ = paths.mid(1);
  if (importDialog_) return workspace_.readArrays(pathOfText(path), importDialog_->tableOptions());
  guard_.whenSafe([this, path] { workspace_.read(pathOfText(path)); });
}

void FileCommands::import(const Dataset& dataset) {
  if (!importDialog_) {
    rememberFile(textOfPath(dataset.path));
    if (Forecaster::isIn(dataset)) return showSavedModel(dataset);
    if (waiting_.isEmpty() && isPlainProblem(dataset))
      // LIBSVM text is made for learning from.
      return workspace_.load(
          ProblemSource{
              .file = dataset.path,
              .model = dataset.format.starts_with("LIBSVM") ? std::optional(ModelKind::Regression) : std::nullopt},
          {dataset});
    makeImportDialog();
  }
  importDialog_->add(dataset);
  if (!importDialog_->isVisible()) importDialog_->open();
  openFiles(std::exchange(waiting_, {}));
}

void FileCommands::showSavedModel(const Dataset& dataset) {
  waiting_.clear();
  try {
    auto* dialog = new SavedModelDialog(dataset, &window_);
    connect(dialog, &QDialog::accepted, this, [this, dialog] {
      askForRows([this, model = dialog->model()](const QString& rows) {
        askWhereToSave("Export predictions", "predictions", {kCsvFilter, kNpyFilter},
                       [this, model, rows](const QString& path) {
                         workspace_.exportPredictions(model, pathOfText(path), pathOfText(rows));
                       });
      });
    });
    dialog->open();
  } catch (const InputError&) {
    emit workspace_.failed(currentFailure());
  }
}

void FileCommands::askForRows(Chosen chosen) {
  QFileDialog* dialog = makeDialog("Rows to predict", {"All files (*)"}, std::move(chosen));
  dialog->setFileMode(QFileDialog::ExistingFile);
  dialog->open();
}

void FileCommands::makeImportDialog() {
  auto* dialog = new ImportDialog(&window_);
  importDialog_ = dialog;
  dialog->setAttribute(Qt::WA_DeleteOnClose);
  connect(dialog, &ImportDialog::anotherFileRequested, this, &FileCommands::open);
  connect(dialog, &ImportDialog::rereadingRequested, this, &FileCommands::openFiles);
  connect(dialog, &QDialog::finished, this, [this, dialog](int result) {
    importDialog_ = nullptr;
    waiting_.clear();
    dialog->disconnect(this);  // a field that loses the focus may still report

    if (result == QDialog::Rejected) return workspace_.discard(dialog->takeDatasets());
    const ProblemOrigin origin = dialog->origin();
    // Columns that are declared as categories must be read again, as words.
    if (const auto* source = std::get_if<ProblemSource>(&origin); source != nullptr && !source->categories.empty()) {
      workspace_.discard(dialog->takeDatasets());
      return workspace_.load(origin);
    }
    workspace_.load(origin, dialog->takeDatasets());
  });
}

QFileDialog* FileCommands::askWhereToSave(const QString& title, const QString& name, const QStringList& filters,
                                          Chosen chosen) {
  QFileDialog* dialog = makeDialog(title, filters, std::move(chosen));
  dialog->setAcceptMode(QFileDialog::AcceptSave);
  dialog->setDefaultSuffix(suffixOf(filters.front()));
  dialog->selectFile(name + '.' + dialog->defaultSuffix());
  connect(dialog, &QFileDialog::filterSelected, dialog,
          [dialog](const QString& filter) { dialog->setDefaultSuffix(suffixOf(filter)); });
  dialog->open();
  return dialog;
}

void FileCommands::save() {
  if (workspace_.file().empty()) return saveAs();
  workspace_.save(workspace_.file());
}

void FileCommands::saveAs() {
  const QString name = workspace_.file().empty() ? "workspace" : textOfPath(workspace_.file().stem());
  const QFileDialog* dialog = askWhereToSave("Save workspace", name, {"pdscope workspace (*.pdscope)"},
                                             [this](const QString& path) { workspace_.save(pathOfText(path)); });
  connect(dialog, &QDialog::rejected, &guard_, &UnsavedWorkGuard::cancelPending);
}

void FileCommands::exportSignal() {
  askWhereToSave("Export signal", "signal", filtersFor(*workspace_.loaded()),
                 [this](const QString& path) { workspace_.exportSignal(pathOfText(path)); });
}

void FileCommands::exportProblem() {
  askWhereToSave("Export problem", "problem", {"NumPy archive (*.npz)", "MATLAB file (*.mat)"},
                 [this](const QString& path) { workspace_.exportProblem(pathOfText(path)); });
}

void FileCommands::exportHistory() {
  const Run* run = workspace_.runs().current();
  const bool thinned = run != nullptr && run->state.history.isThinned();
  askWhereToSave("Export history", thinned ? "history-thinned" : "history", {kCsvFilter, kNpyFilter},
                 [this](const QString& path) { workspace_.exportHistory(pathOfText(path)); });
}

void FileCommands::exportAnimation(Chosen write) {
  askWhereToSave("Export animation", "run", {"Animated GIF (*.gif)"}, std::move(write));
}

void FileCommands::exportFit(FitExport what) {
  const auto save = [this, what](const QString& rows) {
    const QString name = what == FitExport::Model ? "model" : what == FitExport::Chosen ? "chosen" : "predictions";
    askWhereToSave(
        "Export " + name, name, workspace_.loaded()->presenter->answerFilters().first(what == FitExport::Model ? 3 : 1),
        [this, what, rows](const QString& path) { workspace_.exportFit(what, pathOfText(path), pathOfText(rows)); });
  };
  if (what != FitExport::NewRows) return save({});
  askForRows(save);
}

void FileCommands::exportStudy() {
  askWhereToSave("Export study", "study",
                 {kCsvFilter, kNpyFilter, "NumPy archive, with all its arrays (*.npz)",
                  "MATLAB file, with all its arrays (*.mat)"},
                 [this](const QString& path) { workspace_.exportStudy(pathOfText(path)); });
}

}  // namespace pdscope
