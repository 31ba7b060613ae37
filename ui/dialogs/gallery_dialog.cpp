#include "ui/dialogs/gallery_dialog.h"

#include <QDialogButtonBox>
#include <QLabel>
#include <QPushButton>

#include "ui/widgets/form.h"
#include "ui/widgets/note_label.h"
#include "ui/widgets/row_delegate.h"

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
  return lines.join('\n');
}

void fillWithGallery(QTreeWidget& list, const QFont& headingFont) {
  std::map<QString, QTreeWidgetItem*> groups;
  for (int index = 0; index < std::ssize(gallery()); ++index) {
    const Example& experiment = gallery()[index];
    QTreeWidgetItem*& group = groups[experiment.group];
    if (group == nullptr) {
      group = new QTreeWidgetItem(&list, {experiment.group});
      group->setFont(0, headingFont);
      group->setFlags(Qt::ItemIsEnabled);
    }
    auto* item = new QTreeWidgetItem(group, {"    " + experiment.title});
    item->setData(0, Qt::UserRole, index);
    item->setData(0, Qt::AccessibleDescriptionRole, experiment.watchFor);
  }
  list.expandAll();
}

}  // namespace

GalleryDialog::GalleryDialog(QWidget* parent) : QDialog(parent), list_(new QTreeWidget) {
  setWindowTitle("Gallery");
  QFont bold;
  bold.setBold(true);
  list_->setObjectName("Experiments");
  list_->setAccessibleName("Experiments");
  list_->setHeaderHidden(true);
  list_->setIndentation(0);
  list_->setItemsExpandable(false);
  RowDelegate::dress(*list_);
  fillWithGallery(*list_, bold);

  auto* title = new QLabel;
  auto* watchFor = new QLabel;
  auto* particulars = new NoteLabel("Particulars");
  title->setFont(bold);
  auto* details = new QVBoxLayout;
  details->setSpacing(12);
  for (QLabel* label : std::initializer_list<QLabel*>{title, watchFor, particulars}) {
    label->setTextFormat(Qt::PlainText);
    label->setWordWrap(true);
    details->addWidget(label);
  }
  details->addStretch();

  auto* buttons = new QDialogButtonBox(QDialogButtonBox::Cancel);
  QPushButton* start = buttons->addButton("Run it", QDialogButtonBox::AcceptRole);
  describe(start, "Run the experiment", "Make this problem, and start its runs.");
  auto* grid = new QGridLayout(this);
  grid->setHorizontalSpacing(16);
  grid->addWidget(list_, 0, 0, 2, 1);
  grid->addLayout(details, 0, 1);
  grid->addWidget(buttons, 1, 1);
  for (const int column : {0, 1}) grid->setColumnStretch(column, 1);
  start->setDefault(true);
  resize(46 * fontMetrics().height(), 34 * fontMetrics().height());

  connect(buttons, &QDialogButtonBox::accepted, this, &QDialog::accept);
  connect(buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);
  connect(list_, &QTreeWidget::itemDoubleClicked, start, &QPushButton::click);
  connect(list_, &QTreeWidget::currentItemChanged, this,
          [=, this](QTreeWidgetItem* current, const QTreeWidgetItem* before) {
            if (current == nullptr) return;
            const Example* experiment = chosen();
            if (experiment == nullptr) {  // a heading, which the arrow keys pass over
              QTreeWidgetItem* above = list_->itemAbove(current);
              return list_->setCurrentItem(before == current->child(0) && above != nullptr ? above : current->child(0));
            }
            title->setText(experiment->title);
            watchFor->setText(experiment->watchFor);
            particulars->say(particularsOf(*experiment));
          });
  list_->setCurrentItem(list_->topLevelItem(0)->child(0));
  list_->setFocus();
}

const Example* GalleryDialog::chosen() const {
  const QVariant index = list_->currentIndex().data(Qt::UserRole);
  return index.isValid() ? &gallery()[index.toInt()] : nullptr;
}

}  // namespace pdscope
