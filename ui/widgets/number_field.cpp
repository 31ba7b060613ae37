#include "ui/widgets/number_field.h"

#include <QKeyEvent>
#include <QRegularExpression>
#include <QToolTip>

#include <cmath>

#include "ui/text.h"

namespace pdscope {

NumberField::NumberField(const Rules& rules) : rules_(rules) {
  connect(this, &QLineEdit::editingFinished, this, &NumberField::commit);
  connect(this, &QLineEdit::returnPressed, this, [this] {
    if (takeText()) emit entered();
  });
}

void NumberField::setValue(std::optional<double> value) {
  if (isModified() && value == value_) return;
  value_ = value;
  // A typed number keeps all its digits. A computed one is rounded, to fit the field.
  const QString typed = textOf(value, 7);
  setText(parse(typed) == value ? typed : textOf(value, 3));
  setCursorPosition(0);
}

void NumberField::setDefault(std::optional<double> value) { setPlaceholderText(textOf(value, 3)); }

bool NumberField::event(QEvent* event) {
  if (event->type() == QEvent::ShortcutOverride) {
    const auto* key = static_cast<QKeyEvent*>(event);
    // Once a number is entered, Undo means the setting and not the typing.
    if (!isModified() && (key->matches(QKeySequence::Undo) || key->matches(QKeySequence::Redo))) return false;
    // On Linux a field would take these as the editing keys of Emacs.
    if (key->modifiers() == Qt::ControlModifier &&
        QList<int>{Qt::Key_B, Qt::Key_E, Qt::Key_H, Qt::Key_K}.contains(key->key()))
      return false;
  }
  return QLineEdit::event(event);
}

void NumberField::commit() { takeText(); }

bool NumberField::takeText() {
  if (!isModified()) return true;
  setModified(false);
  const std::optional<double> typed = parse(text());
  if (!typed && !(rules_.mayBeEmpty && text().trimmed().isEmpty())) {
    QToolTip::showText(mapToGlobal(rect().bottomLeft()),
                       QString("%1 must be a %2 from %3 to %4.")
                           .arg(accessibleName(), rules_.whole ? "whole number" : "number", numberText(rules_.least),
                                numberText(rules_.most)),
                       this);
    setValue(value_);
    return false;
  }
  const bool changed = typed != value_;
  setValue(typed);
  if (changed) emit edited();
  return true;
}

std::optional<double> NumberField::parse(QString text) const {
  static const QRegularExpression grouped(R"(^\d{1,3}([,.' ]\d{3})+$)");
  static const QRegularExpression separator("[,.' ]");
  text = text.simplified();
  if (rules_.whole && grouped.match(text).hasMatch()) text.remove(separator);
  bool isNumber = false;
  double number = QString(text).replace(',', '.').replace(u'−', '-').toDouble(&isNumber);
  if (!isNumber) number = locale().toDouble(text, &isNumber);
  const bool allowed =
      number >= rules_.least && number <= rules_.most && (!rules_.whole || number == std::floor(number));
  return isNumber && allowed ? std::optional(number) : std::nullopt;
}

QString NumberField::textOf(std::optional<double> value, int digits) const {
  if (!value) return {};
  return rules_.whole ? QString::number(*value, 'f', 0) : numberText(*value, digits);
}

QSize NumberField::sizeHint() const {
  return {fontMetrics().horizontalAdvance("8.88e-188") + 10, QLineEdit::sizeHint().height()};
}

}  // namespace pdscope
