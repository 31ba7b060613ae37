#pragma once

#include <QStyledItemDelegate>

namespace pdscope {

/// Pads the rows of a list, and makes the selection pale enough not to tint a colour swatch.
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
