#include "ui/window/panes.h"

#include <QApplication>
#include <QCoreApplication>
#include <QLabel>
#include <QScreen>
#include <QSettings>
#include <QTabWidget>
#include <QTimer>

#include "ui/panels/plot_pane.h"
#include "ui/widgets/actions.h"
#include "ui/window/status_line.h"

namespace pdscope {
namespace {

constexpr const char* kWayBack = "Esc goes back.";

// A new least size climbs one layout with each round of events.
void settleLayouts() {
  constexpr int kMostNested = 8;
  for (int level = 0; level < kMostNested; ++level) QCoreApplication::sendPostedEvents(nullptr, QEvent::LayoutRequest);
}

}  // namespace

Panes::Panes(QMainWindow& window, QWidget& sidebar, QWidget& runs, StatusLine& status)
    : QObject(&window), window_(window), sidebar_(sidebar), runs_(runs), status_(status) {
  for (PlotPane* pane : window.findChildren<PlotPane*>())
    connect(pane, &PlotPane::fillRequested, this, [this, pane] { fillWith(beforeFilling_.empty() ? pane : nullptr); });
  window.findChild<QTabWidget*>()->installEventFilter(this);
}

// A study takes the side panel's place, where the window would otherwise have to grow.
bool Panes::eventFilter(QObject* /*studies*/, QEvent* event) {
  if (event->type() == QEvent::HideToParent && std::exchange(sidebarGaveWay_, false)) {
    QTimer::singleShot(0, this, [this] {
      settleLayouts();
      showSidebar_->setChecked(true);
    });
  }
  if (event->type() != QEvent::ShowToParent || !sidebar_.isVisible()) return false;
  QTimer::singleShot(0, this, [this, size = window_.size()] {
    settleLayouts();
    if (window_.minimumSizeHint().width() <= size.width()) return;
    sidebarGaveWay_ = true;
    showSidebar_->setChecked(false);
    settleLayouts();
    if (!window_.isMaximized()) window_.resize(size);
  });
  return false;
}

void Panes::addCommands(QMenu& menu) {
  showSidebar_ = addCommand(menu, {"&Side Panel", "Show or hide the settings", Qt::CTRL | Qt::Key_B}, [] {});
  showSidebar_->setCheckable(true);
  showSidebar_->setChecked(true);
  connect(showSidebar_, &QAction::toggled, &sidebar_, &QWidget::setVisible);
  addCommand(menu,
             {"&Enlarge Plot", "Fill the window with the plot that was clicked last, or go back", Qt::CTRL | Qt::Key_M},
             [this] {
               QWidget* pane = qobject_cast<PlotPane*>(window_.focusWidget());
               fillWith(!beforeFilling_.empty() ? nullptr
                        : pane != nullptr       ? pane
                                                : window_.findChild<PlotPane*>(kReconstructionPane));
             });
  presentation_ = addCommand(
      menu, {"&Presentation", "The whole screen, with large plots, the methods and the σ slider", Qt::Key_F11}, [] {});
  presentation_->setCheckable(true);
  connect(presentation_, &QAction::toggled, this, &Panes::present);
  leave_ = addCommand(menu, {"&Back to All Panes", "Leave the enlarged plot, or the presentation", Qt::Key_Escape},
                      [this] { beforeFilling_.empty() ? presentation_->setChecked(false) : fillWith(nullptr); });
  leave_->setEnabled(false);
  menu.addSeparator();
}

// The other panes are collapsed and not hidden, since some of them show and hide themselves.
void Panes::fillWith(QWidget* pane) {
  for (const auto& [splitter, sizes] : std::exchange(beforeFilling_, {})) {
    splitter->setChildrenCollapsible(false);
    splitter->setSizes(sizes);
  }
  for (QWidget* inner = pane; inner != nullptr; inner = inner->parentWidget()) {
    auto* splitter = qobject_cast<QSplitter*>(inner->parentWidget());
    if (splitter != nullptr) beforeFilling_.insert(beforeFilling_.begin(), {splitter, splitter->sizes()});
  }
  for (const auto& [splitter, before] : beforeFilling_) {
    QList<int> sizes;
    for (int i = 0; i < splitter->count(); ++i) sizes << (splitter->widget(i)->isAncestorOf(pane) ? 10'000 : 0);
    splitter->setChildrenCollapsible(true);
    splitter->setSizes(sizes);
  }
  status_.mention(pane != nullptr ? kWayBack : "");
  leave_->setEnabled(pane != nullptr || presentation_->isChecked());
}

void Panes::present(bool on) {
  const double magnification = on ? std::clamp(window_.screen()->size().height() / 560.0, 1.3, 3.0) : 1;
  for (PlotPane* pane : window_.findChildren<PlotPane*>()) pane->setMagnification(magnification);
  QFont font = QApplication::font();
  font.setPointSizeF(QFontInfo(font).pointSizeF() * magnification);
  status_.setFont(font);
  for (const char* name : {"Epoch shown", "Tally", "Caption"}) window_.findChild<QLabel*>(name)->setFont(font);
  status_.mention(on ? kWayBack : "");
  if (on) sidebarBeforePresenting_ = showSidebar_->isChecked();
  showSidebar_->setChecked(!on && sidebarBeforePresenting_);
  hideRuns(hidesRuns_);
  emit presenting(on, font);
  window_.setWindowState(window_.windowState().setFlag(Qt::WindowFullScreen, on));
  leave_->setEnabled(on || !beforeFilling_.empty());
}

void Panes::hideRuns(bool hidden) {
  hidesRuns_ = hidden;
  runs_.setVisible(!hidden && !presentation_->isChecked());
}

void Panes::restore() {
  const QSettings saved;
  window_.restoreGeometry(saved.value("window/geometry").toByteArray());
  showSidebar_->setChecked(saved.value("window/sidebar", true).toBool());
  for (QSplitter* splitter : window_.findChildren<QSplitter*>())
    splitter->restoreState(saved.value("window/" + splitter->objectName() + " sizes").toByteArray());
}

void Panes::remember() {
  fillWith(nullptr);
  presentation_->setChecked(false);
  QSettings saved;
  saved.setValue("window/geometry", window_.saveGeometry());
  saved.setValue("window/sidebar", showSidebar_->isChecked());
  for (const QSplitter* splitter : window_.findChildren<QSplitter*>()) {
    // Sizes that were set for the problem in hand would not suit the next.
    if (!splitter->objectName().isEmpty() && !splitter->property("passing").toBool())
      saved.setValue("window/" + splitter->objectName() + " sizes", splitter->saveState());
  }
}

}  // namespace pdscope
