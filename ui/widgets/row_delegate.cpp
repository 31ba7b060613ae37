#include "ui/widgets/row_delegate.h"

#include <QAbstractItemView>
#include <QPainter>

namespace pdscope {

void RowDelegate::dress(QAbstractItemView& view) { view.setItemDelegate(new RowDelegate(&view)); }

QSize RowDelegate::sizeHint(const QStyleOptionViewItem& option, const QModelIndex& index) const {
  return {QStyledItemDelegate::sizeHint(option, index).width(), heightFor(option.fontMetrics)};
}

void RowDelegate::paint(QPainter* painter, const QStyleOptionViewItem& option, const QModelIndex& index) const {
  QStyleOptionViewItem plain = option;
  if (option.state.testFlag(QStyle::State_Selected)) {
    QColor tint = option.palette.color(QPalette::Active, QPalette::Highlight);
    tint.setAlpha(option.widget != nullptr && option.widget->hasFocus() ? 80 : 48);
    painter->fillRect(option.rect, option.palette.base());
    painter->fillRect(option.rect, tint);
  }
  plain.state &= ~QStyle::State_Selected;
  QStyledItemDelegate::paint(painter, plain, index);
}

QWidget* RowDelegate::createEditor(QWidget* parent, const QStyleOptionViewItem& option,
                                   const QModelIndex& index) const {
  QWidget* editor = QStyledItemDelegate::createEditor(parent, option, index);
  editor->setAccessibleName(index.model()->headerData(index.column(), Qt::Horizontal).toString());
  return editor;
}

}  // namespace pdscope
