#include "ui/window/application.h"

#include <QApplication>
#include <QStandardPaths>

#include <clocale>

#include "ui/text.h"
#include "ui/widgets/theme.h"
#include "ui/window/main_window.h"

namespace pdscope {

int runWindow(int argc, char** argv, const std::string& file) {
  const QApplication application(argc, argv);
  std::setlocale(LC_NUMERIC, "C");  // QApplication took the user's, which would change how C libraries read numbers
  QApplication::setOrganizationName("pdscope");
  QApplication::setApplicationName("pdscope");
  QApplication::setApplicationVersion(PDSCOPE_VERSION);
  QApplication::setDesktopFileName("pdscope");
  QApplication::setWindowIcon(themedIcon("pdscope"));
  installStyle();

  MainWindow window;
  window.restoreLayout();
  window.show();
  window.start(textOfPath(file), QStandardPaths::writableLocation(QStandardPaths::AppLocalDataLocation) + "/recovery");
  return QApplication::exec();
}

}  // namespace pdscope
