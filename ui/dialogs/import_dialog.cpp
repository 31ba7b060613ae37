#include "ui/dialogs/import_dialog.h"

#include <QDialogButtonBox>
#include <QPushButton>
#include <QRegularExpression>

#include "core/formats/table/table.h"
#include "core/measurements/measurement_kind.h"
#include "core/models/catalog.h"
#include "ui/dialogs/catalog_page.h"
#include "ui/dialogs/regression_page.h"
#include "ui/dialogs/rpca_page.h"
#include "ui/dialogs/signal_page.h"
#include "ui/dialogs/system_page.h"
#include "ui/figures/media_preview.h"
#include "ui/widgets/field_names.h"
#include "ui/widgets/form.h"

namespace pdscope {
namespace {

// The dialog shows the fields that a note on the file would point to.
QString withoutHints(QString text) {
  text.remove(QRegularExpression(R"( \(--[a-z-]+\)|; choose another as .*:SHEET)"));
  text.replace("Columns of text were left out of the numbers",
               "These columns hold text. A fitted model uses those that are marked as categories");
  return withFieldNames(text);
}

QString contentsOf(const Dataset& dataset) {
  constexpr qsizetype kMostLines = 5;
  QStringList lines{textOfPath(dataset.path.filename()) + ": " + toQString(dataset.format)};
  for (const std::string& note : dataset.notes) lines << withoutHints(toQString(note));
  if (dataset.table) return lines.join('\n');
  for (const Array& array : dataset.arrays) {
    if (const auto* fault = std::get_if<Unreadable>(&array.content))
      lines << toQString(array.name + " " + fault->reason);
  }
  if (lines.size() > kMostLines) lines = lines.first(kMostLines) << "…";
  return lines.join('\n');
}

}  // namespace

bool isPlainProblem(const Dataset& dataset) {
  const std::optional<ModelKind> stated = modelStatedBy(dataset);
  if (stated && catalogEntry(*stated) != nullptr) return dataset.find("integer") == nullptr;
  const Array* a = dataset.find("A");
  const Array* b = dataset.find("b");
  if (b != nullptr && operatorMemberIn(dataset) != nullptr) return true;
  return a != nullptr && b != nullptr && std::min(b->rows(), b->cols()) == 1 && b->rows() * b->cols() == a->rows();
}

ImportDialog::ImportDialog(QWidget* parent)
    : QDialog(parent),
      files_(new NoteLabel("Files")),
      preview_(new ArrayPreview),
      use_(new QTabBar),
      verdict_(new NoteLabel("Verdict")) {
  setWindowTitle("Open data");
  describe(use_, "Use", "What to make of the data.");
  auto* buttons = new QDialogButtonBox(QDialogButtonBox::Open | QDialogButtonBox::Cancel);
  open_ = buttons->button(QDialogButtonBox::Open);
  describe(open_, "Open", "Load this problem and solve it.");
  QPushButton* another = buttons->addButton("Add a file…", QDialogButtonBox::ResetRole);
  describe(another, "Add a file", "List the arrays of another file too.");
  connect(another, &QPushButton::clicked, this, &ImportDialog::anotherFileRequested);
  connect(buttons, &QDialogButtonBox::accepted, this, &QDialog::accept);
  connect(buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);

  describe(media_, "Media preview", "The file as it was read.");
  media_->setFixedSize(preview_->width(), preview_->height() * 5 / 4);
  // Side by side, so that it fits a low screen.
  auto* grid = new QGridLayout(this);
  grid->setSizeConstraint(QLayout::SetFixedSize);
  auto* column = new QVBoxLayout;
  column->setSpacing(10);
  for (QWidget* part : std::initializer_list<QWidget*>{files_, preview_, media_, use_}) column->addWidget(part);
  column->addLayout(pageColumn_);
  column->addWidget(verdict_);
  column->addStretch();
  column->addWidget(buttons);
  grid->setSpacing(16);
  grid->addWidget(table_, 0, 0);
  grid->addLayout(column, 0, 1);
  for (const char* use : {"Solve Ax = b", "Fit a model", "Restore", "Low rank + sparse", "Others"}) use_->addTab(use);
  use_->setUsesScrollButtons(false);
  makePages();
  connect(use_, &QTabBar::currentChanged, this, &ImportDialog::review);
  connect(table_, &TablePage::optionsChanged, this, &ImportDialog::rereadTables);
  connect(table_, &TablePage::sheetChosen, this, [this](const QString& sheet) {
    Dataset& shown = datasets_[shownTable() - datasets_.data()];
    shown.path = sheetOf(shown.path).path.string() + ':' + sheet.toStdString();
    rereadTables();
  });
}

void ImportDialog::makePages() {
  qDeleteAll(pages_);
  pages_ = {new SystemPage, new RegressionPage, new SignalPage, new RpcaPage, new CatalogPage};
  for (ImportPage* each : pages_) {
    pageColumn_->addWidget(each);
    connect(each, &ImportPage::changed, this, &ImportDialog::review);
  }
}

void ImportDialog::rereadTables() {
  awaited_.clear();
  for (const Dataset& dataset : datasets_) {
    if (dataset.table) awaited_ << textOfPath(dataset.path);
  }
  open_->setEnabled(false);
  emit rereadingRequested(awaited_);
}

ProblemOrigin ImportDialog::origin() const {
  ProblemOrigin chosen = page().origin();
  if (auto* source = std::get_if<ProblemSource>(&chosen)) source->table = table_->options();
  if (auto* source = std::get_if<SignalSource>(&chosen)) source->table = table_->options();
  return chosen;
}

void ImportDialog::add(const Dataset& dataset) {
  const auto known = std::ranges::find(datasets_, dataset.path, &Dataset::path);
  if (known == datasets_.end()) {
    datasets_.push_back(dataset);
    list(dataset, datasets_.size() == 1);
  } else if (awaited_.removeAll(textOfPath(dataset.path)) > 0) {
    const bool wasReadable = known->arrays[0].holdsNumbers();
    *known = dataset;
    std::vector<QVariantMap> choices;
    for (const ImportPage* each : pages_) choices.push_back(each->choices());
    makePages();
    files_->clear();
    for (const Dataset& each : datasets_) list(each, !wasReadable && &each == datasets_.data());
    for (qsizetype i = 0; i < pages_.size() && wasReadable; ++i) pages_[i]->restore(choices[i]);
  }
  review();
}

void ImportDialog::list(const Dataset& dataset, bool isFirst) {
  files_->say((files_->text() + '\n' + contentsOf(dataset)).trimmed());
  const bool alone = dataset.arrays.size() == 1;
  const bool isMedia = alone && isMediaFile(dataset.path);
  std::vector<ListedArray> candidates;
  for (const Array& array : dataset.arrays) {
    if (!array.holdsNumbers()) continue;
    QString label = alone ? textOfPath(dataset.path.filename()) : toQString(array.name);
    if (!alone && datasets_.size() > 1) label += " in " + textOfPath(dataset.path.filename());
    candidates.push_back(
        {{dataset.path, alone ? "" : array.name}, array, label + "  (" + toQString(array.shapeText()) + ")", isMedia});
  }
  for (int index = 0; ImportPage* const each : pages_) {
    each->addFile(dataset, candidates);
    // Later pages are more specific, so the last likely one wins.
    if (isFirst && each->isLikely()) use_->setCurrentIndex(index);
    ++index;
  }
}

// One that cannot be read, or else the one that the page is about.
const Dataset* ImportDialog::shownTable() const {
  const ListedArray* principal = page().principal();
  const Dataset* shown = nullptr;
  for (const Dataset& dataset : datasets_) {
    if (!dataset.table) continue;
    if (!dataset.arrays[0].holdsNumbers()) return &dataset;
    if (principal == nullptr ? shown == nullptr : principal->location.path == dataset.path) shown = &dataset;
  }
  return shown;
}

void ImportDialog::review() {
  for (ImportPage* other : pages_) other->setVisible(other == &page());
  QString fault = page().review();
  const Dataset* table = shownTable();
  showPreview(table == nullptr ? page().principal() : nullptr);
  preview_->setVisible(table == nullptr && media_->isHidden());
  table_->setVisible(table != nullptr);
  if (table != nullptr) table_->showTable(*table);
  try {
    if (table != nullptr && !table->arrays[0].holdsNumbers())
      throw InputError("{} {}", table->path.filename().string(), std::get<Unreadable>(table->arrays[0].content).reason);
    checkOptionsApplied(table_->options(), datasets_);
  } catch (const InputError& error) {
    fault = withoutHints(asSentence(error.what()));
  }
  verdict_->say(fault, NoteLabel::Tone::Warning);
  open_->setEnabled(fault.isEmpty() && awaited_.isEmpty());
  open_->setDefault(true);
}

void ImportDialog::showPreview(const ListedArray* candidate) {
  const ArrayLocation location = candidate != nullptr ? candidate->location : ArrayLocation();
  if (std::exchange(previewed_, location) == location) return;
  const auto dataset = std::ranges::find(datasets_, location.path, &Dataset::path);
  const std::optional<Plot> media =
      candidate != nullptr && dataset != datasets_.end() ? mediaPreview(candidate->array, *dataset) : std::nullopt;
  media_->setPlot(media.value_or(Plot()));
  media_->setZoom({});
  media_->setVisible(media.has_value());

  preview_->showArray(candidate != nullptr && !media ? &candidate->array : nullptr);
}

}  // namespace pdscope
