#include "ui/dialogs/gallery_dialog.h"

#include <QDialogButtonBox>
#include <QLabel>
#include <QPainter>
#include <QPushButton>

#include "ui/figures/thumbnail.h"
#include "ui/session/run.h"
#include "ui/widgets/form.h"
#include "ui/widgets/note_label.h"

namespace pdscope {
namespace {

QString particularsOf(const Example& example) {
  std::vector<Run> runs;
  for (const Settings& settings : example.runs)
    runs.push_back({.id = static_cast<int>(runs.size()), .settings = settings});
  QStringList names;
  for (const Run& run : runs) {
    const std::optional<double>& exponent = run.settings.solver.steps.sigmaExponent;
    names << run.labelAmong(runs).section(" (", 0, 0) + (exponent ? ", j\u00a0=\u00a0" + numberText(*exponent) : "");
  }
  names.removeDuplicates();
  return example.particulars + ". Runs: " + names.join("; ") + '.';
}

constexpr QSize kThumbnailSize(196, 110);
constexpr int kRoomAbove = 8;  // a list draws an icon against the top of its cell

QPixmap withRoomAbove(const QPixmap& thumbnail) {
  const qreal scale = thumbnail.devicePixelRatio();
  QPixmap icon((kThumbnailSize + QSize(0, kRoomAbove)) * scale);
  icon.setDevicePixelRatio(scale);
  icon.fill(Qt::transparent);
  QPainter(&icon).drawPixmap(0, kRoomAbove, thumbnail);
  return icon;
}

// By the place of their entries. Each is solved once, when its heading is first shown.
std::map<int, Plot>& miniatures() {
  static std::map<int, Plot> plots;
  return plots;
}

}  // namespace

GalleryDialog::GalleryDialog(QWidget* parent) : QDialog(parent) {
  setWindowTitle("Gallery");
  grid_->setObjectName("Experiments");
  grid_->setAccessibleName("Experiments");
  grid_->setViewMode(QListView::IconMode);
  grid_->setMovement(QListView::Static);
  grid_->setResizeMode(QListView::Adjust);
  grid_->setVerticalScrollMode(QListView::ScrollPerPixel);
  grid_->setWordWrap(true);
  grid_->setIconSize(kThumbnailSize + QSize(0, kRoomAbove));
  grid_->setGridSize(grid_->iconSize() + QSize(32, 2 * fontMetrics().height() + 14));
  QPixmap blank(kThumbnailSize);
  blank.fill(palette().color(QPalette::Window));
  for (const auto& [heading, variants] : gallery()) {
    if (headings_->tabText(headings_->count() - 1) != heading) headings_->addTab(heading);
    const Example& example = variants[0];
    auto* item = new QListWidgetItem(withRoomAbove(blank), example.title, grid_);
    item->setData(Qt::AccessibleDescriptionRole, example.watchFor);
    item->setSizeHint(grid_->gridSize() - QSize(6, 4));
  }

  describe(headings_, "Headings", "The kinds of example.");
  headings_->setDrawBase(false);
  describe(variant_, "Variant", "The same experiment at another size, or with other noise. A larger one takes longer.");
  variant_->setSizeAdjustPolicy(QComboBox::AdjustToContents);
  watchFor_->setMinimumHeight(3 * fontMetrics().lineSpacing());
  watchFor_->setAlignment(Qt::AlignTop);
  auto* buttons = new QDialogButtonBox(QDialogButtonBox::Cancel);
  QPushButton* start = buttons->addButton("Run it", QDialogButtonBox::AcceptRole);
  describe(start, "Run the experiment", "Make this problem, and start its runs.");
  auto* layout = new QGridLayout(this);
  auto* shelves = new QVBoxLayout;
  shelves->setSpacing(0);
  shelves->addWidget(headings_);
  shelves->addWidget(grid_);
  layout->addLayout(shelves, 0, 0, 1, 3);
  layout->addWidget(watchFor_, 1, 0, 1, 3);
  layout->addWidget(particulars_, 2, 0);
  layout->addWidget(variant_, 2, 1, Qt::AlignBottom);
  layout->addWidget(buttons, 2, 2, Qt::AlignBottom);
  layout->setRowStretch(0, 1);
  layout->setColumnStretch(0, 1);
  start->setDefault(true);
  const QSize cell = grid_->gridSize();
  resize(QSize(4 * cell.width() + 70, 2 * cell.height() + 12 * fontMetrics().height()).boundedTo(parent->size()));

  connect(buttons, &QDialogButtonBox::accepted, this, &QDialog::accept);
  connect(buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);
  connect(grid_, &QListWidget::itemDoubleClicked, start, &QPushButton::click);
  connect(headings_, &QTabBar::currentChanged, this, &GalleryDialog::showHeading);
  connect(grid_, &QListWidget::currentRowChanged, this, &GalleryDialog::showEntry);
  connect(variant_, &QComboBox::currentIndexChanged, this, [this] {
    watchFor_->say(chosen()->watchFor, NoteLabel::Tone::Plain);
    particulars_->say(particularsOf(*chosen()));
  });
  connect(&jobs_, &Jobs::collected, this, &GalleryDialog::showThumbnails);
  for (const auto& [place, miniature] : miniatures()) drawThumbnail(place, miniature);
  showHeading();
  grid_->setFocus();
}

void GalleryDialog::showHeading() {
  const QString heading = headings_->tabText(headings_->currentIndex());
  for (int row = 0; row < grid_->count(); ++row) grid_->setRowHidden(row, gallery()[row].heading != heading);
  grid_->setCurrentRow(
      static_cast<int>(std::ranges::find(gallery(), heading, &GalleryEntry::heading) - gallery().begin()));
  showThumbnails();
}

void GalleryDialog::showEntry() {
  variant_->clear();
  for (const Example& example : gallery()[std::max(grid_->currentRow(), 0)].variants)
    variant_->addItem(example.variant);
  variant_->setVisible(variant_->count() > 1);
}

void GalleryDialog::drawThumbnail(int place, const Plot& miniature) {
  const Theme theme = Theme::forScreen(palette(), font(), devicePixelRatioF());
  QPixmap picture = QPixmap::fromImage(thumbnailOf(miniature, kThumbnailSize, theme));
  {
    QPainter frame(&picture);
    frame.setPen(theme.axis);
    frame.drawRect(QRect({}, kThumbnailSize - QSize(1, 1)));
  }
  picture = withRoomAbove(picture);
  QIcon icon(picture);
  icon.addPixmap(picture, QIcon::Selected);  // or it would be tinted
  grid_->item(place)->setIcon(icon);
}

// Starts on the first that is missing under this heading.
void GalleryDialog::showThumbnails() {
  int place = 0;
  while (place < grid_->count() && (grid_->isRowHidden(place) || miniatures().contains(place))) ++place;
  if (place == grid_->count() || !jobs_.idle()) return;
  const auto solveNext = [this, place](Job& job) {
    job.publish([this, place, plot = miniatureOf(gallery()[place].variants[0], job.progress())] {
      drawThumbnail(place, miniatures()[place] = plot);
    });
  };
  // An entry works without its thumbnail.
  jobs_.start(solveNext, [place](const QString& /*message*/) { miniatures()[place] = {}; });
}

const Example* GalleryDialog::chosen() const {
  return &gallery()[std::max(grid_->currentRow(), 0)].variants[std::max(variant_->currentIndex(), 0)];
}

}  // namespace pdscope
