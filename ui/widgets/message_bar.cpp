#include "ui/widgets/message_bar.h"

#include <QAccessible>
#include <QToolButton>

#include "ui/widgets/form.h"
#include "ui/widgets/theme.h"

namespace pdscope {

MessageBar::MessageBar() : text_(new NoteLabel("Message")) {
  auto* dismiss = new QToolButton;
  dismiss->setIcon(themedIcon("close"));
  dismiss->setAutoRaise(true);
  describe(dismiss, "Dismiss", "Hide this message.");
  connect(dismiss, &QToolButton::clicked, this, &QWidget::hide);

  auto* row = new QHBoxLayout(this);
  row->setContentsMargins(14, 6, 6, 6);
  row->addWidget(text_, 1);
  row->addWidget(dismiss);
  hide();
}

void MessageBar::say(const QString& message) {
  text_->say(asSentence(message), NoteLabel::Tone::Warning);
  show();
  QAccessibleEvent alert(text_, QAccessible::Alert);
  QAccessible::updateAccessibility(&alert);
}

void MessageBar::paintEvent(QPaintEvent* /*event*/) { paintBanner(*this, warningColor(palette())); }

}  // namespace pdscope
