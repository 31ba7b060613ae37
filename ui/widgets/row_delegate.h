#pragma once

#include <QStyledItemDelegate>

namespace pdscope {

/// Gives the rows of a list some air, and a selection pale enough to leave a colour swatch its colour.
class RowDelegate : public QStyledItemDelegate {
 public:
  using QStyledItemDelegate::QStyledItemDelegate;

  /// Installs one on the view.
  static void dress(QAbstractItemView& view);
  static int heightFor(const QFontMetrics& metrics) { return metrics.height() + 5; }

  QSize sizeHint(const QStyleOptionViewItem& option, const QModelIndex& index) const override;
  void paint(QPainter* painter, const QStyleOptionViewItem& option, const QModelIndex& index) const override;
  QWidget* createEditor(QWidget* parent, const QStyleOptionViewItem& option, const QModelIndex& index) const override;
};

}  // namespace pdscope
