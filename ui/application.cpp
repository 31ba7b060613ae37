#include "ui/application.h"

#include <QApplication>
#include <QMainWindow>

namespace pdscope {

int runWindow(int argc, char** argv, const std::string& file) {
  const QApplication application(argc, argv);
  QMainWindow window;
  window.setWindowTitle(QString::fromStdString(file) + " pdscope");
  window.show();
  return QApplication::exec();
}

}  // namespace pdscope
