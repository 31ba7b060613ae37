#pragma once

#include <QTest>

/// Many test classes share one program, which saves compiling and linking the same code for each of them.
namespace pdscope::testing {

using TestMain = int (*)(int argc, char** argv);

/// Makes `PROGRAM NAME` run that function, where NAME is the file's name without its ending.
bool registerTest(const char* file, TestMain run);

template <class Test, class Application>
int runTest(int argc, char** argv) {
  const Application application(argc, argv);
  QCoreApplication::setAttribute(Qt::AA_Use96Dpi);
  Test test;
  return QTest::qExec(&test, argc, argv);
}

}  // namespace pdscope::testing

/// In place of QTEST_MAIN. `Application` is QCoreApplication, or QApplication for a test with widgets.
#define PDSCOPE_TEST(Test, Application)               \
  [[maybe_unused]] const bool k##Test##IsRegistered = \
      pdscope::testing::registerTest(__FILE__, pdscope::testing::runTest<Test, Application>);
