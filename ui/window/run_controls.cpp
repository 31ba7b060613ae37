#include "ui/window/run_controls.h"

#include <QLabel>
#include <QSlider>
#include <QToolButton>

#include "core/studies/race.h"
#include "ui/widgets/actions.h"
#include "ui/widgets/form.h"

namespace pdscope {
namespace {

constexpr std::array<double, 12> kPaces{1, 2, 4, 8, 15, 30, 60, 120, 250, 500, 1000, kInfinity};

QString paceText(double pace) {
  if (std::isinf(pace)) return "Full speed";
  return numberText(pace, 4) + (pace == 1 ? " epoch/s" : " epochs/s");
}

QWidget* makePaceControl(Workspace& workspace, QMenu& menu) {
  auto* control = new QWidget;
  auto* slider = new QSlider(Qt::Horizontal);
  auto* reading = new QLabel;
  describe(slider, "Pace",
           "A solve can be too quick to watch, so Run is slowed to this pace. Times leave the waiting out.");
  control->setToolTip(slider->toolTip());
  slider->setRange(0, kPaces.size() - 1);
  slider->setPageStep(2);
  slider->setFixedWidth(130);
  reading->setMinimumWidth(reading->fontMetrics().horizontalAdvance(paceText(1000)) + 4);
  auto* row = new QHBoxLayout(control);
  row->setContentsMargins(8, 0, 4, 0);
  row->setSpacing(8);
  row->addWidget(new QLabel("Pace"));
  row->addWidget(slider);
  row->addWidget(reading);
  control->setSizePolicy(QSizePolicy::Fixed, QSizePolicy::Preferred);

  const auto showPace = [&workspace, slider, reading] {
    const QSignalBlocker quiet(slider);
    slider->setValue(static_cast<int>(std::ranges::lower_bound(kPaces, workspace.pace()) - kPaces.begin()));
    reading->setText(paceText(workspace.pace()));
  };
  showPace();
  QObject::connect(&workspace, &Workspace::paceChanged, control, showPace);
  QObject::connect(slider, &QSlider::valueChanged, &workspace,
                   [&workspace](int index) { workspace.setPace(kPaces[index]); });
  addCommand(menu, {"&Faster", "Double the pace", Qt::CTRL | Qt::Key_BracketRight},
             [slider] { slider->triggerAction(QSlider::SliderSingleStepAdd); });
  addCommand(menu, {"S&lower", "Halve the pace", Qt::CTRL | Qt::Key_BracketLeft},
             [slider] { slider->triggerAction(QSlider::SliderSingleStepSub); });
  return control;
}

}  // namespace

void addRunControls(Workspace& workspace, QMenu& menu, QToolBar& toolBar) {
  QAction* run = addCommand(menu, {"&Run", "Solve from the start, or go on after a pause", Qt::Key_F5, "run"},
                            [&workspace] { workspace.run(); });
  QAction* pause = addCommand(menu, {"&Pause", "Hold the runs where they are", Qt::Key_F6, "pause"},
                              [&workspace] { workspace.pause(); });
  QAction* step =
      addCommand(menu, {"S&tep", "Run one epoch, which is one pass over the columns of A", Qt::Key_F7, "step"},
                 [&workspace] { workspace.step(); });
  QAction* stop = addCommand(menu, {"&Stop", "End the runs where they are, or cancel other work", Qt::Key_F8, "stop"},
                             [&workspace] { workspace.stop(); });
  for (QAction* action : {run, pause, step, stop}) addButton(toolBar, action);
  menu.addSeparator();
  toolBar.addSeparator();
  QAction* pace = toolBar.addWidget(makePaceControl(workspace, menu));
  menu.addSeparator();
  toolBar.addSeparator();
  QAction* race = addCommand(
      menu,
      {"R&ace", "Run Auto and the paper's three methods side by side, in place of the runs that are not kept",
       Qt::Key_F9, "race"},
      [&workspace] { workspace.race(); });
  QAction* rivals =
      addCommand(menu,
                 {"Race with Ri&vals", "The same with every method from the literature that suits the problem",
                  Qt::CTRL | Qt::Key_F9},
                 [&workspace] { workspace.raceRivals(); });
  QToolButton* button = addButton(toolBar, race);
  auto* races = new QMenu(button);
  races->setToolTipsVisible(true);
  races->addAction(rivals);
  const StudyEntry& entry = entryOf(TunedRace::kKind);
  QAction* tuned =
      races->addAction(entry.command, &workspace, [&workspace] { workspace.startStudy(TunedRace::kKind); });
  tuned->setToolTip(tooltipOf(entry.explanation));
  button->setMenu(races);
  button->setPopupMode(QToolButton::MenuButtonPopup);

  const auto enable = [=, &workspace] {
    const Activity activity = workspace.activity();
    const bool ready = workspace.canSolve() && activity != Activity::Preparing;
    for (QAction* action : {run, step, race, rivals, tuned}) action->setEnabled(ready);
    pace->setEnabled(!workspace.lacksMatrix());
    pause->setEnabled(activity == Activity::Running);
    stop->setEnabled(activity != Activity::Idle);
  };
  enable();
  QObject::connect(&workspace, &Workspace::activityChanged, &menu, enable);
}

}  // namespace pdscope
