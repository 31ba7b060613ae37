#pragma once

#include <QHeaderView>
#include <QStyledItemDelegate>
#include <QTableWidget>

#include "ui/widgets/form.h"

namespace pdscope {

/// A few rows of text under a study's plot. The first column takes the spare width.
class SummaryTable final : public QTableWidget {
 public:
  SummaryTable(const QString& name, const QString& explanation, const QStringList& headings)
      : QTableWidget(0, static_cast<int>(headings.size())) {
    setHorizontalHeaderLabels(headings);
    describe(this, name, explanation);
    verticalHeader()->hide();
    verticalHeader()->setDefaultSectionSize(fontMetrics().height() + 4);
    horizontalHeader()->setSectionResizeMode(QHeaderView::ResizeToContents);
    horizontalHeader()->setSectionResizeMode(0, QHeaderView::Stretch);
    for (int column = 0; column < columnCount(); ++column)
      horizontalHeaderItem(column)->setTextAlignment(alignmentOf(column));
    setEditTriggers(QAbstractItemView::NoEditTriggers);
    setTabKeyNavigation(false);
    setFrameShape(QFrame::NoFrame);
    setShowGrid(false);
    setItemDelegate(new Spaced(this));
    setWordWrap(false);
  }

  /// It is as high as its rows, and scrolls beyond `mostInView` of them.
  void showRows(const QList<QStringList>& rows, int mostInView) {
    setRowCount(static_cast<int>(rows.size()));
    setFixedHeight(horizontalHeader()->sizeHint().height() +
                   std::min(rowCount(), mostInView) * verticalHeader()->defaultSectionSize());
    for (int row = 0; row < rowCount(); ++row) {
      for (int column = 0; column < columnCount(); ++column) {
        setItem(row, column, new QTableWidgetItem(rows[row].value(column)));
        item(row, column)->setTextAlignment(alignmentOf(column));
      }
    }
  }

 private:
  // Without a grid, only space keeps the columns apart.
  struct Spaced final : QStyledItemDelegate {
    using QStyledItemDelegate::QStyledItemDelegate;
    QSize sizeHint(const QStyleOptionViewItem& option, const QModelIndex& index) const override {
      return QStyledItemDelegate::sizeHint(option, index) + QSize(option.fontMetrics.height() / 2, 0);
    }
  };

  static Qt::Alignment alignmentOf(int column) {
    return (column == 0 ? Qt::AlignLeft : Qt::AlignRight) | Qt::AlignVCenter;
  }
};

}  // namespace pdscope
