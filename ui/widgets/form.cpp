#include "ui/widgets/form.h"

#include <QLabel>

namespace pdscope {

QString tooltipOf(const QString& text) {
  return text.isEmpty() ? text : "<p>" + text.toHtmlEscaped().replace('\n', "<br>") + "</p>";
}

void describe(QWidget* widget, const QString& name, const QString& explanation) {
  widget->setObjectName(name);
  widget->setAccessibleName(name);
  widget->setAccessibleDescription(explanation);
  widget->setToolTip(tooltipOf(explanation));
}

Form::Form(QWidget* panel, const QString& heading) : QGridLayout(panel), title_(new QLabel(heading)) {
  panel->setAccessibleName(heading);
  setContentsMargins({});
  setHorizontalSpacing(6);
  setVerticalSpacing(5);
  const QFontMetrics metrics = panel->fontMetrics();
  setColumnMinimumWidth(kLeft, metrics.horizontalAdvance("Non-zeros") + 2);
  setColumnMinimumWidth(kRight, metrics.horizontalAdvance("Tolerance") + 8);
  for (const int side : {kLeft, kRight}) {
    setColumnMinimumWidth(side + 1, metrics.horizontalAdvance("Rounding") + 30);
    setColumnStretch(side + 1, 1);
  }

  QFont bold;
  bold.setBold(true);
  title_->setFont(bold);
  title_->setWordWrap(true);
  addWidget(title_, 0, 0, 1, -1);
}

void Form::addField(Side side, const QString& label, QWidget* field) {
  auto* caption = new QLabel(label);
  caption->setBuddy(field);
  caption->setToolTip(field->toolTip());
  if (side == kRight) caption->setIndent(6);
  field->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
  const int row = rowFor(side);
  addWidget(caption, row, side);
  addWidget(field, row, side + 1);
}

void Form::addWideField(const QString& label, QWidget* field) {
  addField(kLeft, label, field);
  removeWidget(field);
  addWidget(field, rowCount() - 1, kLeft + 1, 1, -1);
}

void Form::addHalf(Side side, QWidget* widget) {
  widget->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
  auto* indented = new QHBoxLayout;
  indented->setContentsMargins(side == kRight ? 6 : 0, 0, 0, 0);
  indented->addWidget(widget);
  addLayout(indented, rowFor(side), side, 1, 2);
}

void Form::addRow(QWidget* widget) { addWidget(widget, rowCount(), 0, 1, -1); }

void Form::addRow(QLayout* layout) { addLayout(layout, rowCount(), 0, 1, -1); }

QLabel* Form::captionOf(const QWidget* field) {
  const QList<QLabel*> labels = field->parentWidget()->findChildren<QLabel*>();
  const auto found = std::ranges::find(labels, field, &QLabel::buddy);
  return found == labels.end() ? nullptr : *found;
}

void Form::show(QWidget* field, bool shown) {
  field->setVisible(shown);
  if (QLabel* caption = captionOf(field)) caption->setVisible(shown);
}

}  // namespace pdscope
