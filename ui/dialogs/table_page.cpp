#include "ui/dialogs/table_page.h"

#include <QHeaderView>

#include "core/formats/table/table_cells.h"
#include "ui/widgets/form.h"

namespace pdscope {
namespace {

QTableWidgetItem* itemOfCell(const std::string& text, TableReading::Line::Role role, bool isTaken,
                             const QPalette& palette) {
  using enum TableReading::Line::Role;
  // NumPy writes 0.9 as 9.000000000000000222e-01, of which a narrow column would show only the misleading start.
  constexpr qsizetype kLongestNumber = 12;
  const QString written = toQString(text).left(60).simplified();
  bool isNumber = false;
  const double number = written.toDouble(&isNumber);
  const bool isLong = isNumber && role != Header && written.size() > kLongestNumber && written.contains('.');
  auto* item = new QTableWidgetItem(isLong ? numberText(number, 7) : written);
  if (isLong) item->setToolTip(written);
  QColor mark = palette.color(QPalette::Highlight);
  mark.setAlpha(role == Header ? 110 : 45);
  if (isTaken && role != Skipped) {
    item->setBackground(mark);
    item->setTextAlignment(Qt::AlignRight | Qt::AlignVCenter);
  } else {
    item->setForeground(palette.color(QPalette::PlaceholderText));
  }
  return item;
}

}  // namespace

TablePage::TablePage() : decimal_(choiceOf<DecimalMark>()) {
  describe(cells_, "Lines of the file",
           "The marked block is what is read. Click a column's number to leave it out or take it again, and a line's "
           "number to start there.");
  cells_->setEditTriggers(QTableWidget::NoEditTriggers);
  cells_->setSelectionMode(QTableWidget::NoSelection);
  cells_->setTabKeyNavigation(false);
  cells_->setWordWrap(false);
  cells_->setHorizontalScrollMode(QTableWidget::ScrollPerPixel);
  cells_->verticalHeader()->setMinimumSectionSize(1);
  cells_->verticalHeader()->setDefaultSectionSize(fontMetrics().height() + 4);
  cells_->verticalHeader()->setDefaultAlignment(Qt::AlignRight | Qt::AlignVCenter);
  cells_->horizontalHeader()->setMinimumSectionSize(4 * fontMetrics().height());
  cells_->horizontalHeader()->setMaximumSectionSize(9 * fontMetrics().height());
  cells_->setMinimumSize(28 * fontMetrics().height(), 14 * fontMetrics().height());
  connect(cells_->horizontalHeader(), &QHeaderView::sectionClicked, this, &TablePage::toggleColumn);
  connect(cells_->verticalHeader(), &QHeaderView::sectionClicked, this, &TablePage::startAtRow);

  auto* grid = new QGridLayout(this);
  grid->setContentsMargins({});
  describe(sheet_, "Sheet", "The sheet of the workbook.");
  grid->addWidget(sheet_, 0, 0, 1, 4);
  grid->addWidget(cells_, 1, 0, 1, 4);
  const Parameters parameters = parametersOf(options_);
  const auto fields = std::to_array<std::pair<const char*, QWidget*>>({{"Skip lines", skipRows_},
                                                                       {"Take rows", takeRows_},
                                                                       {"Only columns", columns_},
                                                                       {"Leave out", exclude_},
                                                                       {"Missing is", missing_},
                                                                       {"Decimal mark", decimal_}});
  for (int i = 0; const auto& [name, field] : fields) {
    describe(field, name, toQString(parameters[i].help));
    grid->addWidget(new QLabel(name), 2 + i / 2, 2 * (i % 2));
    grid->addWidget(field, 2 + i / 2, 2 * (i % 2) + 1);
    ++i;
  }
  for (const int column : {1, 3}) grid->setColumnStretch(column, 1);
  columns_->setPlaceholderText("All");
  exclude_->setPlaceholderText("None");
  missing_->setPlaceholderText("Empty or NA");
  for (NumberField* field : {skipRows_, takeRows_}) connect(field, &NumberField::edited, this, &TablePage::takeFields);
  for (QLineEdit* field : {columns_, exclude_, missing_})
    connect(field, &QLineEdit::editingFinished, this, &TablePage::takeFields);
  connect(decimal_, &QComboBox::activated, this, &TablePage::takeFields);
  connect(sheet_, &QComboBox::textActivated, this, &TablePage::sheetChosen);
}

void TablePage::showTable(const Dataset& dataset) {
  if (std::exchange(reading_, dataset.table) == dataset.table) return;
  sheet_->clear();
  for (const std::string& name : reading_->sheets) sheet_->addItem(toQString(name));
  sheet_->setCurrentText(toQString(reading_->sheet));
  sheet_->setVisible(sheet_->count() > 1);
  const std::vector<TableReading::Line>& lines = reading_->excerpt;
  std::size_t width = 0;
  for (const TableReading::Line& line : lines) width = std::max(width, line.cells.size());
  cells_->clear();
  cells_->setRowCount(static_cast<int>(lines.size()));
  cells_->setColumnCount(static_cast<int>(width));
  std::vector<bool> isTaken(width, reading_->taken.empty());
  for (const std::size_t place : reading_->taken) {
    if (place <= width) isTaken[place - 1] = true;
  }
  for (int row = 0; const TableReading::Line& line : lines) {
    cells_->setVerticalHeaderItem(row, new QTableWidgetItem(QString::number(line.number)));
    for (int column = 0; column < std::ssize(line.cells); ++column)
      cells_->setItem(row, column, itemOfCell(line.cells[column], line.role, isTaken[column], palette()));
    ++row;
  }
  cells_->resizeColumnsToContents();
  const auto first = std::ranges::find_if(
      lines, [](const TableReading::Line& line) { return line.role != TableReading::Line::Role::Skipped; });
  skipRows_->setDefault(first == lines.end() ? 0 : static_cast<double>(first->number - 1));
  takeRows_->setDefault(dataset.arrays[0].holdsNumbers() ? std::optional(static_cast<double>(dataset.arrays[0].rows()))
                                                         : std::nullopt);
  constexpr int kLinesShownAbove = 6;
  cells_->scrollTo(cells_->model()->index(std::max(static_cast<int>(first - lines.begin()) - kLinesShownAbove, 0), 0),
                   QTableWidget::PositionAtTop);
}

void TablePage::takeFields() {
  const auto countIn = [](const NumberField* field) {
    return field->value() ? std::optional(static_cast<Index>(field->value().value_or(0))) : std::nullopt;
  };
  const TableOptions typed{countIn(skipRows_),
                           countIn(takeRows_),
                           columns_->text().toStdString(),
                           exclude_->text().toStdString(),
                           missing_->text().toStdString(),
                           static_cast<DecimalMark>(decimal_->currentIndex())};
  if (std::exchange(options_, typed) != typed) emit optionsChanged();
}

void TablePage::toggleColumn(int column) {
  if (column >= std::ssize(reading_->headings)) return;
  const std::string& heading = reading_->headings[column];
  const std::string item = heading.empty() ? std::to_string(column + 1) : heading;
  std::vector<std::string> items = itemsOf(options_.exclude);
  if (std::erase(items, item) == 0) items.push_back(item);
  exclude_->setText(toQString(listOfItems(items)));
  takeFields();
}

void TablePage::startAtRow(int row) {
  skipRows_->setValue(static_cast<double>(reading_->excerpt[row].number - 1));
  takeFields();
}

}  // namespace pdscope
