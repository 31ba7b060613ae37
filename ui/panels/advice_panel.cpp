#include "ui/panels/advice_panel.h"

#include <QAccessible>

#include "ui/text.h"
#include "ui/widgets/field_names.h"
#include "ui/widgets/theme.h"

namespace pdscope {

AdvicePanel::AdvicePanel(const Workspace& workspace) : workspace_(workspace) {
  setObjectName("Advice");
  setTextFormat(Qt::PlainText);
  setWordWrap(true);
  setContentsMargins(14, 6, 10, 6);
  hide();
  connect(&workspace.runs(), &RunList::changed, this, &AdvicePanel::refresh);

  connect(&workspace, &Workspace::settingsChanged, this, &AdvicePanel::refresh);
}

void AdvicePanel::refresh() {
  const Run* run = workspace_.runs().current();
  // The paper's noisy runs go on to their limit on purpose, which is no cause for a warning.
  const bool asPublished = !workspace_.note().isEmpty() && run != workspace_.runs().scratch();
  QString advice = run == nullptr || asPublished ? QString() : withFieldNames(toQString(run->state.report.advice));
  warns_ = !advice.isEmpty();

  if (advice.isEmpty()) advice = workspace_.note();
  if (advice == text()) return;
  setText(advice);
  update();  // the margins too, which a label leaves as they were
  setVisible(!advice.isEmpty());
  QAccessibleEvent alert(this, QAccessible::Alert);
  if (warns_) QAccessible::updateAccessibility(&alert);
}

void AdvicePanel::paintEvent(QPaintEvent* event) {
  paintBanner(*this, warns_ ? warningColor(palette()) : palette().color(QPalette::Highlight));
  QLabel::paintEvent(event);
}

}  // namespace pdscope
