#include "app/commands/figure_output.h"

#include <QApplication>

namespace pdscope {
void requireFigureFormat(const std::filesystem::path& path) { figureFormatOf(QString::fromStdString(path.string())); }

void writeFigure(const std::filesystem::path& path, const Figure& figure) {
  qputenv("QT_QPA_PLATFORM", "offscreen");
  qputenv("QT_LOGGING_RULES", "*.warning=false");  // such as about a runtime folder that a batch job does not have
  int argc = 1;
  std::string name = "pdscope";
  char* argv = name.data();
  const QApplication application(argc, &argv);
  saveFigure(figure, QString::fromStdString(path.string()));
}

}  // namespace pdscope
