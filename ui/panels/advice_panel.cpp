#include "ui/panels/advice_panel.h"

#include <QAccessible>
#include <QVBoxLayout>

#include "core/run/advice.h"
#include "ui/text.h"
#include "ui/widgets/field_names.h"
#include "ui/widgets/form.h"
#include "ui/widgets/theme.h"

namespace pdscope {

AdvicePanel::AdvicePanel(Workspace& workspace) : workspace_(workspace) {
  text_->setObjectName("Advice");
  text_->setTextFormat(Qt::PlainText);
  text_->setWordWrap(true);
  describe(showDual_, "Explain the plateau", "Shows how near each missing entry is to entering x.");
  auto* column = new QVBoxLayout(this);
  column->setContentsMargins(14, 6, 10, 6);
  column->setSpacing(4);
  column->addWidget(text_);
  column->addWidget(showDual_, 0, Qt::AlignLeft);
  hide();
  connect(showDual_, &QPushButton::clicked, this, [this] {
    Views views = workspace_.views();
    views.dual = true;
    workspace_.setViews(views);
  });
  connect(&workspace.runs(), &RunList::changed, this, &AdvicePanel::refresh);
  for (const auto signal : {&Workspace::settingsChanged, &Workspace::viewsChanged})
    connect(&workspace, signal, this, &AdvicePanel::refresh);
}

void AdvicePanel::refresh() {
  const Run* run = workspace_.runs().current();
  // Some runs of the gallery are slow, or go on to their limit, on purpose. Their caption explains that.
  const bool hasCaption = !workspace_.note().isEmpty() && run != workspace_.runs().scratch();
  const std::string advice = run == nullptr || hasCaption ? std::string() : run->state.report.advice;
  const bool isPlateau = advice == kPlateauAdvice;
  showDual_->setVisible(isPlateau && !workspace_.views().dual && workspace_.loaded()->hasDualView(run->settings));
  const QString text = withFieldNames(toQString(advice));
  if (text == text_->text()) return;
  warns_ = !text.isEmpty() && !isPlateau;
  text_->setText(text);
  update();
  setVisible(!text.isEmpty());
  QAccessibleEvent alert(text_, QAccessible::Alert);
  if (warns_) QAccessible::updateAccessibility(&alert);
}

void AdvicePanel::paintEvent(QPaintEvent* /*event*/) {
  paintBanner(*this, warns_ ? warningColor(palette()) : palette().color(QPalette::Highlight));
}

}  // namespace pdscope
