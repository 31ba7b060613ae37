#include "ui/file_commands.h"

#include "ui/recent_files.h"
#include "ui/workspace/text.h"

namespace pdscope {
namespace {

constexpr const char* kCsv = "CSV table (*.csv)";
constexpr const char* kNpy = "NumPy array (*.npy)";

QString suffixOf(const QString& filter) { return filter.section("*.", 1).chopped(1); }

}  // namespace

FileCommands::FileCommands(Workspace& workspace, WorkKeeper& keeper, QWidget& window)
    : QObject(&window), workspace_(workspace), keeper_(keeper), window_(window) {
  connect(&workspace, &Workspace::fileRead, this, &FileCommands::import);
  connect(&keeper, &WorkKeeper::saveRequested, this, &FileCommands::save);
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
  QFileDialog* dialog =
      makeDialog("Open", {"Workspaces, arrays and tables (*.pdscope *.npz *.npy *.csv *.tsv *.txt)", "All files (*)"},
                 [this](const QString& path) { openFile(path); });
  dialog->setFileMode(QFileDialog::ExistingFile);
  dialog->open();
}

void FileCommands::openFile(const QString& path) {
  if (importDialog_) return workspace_.read(pathOfText(path), Workspace::ReadAs::Arrays);
  keeper_.whenSafe([this, path] { workspace_.read(pathOfText(path)); });
}

void FileCommands::import(const Dataset& dataset) {
  if (importDialog_) return importDialog_->add(dataset);
  rememberFile(textOfPath(dataset.path));
  if (isPlainProblem(dataset)) return workspace_.load(ProblemSource{.file = dataset.path}, {dataset});

  auto* dialog = new ImportDialog(&window_);
  importDialog_ = dialog;
  dialog->setAttribute(Qt::WA_DeleteOnClose);
  dialog->add(dataset);
  connect(dialog, &ImportDialog::anotherFileRequested, this, &FileCommands::open);
  connect(dialog, &QDialog::finished, this, [this, dialog](int result) {
    importDialog_ = nullptr;
    if (result == QDialog::Rejected) return workspace_.discard(dialog->takeDatasets());
    const ProblemSource source = dialog->source();
    workspace_.load(source, dialog->takeDatasets());
  });
  dialog->open();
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
  connect(dialog, &QDialog::rejected, &keeper_, &WorkKeeper::callOff);
}

void FileCommands::exportSignal() {
  askWhereToSave("Export signal", "signal", {kCsv, kNpy, "NumPy archive, with the dual y (*.npz)"},
                 [this](const QString& path) { workspace_.exportSignal(pathOfText(path)); });
}

void FileCommands::exportHistory() {
  askWhereToSave("Export history", "history", {kCsv, kNpy},
                 [this](const QString& path) { workspace_.exportHistory(pathOfText(path)); });
}

}  // namespace pdscope
