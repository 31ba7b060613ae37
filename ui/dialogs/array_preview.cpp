#include "ui/dialogs/array_preview.h"

#include <QHeaderView>

#include "ui/widgets/form.h"

namespace pdscope {
namespace {

constexpr Index kMostPreviewed = 40;

QString cellOf(const Array& array, int row, int column) {
  const auto* dense = std::get_if<Array::Dense>(&array.content);
  const double value =
      dense != nullptr ? (**dense)(row, column) : std::get<Array::Sparse>(array.content)->coeff(row, column);
  const QString text = std::isnan(value) ? "missing" : numberText(value, 6);
  return array.imaginary ? text + QString::asprintf("%+.6gi", (*array.imaginary)(row, column)) : text;
}

}  // namespace

ArrayPreview::ArrayPreview() {
  describe(this, "Preview", "The first rows and columns, as they were read.");
  setEditTriggers(NoEditTriggers);
  setSelectionMode(NoSelection);
  setTabKeyNavigation(false);
  setHorizontalScrollMode(ScrollPerPixel);
  verticalHeader()->setMinimumSectionSize(1);
  verticalHeader()->setDefaultSectionSize(fontMetrics().height() + 6);
  verticalHeader()->setDefaultAlignment(Qt::AlignRight | Qt::AlignVCenter);
  horizontalHeader()->setDefaultAlignment(Qt::AlignRight | Qt::AlignVCenter);
  horizontalHeader()->setMinimumSectionSize(4 * fontMetrics().height());
  horizontalHeader()->setMaximumSectionSize(12 * fontMetrics().height());
  setFixedSize(34 * fontMetrics().height(), 11 * fontMetrics().height());
}

void ArrayPreview::showArray(const Array* array) {
  clear();
  const bool stored = array != nullptr && array->holdsNumbers() && !std::holds_alternative<DctRows>(array->content);
  setRowCount(stored ? static_cast<int>(std::min(array->rows(), kMostPreviewed)) : 0);
  setColumnCount(stored ? static_cast<int>(std::min(array->cols(), kMostPreviewed)) : 0);
  if (!stored) return;
  for (int column = 0; column < columnCount(); ++column) {
    if (!array->columnNames.empty())
      setHorizontalHeaderItem(column, new QTableWidgetItem(toQString(array->columnNames[column])));
    for (int row = 0; row < rowCount(); ++row) {
      auto* item = new QTableWidgetItem(cellOf(*array, row, column));
      item->setTextAlignment(Qt::AlignRight | Qt::AlignVCenter);
      setItem(row, column, item);
    }
  }
  resizeColumnsToContents();
}

}  // namespace pdscope
