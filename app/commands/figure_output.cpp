#include "app/commands/figure_output.h"

#include <QApplication>

#include "app/cli/terminal.h"
#include "ui/text.h"

namespace pdscope {
namespace {

// Fonts and charts need an application.
void withoutDisplay(const std::function<void()>& draw) {
  qputenv("QT_QPA_PLATFORM", "offscreen");
  qputenv("QT_LOGGING_RULES", "*.warning=false");  // such as about a runtime folder that a batch job does not have
  // A desktop's theme, style or input method would open the display itself.
  for (const char* variable : {"QT_QPA_PLATFORMTHEME", "QT_STYLE_OVERRIDE", "QT_IM_MODULE"}) qunsetenv(variable);
  QApplication::setDesktopSettingsAware(false);
  int argc = 1;
  std::string name = "pdscope";
  char* argv = name.data();
  const QApplication application(argc, &argv);
  draw();
}

}  // namespace

void FigureOutput::declare(Flags& flags) {
  flags.group("Figure");
  flags.declare(parametersOf(options_), given_);
}

void FigureOutput::check(const std::filesystem::path& path) const {
  if (path.empty()) {
    for (const std::string& flag : given_)
      printNote("warning: " + flag + " has no effect here; it is for a figure, such as with --plot");
    return;
  }
  figureFormatOf(textOfPath(path));
  FigureOptions ofPage = options_;
  ofPage.plots = ofPage.titles = ofPage.xLabels = ofPage.yLabels = "";
  if (!given_.empty()) withoutDisplay([&] { ofPage.appliedTo({}); });
}

void FigureOutput::write(const std::filesystem::path& path, const Figure& figure) const {
  withoutDisplay([&] { saveFigure(options_.appliedTo(figure), textOfPath(path)); });
}

}  // namespace pdscope
