#pragma once

#include <QObject>

namespace pdscope {

/// An event filter for the application. The wheel changes a combo box, slider, spin box or tab bar only while that has
/// the focus, and never gives it the focus. Otherwise the event goes on to the parent, so that a panel scrolls.
class WheelGuard : public QObject {
 public:
  using QObject::QObject;

  bool eventFilter(QObject* watched, QEvent* event) override;
};

}  // namespace pdscope
