#include "ui/file_commands.h"

#include "ui/workspace/text.h"

namespace pdscope {
namespace {

constexpr const char* kCsv = "CSV table (*.csv)";
constexpr const char* kNpy = "NumPy array (*.npy)";

QString suffixOf(const QString& filter) { return filter.section("*.", 1).chopped(1); }

}  // namespace

FileCommands::FileCommands(Workspace& workspace, const PlotArea& plots, QWidget& window)
    : QObject(&window), workspace_(workspace), plots_(plots), window_(window) {
  connect(&workspace, &Workspace::fileRead, this, &FileCommands::import);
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
  QFileDialog* dialog = makeDialog("Open", {"Arrays and tables (*.npz *.npy *.csv *.tsv *.txt)", "All files (*)"},
                                   [this](const QString& path) { workspace_.read(pathOfText(path)); });
  dialog->setFileMode(QFileDialog::ExistingFile);
  dialog->open();
}

void FileCommands::import(const Dataset& dataset) {
  if (importDialog_) return importDialog_->add(dataset);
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

void FileCommands::askWhereToSave(const QString& title, const QString& name, const QStringList& filters,
                                  Chosen chosen) {
  QFileDialog* dialog = makeDialog(title, filters, std::move(chosen));
  dialog->setAcceptMode(QFileDialog::AcceptSave);
  dialog->setDefaultSuffix(suffixOf(filters.front()));
  dialog->selectFile(name + '.' + dialog->defaultSuffix());
  connect(dialog, &QFileDialog::filterSelected, dialog,
          [dialog](const QString& filter) { dialog->setDefaultSuffix(suffixOf(filter)); });
  dialog->open();
}

void FileCommands::exportPlots() {
  const auto save = [this](const QString& path) {
    try {
      saveFigure(figureOf(plots_.shown()), path);
      emit written(path);
    } catch (const std::exception&) {
      emit failed(currentFailure());
    }
  };
  askWhereToSave("Export plots", "plots", {"PNG image (*.png)", "SVG drawing (*.svg)", "PDF document (*.pdf)"}, save);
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
