#include "ui/widgets/wheel_guard.h"

#include <QEvent>
#include <QWidget>

#include <algorithm>
#include <array>

namespace pdscope {

bool WheelGuard::eventFilter(QObject* watched, QEvent* event) {
  if (event->type() != QEvent::Wheel && event->type() != QEvent::Show) return false;
  constexpr std::array kFields{"QComboBox", "QSlider", "QAbstractSpinBox", "QTabBar"};
  if (std::ranges::none_of(kFields, [&](const char* type) { return watched->inherits(type); })) return false;
  auto* field = static_cast<QWidget*>(watched);
  // Qt moves the focus before any filter sees the wheel, so the policy is changed beforehand.
  if (field->focusPolicy() == Qt::WheelFocus) field->setFocusPolicy(Qt::StrongFocus);
  if (event->type() != QEvent::Wheel || field->hasFocus()) return false;
  event->ignore();
  return true;
}

}  // namespace pdscope
