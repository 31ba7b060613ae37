#include "ui/dialogs/import_dialog.h"

#include <QDialogButtonBox>
#include <QPushButton>

#include "core/models/catalog.h"
#include "core/problem/measurements.h"
#include "ui/dialogs/catalog_page.h"
#include "ui/dialogs/rpca_page.h"
#include "ui/dialogs/signal_page.h"
#include "ui/dialogs/system_page.h"
#include "ui/figures/media_preview.h"
#include "ui/widgets/form.h"

namespace pdscope {
namespace {

QString contentsOf(const Dataset& dataset) {
  constexpr qsizetype kMostLines = 5;
  QStringList lines{textOfPath(dataset.path.filename()) + ": " + toQString(dataset.format)};
  for (const std::string& note : dataset.notes) lines << toQString(note);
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
  if (b != nullptr && measurementIn(dataset) != nullptr) return true;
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
  auto* column = new QVBoxLayout(this);
  column->setSizeConstraint(QLayout::SetFixedSize);
  column->setSpacing(10);
  for (QWidget* part : std::initializer_list<QWidget*>{files_, preview_, media_, use_}) column->addWidget(part);
  addPage("Solve Ax = b", new SystemPage);
  addPage("Restore a signal", new SignalPage);
  addPage("Low rank + sparse", new RpcaPage);
  addPage("Other models", new CatalogPage);
  column->addWidget(verdict_);
  column->addWidget(buttons);
  connect(use_, &QTabBar::currentChanged, this, &ImportDialog::review);
}

void ImportDialog::addPage(const QString& use, ImportPage* page) {
  use_->addTab(use);
  pages_ << page;
  layout()->addWidget(page);
  connect(page, &ImportPage::changed, this, &ImportDialog::review);
}

void ImportDialog::add(const Dataset& dataset) {
  if (std::ranges::find(datasets_, dataset.path, &Dataset::path) != datasets_.end()) return;
  datasets_.push_back(dataset);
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
    if (datasets_.size() == 1 && each->isLikely()) use_->setCurrentIndex(index);
    ++index;
  }
  review();
}

void ImportDialog::review() {
  for (ImportPage* other : pages_) other->setVisible(other == &page());
  const QString fault = page().review();
  showPreview(page().principal());
  verdict_->say(fault, NoteLabel::Tone::Warning);
  open_->setEnabled(fault.isEmpty());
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
  preview_->setVisible(!media);
  preview_->showArray(candidate != nullptr && !media ? &candidate->array : nullptr);
}

}  // namespace pdscope
