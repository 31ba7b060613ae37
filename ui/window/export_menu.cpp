#include "ui/window/export_menu.h"

#include <QClipboard>
#include <QGuiApplication>

#include "core/io/problems/command_text.h"
#include "ui/dialogs/export_dialog.h"
#include "ui/widgets/actions.h"
#include "ui/widgets/form.h"
#include "ui/widgets/theme.h"

namespace pdscope {

ExportMenu::ExportMenu(const Workspace& workspace, const PlotArea& plots, FileCommands& files, QWidget& window)
    : QMenu("&Export", &window), workspace_(workspace), plots_(plots) {
  setIcon(themedIcon("export"));
  setToolTipsVisible(true);
  menuAction()->setToolTip(tooltipOf("Save or copy the plots, or the selected run"));
  addCommand(*this, {"&Plots…", "One plot or all, as PNG, SVG, PDF or numbers", Qt::CTRL | Qt::Key_E},
             [this] { exportPlots(); });
  addCommand(*this, {"&Signal…", "The selected run's answer, at full precision"}, [&files] { files.exportSignal(); });
  addCommand(*this, {"&History…", "Every measure of the selected run, epoch by epoch"},
             [&files] { files.exportHistory(); });
  QAction* study = addCommand(*this, {"S&weep or Path…", "A row for each run of the sweep or the path"},
                              [&files] { files.exportStudy(); });
  addSeparator();
  addCommand(*this, {"Copy as &Image", "The plots as they are, on white", Qt::CTRL | Qt::SHIFT | Qt::Key_C},
             [this] { copyImage(); });
  QAction* command = addCommand(
      *this,
      {"Copy as &Command", "The lines that repeat the selected run in a shell", Qt::CTRL | Qt::SHIFT | Qt::Key_L},
      [this] { copyCommand(); });
  const auto enable = [this, command, study] {
    const bool hasRun = workspace_.runs().current() != nullptr;
    menuAction()->setEnabled(hasRun);
    for (QAction* action : actions()) action->setEnabled(hasRun && (action != command || workspace_.canSolve()));
    study->setEnabled(workspace_.study().results() != nullptr);
  };
  enable();
  connect(&workspace.runs(), &RunList::changed, this, enable);
  connect(&workspace, &Workspace::studyChanged, this, enable);
}

void ExportMenu::exportPlots() {
  auto* dialog = new ExportDialog(plots_.figure(), parentWidget());
  dialog->setAttribute(Qt::WA_DeleteOnClose);
  connect(dialog, &ExportDialog::exported, this, &ExportMenu::done);
  dialog->open();
}

void ExportMenu::copyImage() {
  try {
    QGuiApplication::clipboard()->setImage(renderFigure(plots_.figure()));
    emit done("Copied the plots as an image.");
  } catch (const std::exception&) {
    emit warned(currentFailure());
  }
}

void ExportMenu::copyCommand() {
  const Run& run = *workspace_.runs().current();
  QGuiApplication::clipboard()->setText(toQString(
      commandsFor(workspace_.loaded()->origin, run.settings, workspace_.loaded()->capabilities(run.settings))));
  if (run.state.steered) {
    emit warned(
        "The commands were copied, but will not repeat this run: its σ was changed on the way, and they use the last "
        "value from the start.");
  } else {
    emit done(run.state.report.status == Status::Cancelled
                  ? "Copied the commands; they run on past the point where you stopped."
                  : "Copied the commands for this run.");
  }
}

}  // namespace pdscope
