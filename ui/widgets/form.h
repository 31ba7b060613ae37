#pragma once

#include <QComboBox>
#include <QGridLayout>
#include <QLabel>

#include "core/base/names.h"
#include "core/base/parameter.h"
#include "ui/text.h"

/// What the panels share, so that they look and read alike.
namespace pdscope {

/// A tooltip that wraps, from plain text.
QString tooltipOf(const QString& text);

/// Gives a control the name by which screen readers and tests know it, and its explanation.
void describe(QWidget* widget, const QString& name, const QString& explanation);

/// A grid under a heading, with two labelled fields a row. The columns of all forms line up.
class Form : public QGridLayout {
 public:
  enum Side { kLeft = 0, kRight = 2 };

  Form(QWidget* panel, const QString& heading);

  /// A field on the left starts a row. The label shares the field's tooltip, so describe the field first.
  void addField(Side side, const QString& label, QWidget* field);
  void addWideField(const QString& label, QWidget* field);
  /// Takes the place of a label and its field.
  void addHalf(Side side, QWidget* widget);
  void addRow(QWidget* widget);
  void addRow(QLayout* layout);

  void setHeading(const QString& heading) { title_->setText(heading); }

  /// The label that addField() gave a field; null for none.
  static QLabel* captionOf(const QWidget* field);
  /// Shows a field together with its label.
  static void show(QWidget* field, bool shown);

 private:
  int rowFor(Side side) const { return side == kLeft ? rowCount() : rowCount() - 1; }

  QLabel* title_;
};

/// A box of an enumeration's labels, whose index is the enumeration's value.
template <class Enum>
QComboBox* choiceOf() {
  auto* box = new QComboBox;
  for (const auto& entry : namesOf<Enum>()) box->addItem(toQString(entry.label));
  return box;
}

/// "the epoch limit" gives "Epoch limit", and a symbol stays as it is.
inline QString titleOf(const Parameter& parameter) {
  const QString name = toQString(parameter.name);
  return name.startsWith("the ") ? name.mid(4, 1).toUpper() + name.mid(5) : name;
}

}  // namespace pdscope
