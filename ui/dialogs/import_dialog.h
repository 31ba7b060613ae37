#pragma once

#include <QDialog>
#include <QTabBar>

#include "ui/dialogs/array_preview.h"
#include "ui/dialogs/import_page.h"
#include "ui/dialogs/table_page.h"
#include "ui/plots/plot_view.h"
#include "ui/widgets/note_label.h"

namespace pdscope {

/// Whether a file holds a whole problem under the usual names, so that there is nothing to ask.
bool isPlainProblem(const Dataset& dataset);

/// Shows how one or more files were read, and asks what to make of their arrays.
class ImportDialog : public QDialog {
  Q_OBJECT

 public:
  explicit ImportDialog(QWidget* parent);

  /// Lists its arrays, and guesses those that have not been chosen yet. A table that is there already is replaced.
  void add(const Dataset& dataset);
  ProblemOrigin origin() const;
  const TableOptions& tableOptions() const { return table_->options(); }
  std::vector<Dataset> takeDatasets() { return std::exchange(datasets_, {}); }

 signals:
  void anotherFileRequested();
  /// With the present options.
  void rereadingRequested(const QStringList& paths);

 private:
  void makePages();
  void list(const Dataset& dataset, bool isFirst);
  void rereadTables();
  const Dataset* shownTable() const;
  ImportPage& page() const { return *pages_[use_->currentIndex()]; }
  void review();
  void showPreview(const ListedArray* candidate);

  std::vector<Dataset> datasets_;
  NoteLabel* files_;
  ArrayPreview* preview_;
  PlotView* media_ = new PlotView;
  std::optional<ArrayLocation> previewed_;
  TablePage* table_ = new TablePage;
  QStringList awaited_;  ///< tables that are being read again
  QVBoxLayout* pageColumn_ = new QVBoxLayout;
  QTabBar* use_;
  QList<ImportPage*> pages_;
  NoteLabel* verdict_;
  QPushButton* open_ = nullptr;
};

}  // namespace pdscope
