#pragma once

#include <QTest>

namespace pdscope {

/// Runs the event loop until the condition holds. Returns false if it never does.
template <class Condition>
bool eventually(Condition condition) {
  return QTest::qWaitFor(condition, 240'000);  // sanitizers slow the solver twentyfold
}

}  // namespace pdscope
