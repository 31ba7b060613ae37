#include "ui/panels/runs_panel.h"

#include <QColorDialog>
#include <QHeaderView>

#include "ui/plots/colors.h"
#include "ui/session/run_table.h"
#include "ui/widgets/actions.h"
#include "ui/widgets/form.h"
#include "ui/widgets/row_delegate.h"
#include "ui/widgets/theme.h"

namespace pdscope {

RunsPanel::RunsPanel(Workspace& workspace, QMenu& menu)
    : workspace_(workspace), runs_(workspace.runs()), table_(new QTreeView), sorted_(new QSortFilterProxyModel(this)) {
  sorted_->setSourceModel(new RunTable(runs_, this));
  sorted_->setSortRole(RunTable::kSortRole);
  sorted_->setSortCaseSensitivity(Qt::CaseInsensitive);
  auto* row = new QHBoxLayout(this);
  row->setContentsMargins(0, 0, 6, 0);
  row->setSpacing(6);
  row->addWidget(table_, 1);
  setUpTable();
  row->addLayout(makeCommands(menu));

  // Qt also moves the selection when a row is removed. Only the user's moves go to the list.
  connect(table_->selectionModel(), &QItemSelectionModel::currentRowChanged, this,
          [this](const QModelIndex& index, const QModelIndex& before) {
            const bool replacesRemoved =
                before.isValid() && runs_.find(before.data(RunTable::kIdRole).toInt()) == nullptr;
            if (!replacesRemoved) runs_.setCurrent(index.data(RunTable::kIdRole).toInt());
          });
  connect(&runs_, &RunList::changed, this, &RunsPanel::showCurrent);
}

void RunsPanel::setUpTable() {
  table_->setObjectName("Runs");
  table_->setAccessibleName("Runs");
  table_->setAccessibleDescription(
      "Up and Down select a run, and Space shows or hides it. The Edit menu has the rest.");
  table_->setModel(sorted_);
  RowDelegate::dress(*table_);
  table_->setRootIsDecorated(false);
  table_->setUniformRowHeights(true);
  table_->setAllColumnsShowFocus(true);
  table_->setFrameShape(QFrame::NoFrame);
  table_->setIconSize({12, 12});
  table_->setEditTriggers(QAbstractItemView::DoubleClicked);
  table_->setContextMenuPolicy(Qt::ActionsContextMenu);
  table_->sortByColumn(-1, Qt::AscendingOrder);
  table_->setSortingEnabled(true);
  QHeaderView* header = table_->header();
  header->setSortIndicatorClearable(true);
  header->setStretchLastSection(false);
  header->setSectionsMovable(false);
  // Fixed widths, since columns that fitted their numbers would change width during a run.
  const std::array<const char*, RunTable::kColumns> widest{
      "",        "WWscratch", "Whitened PDHG", "Least squares", "8.88×10⁻¹⁸*",
      "888,888", "888,888",   "0.888 ms",      "8.8×10⁻¹⁸",     "Non-zeros"};
  for (int column = 1; column < RunTable::kColumns; ++column) {
    header->resizeSection(column, fontMetrics().horizontalAdvance(widest[column]) + 16);
  }
  header->setMinimumSectionSize(fontMetrics().horizontalAdvance("Epochs") + 16);
  header->setSectionResizeMode(RunTable::kName, QHeaderView::Stretch);
  // The last heading says what the model counts.
  connect(sorted_, &QAbstractItemModel::headerDataChanged, this,
          [this, header, least = header->sectionSize(RunTable::kColumns - 1)] {
            const QString heading = sorted_->headerData(RunTable::kColumns - 1, Qt::Horizontal).toString();
            header->resizeSection(RunTable::kColumns - 1,
                                  std::max(least, fontMetrics().horizontalAdvance(heading) + 16));
          });
}

// In a narrow window the lesser columns go, so that the names and the results stay in view.
void RunsPanel::resizeEvent(QResizeEvent* event) {
  QWidget::resizeEvent(event);
  constexpr std::array kLesser{RunTable::kMethod, RunTable::kTime, RunTable::kSigma, RunTable::kPasses};
  for (const int column : kLesser) table_->showColumn(column);
  int room = table_->width() - fontMetrics().horizontalAdvance("Coordinate, σ 8×10⁻⁸");
  for (int column = 1; column < RunTable::kColumns; ++column) room -= table_->columnWidth(column);
  for (const int column : kLesser) {
    if (room >= 0) break;
    room += table_->columnWidth(column);
    table_->hideColumn(column);
  }
}

QLayout* RunsPanel::makeCommands(QMenu& menu) {
  QAction* keep = addCommand(
      menu, {"&Keep", "Keep the selected run, so that the next one does not replace it", Qt::CTRL | Qt::Key_K, "keep"},
      [this] { restyle([](RunLook& look) { look.kept = true; }); });
  QAction* rename = addCommand(menu, {"Re&name", "Name the selected run, and keep it", Qt::Key_F2, "rename"}, [this] {
    table_->setFocus();
    if (!table_->isPersistentEditorOpen(currentIndex())) table_->edit(currentIndex());
  });
  QAction* color = menu.addMenu(makeColorMenu());
  QAction* hide =
      addCommand(menu, {"S&how or Hide", "Put the selected run on the plots, or take it off", Qt::CTRL | Qt::Key_H},
                 [this] { restyle([](RunLook& look) { look.visible = !look.visible; }); });
  QAction* reuse = addCommand(menu, {"Use &Its Settings", "Solve again as the selected run did, to go on from there"},
                              [this] { workspace_.adoptSettings(Settings(runs_.current()->settings)); });
  QAction* remove = addCommand(menu, {"&Delete", "Delete the selected run", QKeySequence::Delete, "delete"},
                               [this] { runs_.remove({runs_.current()->id}); });
  QAction* clear = addCommand(
      menu, {"Delete &All Not Kept", "Delete every run that is not kept", Qt::CTRL | Qt::SHIFT | Qt::Key_Delete},
      [this] { runs_.remove(runs_.unkept()); });
  table_->addActions({keep, rename, color, hide, reuse, remove, clear});

  QMenu* sorts = menu.addMenu("&Sort Runs By");
  for (int column = 0; column < RunTable::kColumns; ++column) {
    sorts->addAction(sorted_->headerData(column, Qt::Horizontal).toString(), this, [this, column] {
      const bool reverse = sorted_->sortColumn() == column && sorted_->sortOrder() == Qt::AscendingOrder;
      table_->sortByColumn(column, reverse ? Qt::DescendingOrder : Qt::AscendingOrder);
    });
  }

  const auto enable = [=, this] {
    const Run* run = runs_.current();
    for (QAction* action : {rename, color, hide, remove}) action->setEnabled(run != nullptr);
    reuse->setEnabled(run != nullptr && !run->isOverlay() && workspace_.canSolve());
    keep->setEnabled(run != nullptr && !run->look.kept);
    clear->setEnabled(!runs_.unkept().empty());
  };
  enable();
  connect(&runs_, &RunList::changed, this, enable);

  auto* buttons = new QToolBar;
  buttons->setOrientation(Qt::Vertical);
  buttons->setIconSize({16, 16});
  buttons->setToolButtonStyle(Qt::ToolButtonTextBesideIcon);
  for (QAction* action : {keep, rename, color, remove}) {
    QToolButton* button = addButton(*buttons, action);
    button->setPopupMode(QToolButton::InstantPopup);
    buttons->layout()->setAlignment(button, Qt::AlignLeft);
  }
  buttons->setMinimumHeight(buttons->sizeHint().height());
  // Room for a race.
  table_->setMinimumHeight(table_->header()->sizeHint().height() + 4 * RowDelegate::heightFor(fontMetrics()));
  auto* column = new QVBoxLayout;
  column->addWidget(buttons);
  column->addStretch();
  return column;
}

QMenu* RunsPanel::makeColorMenu() {
  auto* menu = new QMenu("&Colour", this);
  menu->setIcon(themedIcon("color"));
  menu->menuAction()->setToolTip(tooltipOf("Recolour the selected run, and keep it"));
  const std::array<const char*, kRunColors> names{"&Blue",   "&Vermilion", "&Green",  "&Pink",
                                                  "&Orange", "&Sky Blue",  "V&iolet", "O&live",
                                                  "B&rown",  "&Crimson",   "Sl&ate",  "Tur&quoise"};
  for (int index = 0; index < kRunColors; ++index) {
    QPixmap swatch(16, 16);
    swatch.fill(runColor(index));
    addCommand(*menu, {names[index], "A colour that colour-blind readers can tell from the others"}, [this, index] {
      restyle([index](RunLook& look) { look.color = runColor(index); });
    })->setIcon(swatch);
  }
  addCommand(*menu, {"O&ther…", "Any colour"}, [this] {
    if (runs_.current() == nullptr) return;
    auto* dialog = new QColorDialog(runs_.current()->look.color, this);
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    connect(dialog, &QColorDialog::colorSelected, this, [this, id = runs_.current()->id](const QColor& color) {
      runs_.setCurrent(id);
      restyle([&](RunLook& look) { look.color = color.toRgb(); });
    });
    dialog->open();
  });
  return menu;
}

void RunsPanel::restyle(const std::function<void(RunLook&)>& change) {
  const Run* run = runs_.current();
  if (run == nullptr) return;
  RunLook look = run->look;
  change(look);
  runs_.setLook(run->id, look);
}

QModelIndex RunsPanel::currentIndex() const {
  const Run* run = runs_.current();
  return run == nullptr ? QModelIndex()
                        : sorted_->mapFromSource(static_cast<RunTable*>(sorted_->sourceModel())->indexOf(run->id));
}

void RunsPanel::showCurrent() {
  const QModelIndex index = currentIndex();
  if (index.row() != table_->currentIndex().row() || !table_->selectionModel()->isSelected(index))
    table_->setCurrentIndex(index);
}

}  // namespace pdscope
