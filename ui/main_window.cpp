#include "ui/main_window.h"

#include <QActionGroup>
#include <QDropEvent>
#include <QMenuBar>
#include <QMessageBox>
#include <QMimeData>
#include <QScreen>
#include <QScrollArea>
#include <QScrollBar>

#include "ui/actions.h"
#include "ui/file_commands.h"
#include "ui/message_bar.h"
#include "ui/panels/form.h"
#include "ui/panels/method_panel.h"
#include "ui/panels/problem_panel.h"
#include "ui/panels/stopping_panel.h"
#include "ui/run_controls.h"
#include "ui/status_line.h"
#include "ui/theme.h"

namespace pdscope {
namespace {

QString droppedFile(const QDropEvent& event) {
  const QList<QUrl> urls = event.mimeData()->urls();
  return urls.size() == 1 ? urls.front().toLocalFile() : QString();
}

void addChoice(QActionGroup* group, QAction* action, bool checked) {
  action->setCheckable(true);
  action->setChecked(checked);
  group->addAction(action);
}

}  // namespace

MainWindow::MainWindow()
    : workspace_(new Workspace),
      problemPanel_(new ProblemPanel(*workspace_)),
      plots_(new PlotArea(*workspace_)),
      messageBar_(new MessageBar),
      files_(new FileCommands(*workspace_, *plots_, *this)) {
  auto* content = new QWidget;
  auto* grid = new QGridLayout(content);
  grid->setContentsMargins({});
  grid->setSpacing(0);
  grid->addWidget(makeSidebar(), 0, 0, 2, 1);
  grid->addWidget(messageBar_, 0, 1);
  grid->addWidget(plots_, 1, 1);
  grid->setRowStretch(1, 1);
  grid->setColumnStretch(1, 1);
  setCentralWidget(content);
  auto* status = new StatusLine(*workspace_);
  setStatusBar(status);
  addFileAndRunMenus();
  addViewMenu();
  addHelpMenu();
  workspace_->setParent(this);  // the last child, so that it outlives the widgets that refer to it

  const auto tellWritten = [this, status](const QString& path) {
    messageBar_->hide();
    status->mention("Wrote " + path);
  };
  connect(workspace_, &Workspace::written, this, tellWritten);
  connect(files_, &FileCommands::written, this, tellWritten);
  connect(workspace_, &Workspace::failed, messageBar_, &MessageBar::say);
  connect(files_, &FileCommands::failed, messageBar_, &MessageBar::say);
  connect(problemPanel_, &ProblemPanel::openRequested, files_, &FileCommands::open);
  connect(workspace_, &Workspace::subjectChanged, this, [this] {
    messageBar_->hide();
    setWindowTitle(toQString(workspace_->subject()->problem.arrays.name) + " – pdscope");
  });

  setWindowTitle("pdscope");
  setAcceptDrops(true);
  setContextMenuPolicy(Qt::NoContextMenu);  // its only offer would be to hide the toolbar
  resize(QSize(1280, 720).boundedTo(screen()->availableSize() - QSize(0, 30)));
  plots_->setFocus();
}

QWidget* MainWindow::makeSidebar() {
  auto* panels = new QWidget;
  auto* column = new QVBoxLayout(panels);
  column->setContentsMargins(12, 10, 12, 8);
  column->setSpacing(16);
  column->addWidget(problemPanel_);
  column->addWidget(new MethodPanel(*workspace_));
  column->addWidget(new StoppingPanel(*workspace_));
  column->addStretch();

  auto* sidebar = new QScrollArea;
  sidebar->setWidget(panels);
  sidebar->setWidgetResizable(true);
  sidebar->setFrameShape(QFrame::NoFrame);
  sidebar->setFocusPolicy(Qt::NoFocus);
  sidebar->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
  sidebar->setFixedWidth(panels->minimumSizeHint().width() + sidebar->verticalScrollBar()->sizeHint().width());
  return sidebar;
}

void MainWindow::addFileAndRunMenus() {
  QToolBar* toolBar = addToolBar("Controls");
  toolBar->setMovable(false);
  toolBar->setIconSize({16, 16});
  toolBar->setToolButtonStyle(Qt::ToolButtonTextBesideIcon);

  QMenu* file = menuBar()->addMenu("&File");
  addCommand(*file, {"&Generate", "Make the problem in the panel and solve it", Qt::CTRL | Qt::Key_G},
             [this] { problemPanel_->generate(); });
  addButton(*toolBar, addCommand(*file, {"&Open…", "Take A and b from your own files", QKeySequence::Open, "open"},
                                 [this] { files_->open(); }));
  QMenu* exports = makeExportMenu();
  file->addMenu(exports);
  file->addSeparator();
  addCommand(*file, {"&Quit", "Close pdscope", Qt::CTRL | Qt::Key_Q}, [this] {
    close();
  })->setMenuRole(QAction::QuitRole);

  toolBar->addSeparator();
  addRunControls(*workspace_, *menuBar()->addMenu("&Run"), *toolBar);
  toolBar->addSeparator();
  addButton(*toolBar, exports->menuAction())->setPopupMode(QToolButton::InstantPopup);
}

QMenu* MainWindow::makeExportMenu() {
  auto* menu = new QMenu("&Export", this);
  menu->setIcon(themedIcon("export"));
  menu->setToolTipsVisible(true);
  menu->menuAction()->setToolTip(tooltipOf("Save the plots, the signal or the history of the run"));
  addCommand(*menu, {"&Plots…", "The three plots, as PNG, SVG or PDF", Qt::CTRL | Qt::Key_E},
             [this] { files_->exportPlots(); });
  addCommand(*menu, {"&Signal…", "The reconstructed x, at full precision"}, [this] { files_->exportSignal(); });
  addCommand(*menu, {"&History…", "Every measure of the run, epoch by epoch"}, [this] { files_->exportHistory(); });
  const auto enable = [this, menu] {
    const bool hasRun = workspace_->scratchRun() != nullptr;
    menu->menuAction()->setEnabled(hasRun);
    for (QAction* action : menu->actions()) action->setEnabled(hasRun);
  };
  enable();
  connect(workspace_, &Workspace::runsChanged, menu, enable);
  return menu;
}

void MainWindow::addViewMenu() {
  QMenu* view = menuBar()->addMenu("&View");
  view->setToolTipsVisible(true);
  const auto against = [this](bool seconds) {
    return [this, seconds] {
      PlotChoices choices = plots_->choices();
      choices.againstSeconds = seconds;
      plots_->setChoices(choices);
    };
  };
  auto* axes = new QActionGroup(view);
  addChoice(axes, addCommand(*view, {"Against &Epochs", "Plot against passes over A"}, against(false)), true);
  addChoice(axes, addCommand(*view, {"Against Solver &Time", "Plot against seconds, without pauses"}, against(true)),
            false);
  view->addSeparator();
  addCommand(*view, {"&Fit Plots", "Undo every zoom", Qt::CTRL | Qt::Key_0}, [this] { plots_->fit(); });
  view->addSeparator();

  QMenu* themes = view->addMenu("T&heme");
  auto* group = new QActionGroup(themes);
  for (const auto& entry : kNames<ThemeChoice>) {
    const ThemeChoice theme = entry.value;
    addChoice(
        group,
        addCommand(*themes, {"&" + toQString(entry.label), "The window's colours"}, [theme] { chooseTheme(theme); }),
        theme == chosenTheme());
  }
}

void MainWindow::addHelpMenu() {
  QMenu* help = menuBar()->addMenu("&Help");
  addCommand(*help, {"&About pdscope", "The version and the licence"}, [this] {
    QMessageBox::about(this, "About pdscope",
                       "<h3>pdscope " PDSCOPE_VERSION
                       "</h3><p>See sparse recovery happen: basis pursuit, solved by "
                       "Luke and Malitsky's block-coordinate primal-dual method while you watch.</p>"
                       "<p>It uses Qt Charts and FFTW, so the program is distributed under the GPL, version 3.</p>");
  })->setMenuRole(QAction::AboutRole);
}

void MainWindow::dragEnterEvent(QDragEnterEvent* event) {
  if (!droppedFile(*event).isEmpty()) event->acceptProposedAction();
}

void MainWindow::dropEvent(QDropEvent* event) { workspace_->read(pathOfText(droppedFile(*event))); }

}  // namespace pdscope
