#include "ui/window/main_window.h"

#include <QDropEvent>
#include <QMenuBar>
#include <QMimeData>
#include <QScreen>
#include <QScrollArea>
#include <QScrollBar>
#include <QSettings>
#include <QSplitter>

#include "ui/dialogs/gallery_dialog.h"
#include "ui/dialogs/manual_window.h"
#include "ui/panels/advice_panel.h"
#include "ui/panels/chosen_table.h"
#include "ui/panels/listening_panel.h"
#include "ui/panels/method_panel.h"
#include "ui/panels/model_panel.h"
#include "ui/panels/problem_panel.h"
#include "ui/panels/regression_panel.h"
#include "ui/panels/runs_panel.h"
#include "ui/panels/sampling_panel.h"
#include "ui/panels/stopping_panel.h"
#include "ui/widgets/actions.h"
#include "ui/widgets/field_names.h"
#include "ui/widgets/form.h"
#include "ui/widgets/message_bar.h"
#include "ui/widgets/splitter.h"
#include "ui/widgets/theme.h"
#include "ui/widgets/wheel_guard.h"
#include "ui/window/export_menu.h"
#include "ui/window/menus.h"
#include "ui/window/panes.h"
#include "ui/window/recent_files.h"
#include "ui/window/run_controls.h"
#include "ui/window/status_line.h"
#include "ui/window/study_menu.h"

