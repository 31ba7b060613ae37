#include "ui/widgets/actions.h"

#include <QApplication>

#include "ui/widgets/form.h"
#include "ui/widgets/number_field.h"
#include "ui/widgets/theme.h"

namespace pdscope {

QAction* addCommand(QMenu& menu, const MenuItem& item, std::function<void()> perform) {
  QAction* action = menu.addAction(item.text);
  action->setObjectName(QString(item.text).remove('&').remove(u'…'));
  action->setIconText(action->objectName());
  action->setShortcut(item.shortcut);
  action->setWhatsThis(item.explanation);
  if (!item.icon.isEmpty()) action->setIcon(themedIcon(item.icon));
  const QString keys = item.shortcut.toString(QKeySequence::NativeText);
  action->setToolTip(tooltipOf(keys.isEmpty() ? item.explanation : item.explanation + " (" + keys + ")"));
  QObject::connect(action, &QAction::triggered, &menu, [perform = std::move(perform)] {
    if (auto* field = qobject_cast<NumberField*>(QApplication::focusWidget())) field->commit();
    perform();
  });
  return action;
}

QToolButton* addButton(QToolBar& toolBar, QAction* action) {
  toolBar.addAction(action);
  auto* button = qobject_cast<QToolButton*>(toolBar.widgetForAction(action));
  button->setObjectName(action->iconText());
  button->setAccessibleName(action->iconText());
  button->setFocusPolicy(Qt::TabFocus);
  return button;
}

}  // namespace pdscope
