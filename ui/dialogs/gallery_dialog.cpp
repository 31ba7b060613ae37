#include "ui/dialogs/gallery_dialog.h"

#include <QDialogButtonBox>
#include <QLabel>
#include <QPainter>
#include <QPushButton>

#include "ui/figures/thumbnail.h"
#include "ui/widgets/form.h"
#include "ui/widgets/note_label.h"

namespace pdscope {
namespace {

QString particularsOf(const Example& experiment) {
  QStringList lines{experiment.particulars};
  for (const Settings& settings : experiment.runs) {
    const SolverOptions& options = settings.solver;
    QString line = toQString(labelOf(options.method));
    if (options.steps.sigmaExponent) line += ", j = " + numberText(*options.steps.sigmaExponent);
    if (settings.model.kind)
      line.prepend((options.earlyStop ? "Early stop" : toQString(labelOf(*settings.model.kind))) + ", ");
    if (settings.model.lambda) line += ", λ = " + numberText(*settings.model.lambda);
    if (settings.model.joint) line += ", shared support";
    lines << line;
  }
  return lines[0] + ". Runs: " + lines.mid(1).join("; ") + '.';
}

constexpr QSize kThumbnailSize(196, 110);

// They are solved once, when the gallery first opens.
std::vector<Plot>& miniatures() {
  static std::vector<Plot> plots;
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
  grid_->setIconSize(kThumbnailSize);
  grid_->setGridSize(kThumbnailSize + QSize(32, 2 * fontMetrics().height() + 14));
  QPixmap blank(kThumbnailSize);
  blank.fill(palette().color(QPalette::Window));
  for (const Example& example : gallery()) {
    auto* item = new QListWidgetItem(blank, example.title, grid_);
    item->setData(Qt::AccessibleDescriptionRole, example.watchFor);
    item->setSizeHint(grid_->gridSize() - QSize(6, 4));
  }

  auto* watchFor = new NoteLabel("Watch for");
  auto* particulars = new NoteLabel("Particulars");
  watchFor->setMinimumHeight(3 * fontMetrics().lineSpacing());
  watchFor->setAlignment(Qt::AlignTop);
  auto* buttons = new QDialogButtonBox(QDialogButtonBox::Cancel);
  QPushButton* start = buttons->addButton("Run it", QDialogButtonBox::AcceptRole);
  describe(start, "Run the experiment", "Make this problem, and start its runs.");
  auto* layout = new QGridLayout(this);
  layout->addWidget(grid_, 0, 0, 1, 2);
  layout->addWidget(watchFor, 1, 0, 1, 2);
  layout->addWidget(particulars, 2, 0);
  layout->addWidget(buttons, 2, 1, Qt::AlignBottom);
  layout->setRowStretch(0, 1);
  layout->setColumnStretch(0, 1);
  start->setDefault(true);
  resize(QSize(4 * grid_->gridSize().width() + 50, 4 * grid_->gridSize().height()).boundedTo(parent->size()));

  connect(buttons, &QDialogButtonBox::accepted, this, &QDialog::accept);
  connect(buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);
  connect(grid_, &QListWidget::itemDoubleClicked, start, &QPushButton::click);
  connect(grid_, &QListWidget::currentRowChanged, this, [=, this] {
    watchFor->say(chosen()->watchFor, NoteLabel::Tone::Plain);
    particulars->say(particularsOf(*chosen()));
  });
  grid_->setCurrentRow(0);
  grid_->setFocus();
  showThumbnails();
}

// Shows those that there are, and starts on the next.
void GalleryDialog::showThumbnails() {
  const Theme theme = Theme::forScreen(palette(), font(), devicePixelRatioF());
  for (; shown_ < std::ssize(miniatures()); ++shown_) {
    QPixmap picture = QPixmap::fromImage(thumbnailOf(miniatures()[shown_], kThumbnailSize, theme));
    {
      QPainter frame(&picture);
      frame.setPen(theme.axis);
      frame.drawRect(QRect({}, kThumbnailSize - QSize(1, 1)));
    }
    QIcon icon(picture);
    icon.addPixmap(picture, QIcon::Selected);  // or it would be tinted
    grid_->item(shown_)->setIcon(icon);
  }
  if (shown_ == std::ssize(gallery())) return;
  const auto solveNext = [this, place = shown_](Job& job) {
    job.publish([this, place, plot = miniatureOf(gallery()[place], job.progress())] {
      if (std::ssize(miniatures()) == place) miniatures().push_back(plot);
      showThumbnails();
    });
  };
  jobs_.start(solveNext, [](const QString& /*message*/) {});  // an entry works without its thumbnail
}

const Example* GalleryDialog::chosen() const { return &gallery()[std::max(grid_->currentRow(), 0)]; }

}  // namespace pdscope