namespace pdscope {
namespace {

constexpr const char* kWelcomedKey = "window/welcomed";

QStringList droppedFiles(const QDropEvent& event) {
  QStringList paths;
  for (const QUrl& url : event.mimeData()->urls()) {
    if (url.isLocalFile()) paths << url.toLocalFile();
  }
  return paths;
}

}  // namespace

MainWindow::MainWindow()
    : workspace_(new Workspace),
      problemPanel_(new ProblemPanel(*workspace_)),
      plots_(new PlotArea(*workspace_)),
      messageBar_(new MessageBar("Message")),
      welcome_(new MessageBar("Welcome")),
      status_(new StatusLine(*workspace_)),
      guard_(new UnsavedWorkGuard(*workspace_, *this)),
      files_(new FileCommands(*workspace_, *guard_, *this)) {
  QCoreApplication::instance()->installEventFilter(new WheelGuard(this));
  QToolBar* toolBar = addToolBar("Controls");
  toolBar->setMovable(false);
  toolBar->setIconSize({16, 16});
  toolBar->setToolButtonStyle(Qt::ToolButtonTextBesideIcon);
  auto* exports = new ExportMenu(*workspace_, *plots_, *files_, *this);
  fillFileMenu(*menuBar()->addMenu("&File"), *exports, *toolBar);
  QMenu* edit = menuBar()->addMenu("&Edit");
  addUndoCommands(workspace_->undoStack(), *edit);
  toolBar->addSeparator();
  QMenu* run = menuBar()->addMenu("&Run");
  addRunControls(*workspace_, *run, *toolBar);
  // A menu with an icon would show only that in the menu bar, so the button has an action of its own.
  QMenu* study = menuBar()->addMenu("&Studies");
  addStudyCommands(*workspace_, *study);
  auto* studies = new QAction(themedIcon("sweep"), "Studies", this);

  studies->setToolTip(study->menuAction()->toolTip());
  QToolButton* studyButton = addButton(*toolBar, studies);
  studyButton->setMenu(study);
  studyButton->setPopupMode(QToolButton::InstantPopup);
  toolBar->addSeparator();
  addButton(*toolBar, exports->menuAction())->setPopupMode(QToolButton::InstantPopup);
  layOutContent(*edit, *run);
  QMenu* view = menuBar()->addMenu("&View");
  panes_->addCommands(*view);
  addViewCommands(*workspace_, *view);
  addHelpCommands(*this, *menuBar()->addMenu("&Help"));
  setStatusBar(status_);
  workspace_->setParent(this);  // the last child, so that it outlives the widgets that refer to it

  const auto tellDone = [this](const QString& message) {
    messageBar_->hide();
    status_->mention(message);
  };
  connect(workspace_, &Workspace::written, this, [tellDone](const QString& path) { tellDone("Wrote " + path); });
  connect(exports, &ExportMenu::done, this, tellDone);
  connect(exports, &ExportMenu::warned, messageBar_, &MessageBar::say);
  connect(workspace_, &Workspace::failed, messageBar_, &MessageBar::say);
  connect(workspace_, &Workspace::noted, messageBar_,
          [this](const QString& note) { messageBar_->hint(withFieldNames(note)); });
  connect(workspace_, &Workspace::problemChanged, messageBar_, &QWidget::hide);
  connect(workspace_, &Workspace::workChanged, this, &MainWindow::showTitle);
  connect(problemPanel_, &ProblemPanel::openRequested, files_, &FileCommands::open);
  connect(workspace_, &Workspace::loadRequested, this, [this](const ProblemOrigin& origin, int gesture) {
    guard_->whenSafe([=, this] { gesture == 0 ? workspace_->load(origin) : workspace_->loadInDrag(origin, gesture); });
  });

  connect(guard_, &UnsavedWorkGuard::pendingCancelled, problemPanel_, &ProblemPanel::showProblem);

  showTitle();
  setAcceptDrops(true);
  setContextMenuPolicy(Qt::NoContextMenu);  // its only entry would hide the toolbar
  resize(QSize(1280, 720).boundedTo(screen()->availableSize() - QSize(0, 30)));
  plots_->setFocus();
}

void MainWindow::start(const QString& file, const QString& recoveryFolder, const QStringList& overlays) {
  const auto addOverlays = [this, overlays] {
    for (const QString& path : overlays) workspace_->addOverlay(pathOfText(path));
    // The curves of a script are there to be raced.
    if (std::ranges::any_of(overlays, [](const QString& path) { return QFileInfo(path).isDir(); }))
      QTimer::singleShot(0, workspace_, [this] { workspace_->race(); });
  };
  connect(workspace_, &Workspace::problemChanged, this, addOverlays, Qt::SingleShotConnection);
  guard_->startRecovery(recoveryFolder, [this, file] {
    if (!file.isEmpty()) return files_->openFile(file);
    workspace_->loadAndRace(GeneratorSpec{});
    if (!QSettings().value(kWelcomedKey).toBool()) welcome();
  });
}

void MainWindow::welcome() {
  welcome_->hint(
      "Four methods race to recover a sparse signal from few measurements. The grey rings are the true signal. Drag "
      "the σ slider, or try the Gallery. F1 explains more.");
  connect(welcome_, &MessageBar::dismissed, this, [] { QSettings().setValue(kWelcomedKey, true); });
  // It is true of the first problem only.
  connect(workspace_, &Workspace::problemChanged, welcome_, [this, count = 0]() mutable {
    if (++count > 1) welcome_->hide();
  });
}

void MainWindow::restoreLayout() { panes_->restore(); }

void MainWindow::layOutContent(QMenu& editMenu, QMenu& runMenu) {
  auto* runs = new RunsPanel(*workspace_, editMenu);
  auto* content = new QWidget;
  auto* column = new QVBoxLayout(content);
  column->setContentsMargins({});
  column->setSpacing(0);
  column->addWidget(welcome_);
  auto* caption = new MessageBar("Caption");
  connect(workspace_, &Workspace::problemChanged, caption,
          [this, caption] { workspace_->note().isEmpty() ? caption->hide() : caption->hint(workspace_->note()); });
  column->addWidget(caption);
  column->addWidget(messageBar_);
  column->addWidget(splitterOf(Qt::Vertical, "Plots and runs", {{plots_, 1}, {runs, 0}}), 1);
  auto* method = new MethodPanel(*workspace_);
  method->addCommands(runMenu);
  QWidget* sidebar = makeSidebar(*method);
  column->addWidget(method->makeStrip());
  setCentralWidget(splitterOf(Qt::Horizontal, "Panel and plots", {{sidebar, 0}, {content, 1}}));
  panes_ = new Panes(*this, *sidebar, *runs, *status_);
  connect(panes_, &Panes::presenting, method, &MethodPanel::present);
  connect(plots_, &PlotArea::runsHidden, panes_, &Panes::hideRuns);
  setHelpTopic(*plots_, "window.md#look-closely");
  setHelpTopic(*plots_->findChild<QTabWidget*>(), "studies.md");
  setHelpTopic(*plots_->findChild<QWidget*>("Validation page"), "fit.md#in-the-window");
  setHelpTopic(*runs, "window.md#compare-runs");
}

QWidget* MainWindow::makeSidebar(MethodPanel& method) {
  auto* panels = new QWidget;
  auto* column = new QVBoxLayout(panels);
  column->setContentsMargins(12, 10, 12, 4);
  column->setSpacing(10);
  auto* measurement = new SamplingPanel(*workspace_, *plots_->findChild<PlotView*>(kReconstructionPane));

  connect(guard_, &UnsavedWorkGuard::pendingCancelled, measurement, &SamplingPanel::showProblem);
  for (const auto& [panel, topic] : std::initializer_list<std::pair<QWidget*, const char*>>{
           {problemPanel_, "window.md#choose-a-problem"},
           {measurement, "signals.md"},
           {new ListeningPanel(*workspace_), "signals.md#in-the-window"},
           {new ModelPanel(*workspace_), "models.md"},
           {new RegressionPanel(*workspace_), "fit.md#in-the-window"},
           {&method, "window.md#tune-σ"},
           {new StoppingPanel(*workspace_), "method.md#stopping"}}) {
    column->addWidget(panel);
    setHelpTopic(*panel, topic);
  }
  auto* chosen = new ChosenTable(*workspace_);
  column->addWidget(chosen, 1);
  setHelpTopic(*chosen, "fit.md#in-the-window");
  column->addStretch();

  auto* scroller = new QScrollArea;
  scroller->setWidget(panels);
  scroller->setWidgetResizable(true);
  scroller->setFrameShape(QFrame::NoFrame);
  scroller->setFocusPolicy(Qt::NoFocus);
  scroller->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);

