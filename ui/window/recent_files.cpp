#include "ui/window/recent_files.h"

#include <QFileInfo>
#include <QSettings>

#include "ui/widgets/form.h"

namespace pdscope {
namespace {

constexpr const char* kRecentKey = "recent";
constexpr qsizetype kMostRecent = 9;

QStringList recentFiles() { return QSettings().value(kRecentKey).toStringList().mid(0, kMostRecent); }

}  // namespace

void rememberFile(const QString& path) {
  QStringList files = recentFiles();
  files.prepend(QFileInfo(path).absoluteFilePath());
  files.removeDuplicates();
  QSettings().setValue(kRecentKey, files.mid(0, kMostRecent));
}

QMenu* makeRecentMenu(QWidget* parent, const std::function<void(const QString&)>& open) {
  auto* menu = new QMenu("Open &Recent", parent);
  menu->setObjectName("Open Recent");
  menu->setToolTipsVisible(true);
  QObject::connect(menu, &QMenu::aboutToShow, menu, [menu, open] {
    menu->clear();
    for (const QString& path : recentFiles()) {
      const QString text =
          QString("&%1  ").arg(menu->actions().size() + 1) + QFileInfo(path).fileName().replace('&', "&&");
      menu->addAction(text, menu, [open, path] { open(path); })->setToolTip(tooltipOf(path));
    }
    const bool empty = menu->isEmpty();
    menu->addSeparator();
    menu->addAction("&Clear the List", menu, [] { QSettings().remove(kRecentKey); })->setEnabled(!empty);
  });
  return menu;
}

}  // namespace pdscope
