#pragma once

#include <QMenu>

#include "ui/window/file_commands.h"
#include "ui/window/plot_area.h"

namespace pdscope {

/// The Export menu: figures, numbers and commands.
class ExportMenu : public QMenu {
  Q_OBJECT

 public:
  ExportMenu(const Workspace& workspace, const PlotArea& plots, FileCommands& files, QWidget& window);

 signals:
  // Each has plain text.
  void done(const QString& message);
  void warned(const QString& message);

 private:
  void exportPlots(std::optional<int> only);
  void exportAnimation(const Figure& layout, const QString& path);
  void copyImage(const Figure& figure);
  void copyCommand();

  const Workspace& workspace_;
  const PlotArea& plots_;
};

}  // namespace pdscope
