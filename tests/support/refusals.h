#pragma once

#include <QTest>

#include "core/base/error.h"

namespace pdscope {

/// The message of the InputError that `work` throws; empty when it throws none.
template <class Work>
QString refusalOf(Work work) {
  try {
    work();
  } catch (const InputError& error) {
    return error.what();
  }
  return {};
}

}  // namespace pdscope

#define VERIFY_REFUSED(work, words)                                                          \
  do {                                                                                       \
    const QString refusal = pdscope::refusalOf([&] { work; });                               \
    QVERIFY2(refusal.contains(words), qPrintable(refusal.isEmpty() ? "accepted" : refusal)); \
  } while (false)