  // When a note takes room from the panels, the σ slider stays in view.
  connect(scroller->verticalScrollBar(), &QScrollBar::rangeChanged, scroller,
          [scroller, slider = method.findChild<QSlider*>(), height = 0]() mutable {
            const int before = std::exchange(height, scroller->height());
            const bool wasInView = scroller->isAncestorOf(slider) && slider->isVisible() &&
                                   slider->mapTo(scroller, slider->rect().center()).y() < before;
            if (wasInView && height < before && !slider->isSliderDown()) scroller->ensureWidgetVisible(slider, 0, 2);
          });

  // The advice stays in view however the panels are scrolled.
  auto* sidebar = new QWidget;
  auto* stack = new QVBoxLayout(sidebar);
  stack->setContentsMargins({});
  stack->setSpacing(0);
  stack->addWidget(scroller, 1);
  stack->addWidget(new AdvicePanel(*workspace_));
  sidebar->setMinimumWidth(panels->minimumSizeHint().width() + scroller->verticalScrollBar()->sizeHint().width());
  return sidebar;
}

void MainWindow::fillFileMenu(QMenu& menu, QMenu& exports, QToolBar& toolBar) {
  addCommand(menu, {"&Generate", "Make the problem in the panel and solve it", Qt::CTRL | Qt::Key_G},
             [this] { problemPanel_->generate(); });
  QAction* experiments = addCommand(
      menu,
      {"Ga&llery…", "The paper's experiments and applications, and example signals", Qt::CTRL | Qt::Key_L, "gallery"},
      [this] { showGallery(); });
  QAction* open = addCommand(
      menu, {"&Open…", "A workspace, A and b from your own files, or a signal to fill in", QKeySequence::Open, "open"},
      [this] { files_->open(); });
  addCommand(menu, {"Open &Frames…", "A folder with a picture for each frame of a video"},
             [this] { files_->openFolder(); });
  QAction* overlay = addCommand(
      menu, {"Add O&verlay…", "Draw a table of your own method's measures beside the runs, and follow it as it grows"},
      [this] { files_->addOverlay(); });
  menu.addMenu(makeRecentMenu(this, [this](const QString& path) { files_->openFile(path); }));
  menu.addSeparator();
  QAction* save =
      addCommand(menu, {"&Save", "Keep the problem, the runs and the views in one file", QKeySequence::Save, "save"},
                 [this] { files_->save(); });
  QAction* saveAs = addCommand(menu, {"Save &As…", "Save under another name", Qt::CTRL | Qt::SHIFT | Qt::Key_S},
                               [this] { files_->saveAs(); });
  menu.addMenu(&exports);
  menu.addSeparator();
  addCommand(menu, {"&Quit", "Close pdscope", Qt::CTRL | Qt::Key_Q}, [this] {
    close();
  })->setMenuRole(QAction::QuitRole);
  for (QAction* action : {open, save, experiments}) addButton(toolBar, action);

  const auto enable = [=, this] {
    for (QAction* action : {save, saveAs}) action->setEnabled(workspace_->loaded() != nullptr && !workspace_->saving());
    overlay->setEnabled(workspace_->loaded() != nullptr);
  };
  enable();
  connect(workspace_, &Workspace::activityChanged, this, enable);
}

void MainWindow::showGallery() {
  auto* dialog = new GalleryDialog(this);
  dialog->setAttribute(Qt::WA_DeleteOnClose);
  connect(dialog, &QDialog::accepted, this, [this, dialog] {
    const Example* example = dialog->chosen();
    if (example != nullptr) guard_->whenSafe([this, example] { workspace_->loadExample(*example); });
  });
  dialog->open();
}

void MainWindow::showTitle() {
  const LoadedProblem* loaded = workspace_->loaded();
  if (loaded == nullptr) return setWindowTitle("pdscope");
  QString name =
      workspace_->file().empty() ? toQString(loaded->problem.arrays.name) : textOfPath(workspace_->file().filename());
  setWindowTitle(name + (workspace_->hasUnsavedWork() ? " (unsaved)" : "") + " – pdscope");
}

void MainWindow::closeEvent(QCloseEvent* event) {
  if (mayClose_ || !guard_->hasWorkToLose()) return panes_->remember();
  event->ignore();
  guard_->whenSafe([this] {
    mayClose_ = true;
    close();
  });
}

// In a narrow window, the buttons with well-known icons give up their text.
void MainWindow::resizeEvent(QResizeEvent* event) {
  QMainWindow::resizeEvent(event);
  const bool narrow = width() < 74 * fontMetrics().height();
  for (const char* name : {"Open", "Save", "Pause", "Step", "Stop"})
    findChild<QToolBar*>()->findChild<QToolButton*>(name)->setToolButtonStyle(narrow ? Qt::ToolButtonIconOnly
                                                                                     : Qt::ToolButtonTextBesideIcon);
}

void MainWindow::dragEnterEvent(QDragEnterEvent* event) {
  if (!droppedFiles(*event).isEmpty()) event->acceptProposedAction();
}

void MainWindow::dropEvent(QDropEvent* event) { files_->openFiles(droppedFiles(*event)); }

}  // namespace pdscope
