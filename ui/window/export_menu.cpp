#include "ui/window/export_menu.h"

#include <QClipboard>
#include <QGuiApplication>

#include "core/loading/command_text.h"
#include "core/models/regression/regression.h"
#include "ui/dialogs/animation_export.h"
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
             [this] { exportPlots({}); });
  addCommand(*this, {"&Animation…", "The plots on the screen, through the selected run, as a GIF for slides"},
             [this, &files] {
               const FigureOptions slide{.preset = PagePreset::Slide, .fontPoints = 14};
               files.exportAnimation([this, layout = slide.appliedTo(plots_.figureOnScreen())](const QString& path) {
                 exportAnimation(layout, path);
               });
             });
  QAction* signal = addCommand(*this, {"&Signal…", "The selected run's answer, at full precision"},
                               [&files] { files.exportSignal(); });
  const auto addFit = [&](FitExport what, const MenuItem& item) {
    return addCommand(*this, item, [&files, what] { files.exportFit(what); });
  };
  const std::array ofFit{
      addFit(FitExport::Model, {"&Model…", "The intercept and every coefficient, in the table's own units"}),
      addFit(FitExport::Chosen, {"Ch&osen Columns…", "The table of the predictors that are in the model"}),
      addFit(FitExport::OwnRows,
             {"Pre&dictions…", "Each row as measured, as fitted, and as predicted when it was held out"}),
      addFit(FitExport::NewRows, {"Predict &New Rows…", "Apply the model to another file"})};
  addCommand(*this, {"&History…", "Every measure of the selected run, epoch by epoch"},
             [&files] { files.exportHistory(); });
  QAction* problem =
      addCommand(*this, {"P&roblem…", "A, b and the truth, for NumPy or MATLAB"}, [&files] { files.exportProblem(); });
  QAction* study =
      addCommand(*this, {"S&tudy…", "The numbers of the study in front"}, [&files] { files.exportStudy(); });
  addSeparator();
  addCommand(*this, {"Copy as &Image", "The plots as they are, on white", Qt::CTRL | Qt::SHIFT | Qt::Key_C},
             [this] { copyImage(plots_.figure()); });
  QAction* command = addCommand(
      *this,
      {"Copy as &Command", "The lines that repeat the selected run in a shell", Qt::CTRL | Qt::SHIFT | Qt::Key_L},
      [this] { copyCommand(); });
  const auto enable = [=, this] {
    const bool hasRun = workspace_.runs().current() != nullptr;
    menuAction()->setEnabled(workspace_.loaded() != nullptr);
    for (QAction* action : actions()) action->setEnabled(hasRun && (action != command || workspace_.canSolve()));
    const bool isFit = workspace_.loaded() != nullptr && regressionOf(workspace_.loaded()->problem) != nullptr;
    signal->setVisible(!isFit);
    for (QAction* action : ofFit) action->setVisible(isFit);
    problem->setEnabled(workspace_.canSolve());
    study->setEnabled(workspace_.shownStudy() != nullptr);
  };
  enable();
  connect(&workspace.runs(), &RunList::changed, this, enable);
  connect(&workspace, &Workspace::studyChanged, this, enable);
  for (PlotPane* pane : plots.findChildren<PlotPane*>()) {
    connect(pane, &PlotPane::copyRequested, this, [this, pane] {
      copyImage({.rows = {{pane->panel()}}, .sizeMm = {160, 100}});
    });
    connect(pane, &PlotPane::exportRequested, this, [this, pane] { exportPlots(plots_.placeInFigure(pane)); });
  }
}

void ExportMenu::exportAnimation(const Figure& layout, const QString& path) {
  if (workspace_.runs().current() == nullptr || !workspace_.runs().current()->state.result)
    return emit warned("There is no run to export.");
  constexpr double kPixelsAcross = 1260;
  Figure page = layout;
  page.dpi = std::max(qRound(kPixelsAcross * 25.4 / page.sizeMm.width()), 10);
  auto* dialog = new AnimationExport({workspace_.document(), page}, path, parentWidget());
  connect(dialog, &AnimationExport::written, this, &ExportMenu::done);
  connect(dialog, &AnimationExport::failed, this, &ExportMenu::warned);
}

void ExportMenu::exportPlots(std::optional<int> only) {
  auto* dialog = new ExportDialog(plots_.figure(), parentWidget(), only);
  dialog->setAttribute(Qt::WA_DeleteOnClose);
  connect(dialog, &ExportDialog::exported, this, &ExportMenu::done);
  connect(dialog, &ExportDialog::animationRequested, this, &ExportMenu::exportAnimation);
  dialog->open();
}

void ExportMenu::copyImage(const Figure& figure) {
  try {
    QGuiApplication::clipboard()->setImage(renderFigure(figure));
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
        "The commands were copied, but will not repeat this run: its steps were changed on the way, and they use the "
        "last "
        "values from the start.");
  } else {
    emit done(run.state.report.status == Status::Cancelled
                  ? "Copied the commands; they run on past the point where you stopped."
                  : "Copied the commands for this run.");
  }
}

}  // namespace pdscope
