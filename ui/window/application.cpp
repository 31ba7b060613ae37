#include "ui/window/application.h"

#include <QApplication>
#include <QDir>
#include <QStandardPaths>

#include <clocale>

#include "core/base/error.h"
#include "ui/text.h"
#include "ui/widgets/theme.h"
#include "ui/window/main_window.h"

namespace pdscope {

namespace {

// Qt would abort the program instead.
void requireWaylandPlugin() {
  const bool needsWayland =
      qEnvironmentVariableIsEmpty("QT_QPA_PLATFORM")
          ? qEnvironmentVariableIsEmpty("DISPLAY") && !qEnvironmentVariableIsEmpty("WAYLAND_DISPLAY")
          : qgetenv("QT_QPA_PLATFORM") == "wayland";
  if (!needsWayland) return;
  const auto hasPlugin = [](const QString& folder) {
    return !QDir(folder + "/platforms").entryList({"*wayland*"}).isEmpty();
  };
  if (std::ranges::none_of(QCoreApplication::libraryPaths(), hasPlugin))
    throw InputError(
        "the only display is Wayland's, and Qt's plugin for it is not installed. On Debian it is qt6-wayland");
  qputenv("QT_QPA_PLATFORM", "wayland");
}

}  // namespace

int runWindow(int argc, char** argv, const std::string& file, const std::vector<std::string>& overlays) {
  requireWaylandPlugin();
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
  QStringList paths;
  for (const std::string& overlay : overlays) paths << textOfPath(overlay);
  window.start(textOfPath(file), QStandardPaths::writableLocation(QStandardPaths::AppLocalDataLocation) + "/recovery",
               paths);
  return QApplication::exec();
}

}  // namespace pdscope
