#include "ui/widgets/message_bar.h"

#include <QAccessible>
#include <QToolButton>

#include "ui/widgets/field_names.h"
#include "ui/widgets/form.h"
#include "ui/widgets/theme.h"

namespace pdscope {

MessageBar::MessageBar(const QString& name) : text_(new NoteLabel(name)) {
  auto* dismiss = new QToolButton;
  dismiss->setIcon(themedIcon("close"));
  dismiss->setAutoRaise(true);
  describe(dismiss, "Dismiss " + name.toLower(), "Hide this message.");
  connect(dismiss, &QToolButton::clicked, this, &QWidget::hide);
  connect(dismiss, &QToolButton::clicked, this, &MessageBar::dismissed);

  auto* row = new QHBoxLayout(this);
  row->setContentsMargins(14, 6, 6, 6);
  row->addWidget(text_, 1);
  row->addWidget(dismiss);
  hide();
}

void MessageBar::say(const QString& message) {
  warns_ = true;
  update();
  text_->say(asSentence(withFieldNames(message)), NoteLabel::Tone::Warning);
  show();
  QAccessibleEvent alert(text_, QAccessible::Alert);
  QAccessible::updateAccessibility(&alert);
}

void MessageBar::hint(const QString& text) {
  warns_ = false;
  update();
  text_->say(text, NoteLabel::Tone::Plain);
  show();
}

void MessageBar::paintEvent(QPaintEvent* /*event*/) {
  paintBanner(*this, warns_ ? warningColor(palette()) : palette().color(QPalette::Highlight));
}

}  // namespace pdscope
