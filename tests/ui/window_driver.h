#pragma once

#include <QAbstractButton>
#include <QAction>
#include <QApplication>
#include <QComboBox>
#include <QFileDialog>
#include <QLabel>
#include <QLineEdit>
#include <QListWidget>
#include <QMessageBox>
#include <QSettings>
#include <QSlider>
#include <QTabBar>
#include <QTest>

#include "core/loading/command_text.h"
#include "tests/support/eventually.h"
#include "ui/dialogs/gallery_dialog.h"
#include "ui/plots/plot_view.h"
#include "ui/text.h"
#include "ui/widgets/theme.h"
#include "ui/window/main_window.h"

namespace pdscope {

inline void giveKeyboardTo(QWidget* widget) {
  widget->activateWindow();
  widget->setFocus();
  if (!eventually([&] { return widget->hasFocus(); }))
    qFatal("%s did not take the keyboard", qPrintable(widget->objectName()));
}

/// Keeps the settings in `folder`, away from the user's own.
inline void prepareApplication(const QString& folder) {
  QSettings::setPath(QSettings::NativeFormat, QSettings::UserScope, folder);
  qputenv("XDG_CACHE_HOME", folder.toUtf8());
  QApplication::setOrganizationName("pdscope-tests");
  QApplication::setAttribute(Qt::AA_DontUseNativeDialogs);
  installStyle();
}

/// A shown window, worked through its widgets, which are found by their accessible names.
class WindowDriver {
 public:
  WindowDriver() {
    window.show();
    window.activateWindow();
    if (!QTest::qWaitForWindowActive(&window)) qFatal("The window did not appear");
  }

  template <class Widget>
  Widget* find(const QString& name) const {
    auto* widget = window.findChild<Widget*>(name);
    if (widget == nullptr) qFatal("There is no widget named %s", qPrintable(name));
    return widget;
  }

  /// The open dialog of this type, once there is one.
  template <class Dialog>
  Dialog* dialog() const {
    const auto top = [] { return qobject_cast<Dialog*>(QApplication::activeModalWidget()); };
    if (!eventually([&] { return top() != nullptr; })) qFatal("The dialog did not open");
    return top();
  }

  void click(const QString& name) const {
    auto* button = find<QAbstractButton>(name);
    QTest::mouseClick(button, Qt::LeftButton, {}, QPoint(8, button->height() / 2));
  }

  /// Types over a field's text, and then presses `last`.
  void type(const QString& name, const QString& text, Qt::Key last = Qt::Key_Tab) const {
    auto* field = find<QLineEdit>(name);
    field->setFocus();
    if (last == Qt::Key_Tab) giveKeyboardTo(field);  // or there would be no focus to lose
    field->selectAll();
    QTest::keyClick(field, Qt::Key_Delete);
    QTest::keyClicks(field, text);
    QTest::keyClick(field, last);
  }

  /// Answers the file dialog that is opening.
  void giveFile(const QString& path) const {
    auto* files = dialog<QFileDialog>();
    auto* name = files->findChild<QLineEdit*>("fileNameEdit");
    giveKeyboardTo(name);
    name->setText(path);
    QTest::keyClick(name, Qt::Key_Return);
  }

  void generate(int rows, int cols, int nonzeros) const {
    type("Rows", QString::number(rows));
    type("Columns", QString::number(cols));
    type("Non-zeros", QString::number(nonzeros));
    click("Generate");
  }

  /// Opens the gallery at the entry whose title starts in this way.
  const Example& pickExample(const QString& title) const {
    trigger("Gallery");
    const auto* shown = dialog<GalleryDialog>();
    auto* list = shown->findChild<QListWidget*>();
    auto* headings = shown->findChild<QTabBar*>();
    const QListWidgetItem* item = list->findItems(title, Qt::MatchStartsWith).at(0);
    for (int tab = 0; item->isHidden(); ++tab)
      QTest::mouseClick(headings, Qt::LeftButton, {}, headings->tabRect(tab).center());
    list->setCurrentRow(list->row(item));
    return *shown->chosen();
  }

  QString text(const QString& name) const { return find<QLabel>(name)->text(); }

  bool says(const QString& summary) const {
    return eventually([&] { return text("Summary").startsWith(summary); });
  }

  bool settles() {
    return eventually([&] { return window.workspace().settled(); });
  }

  /// For the present settings, as Copy as Command would give it.
  QString commands() {
    const Workspace& workspace = window.workspace();
    const LoadedProblem& loaded = *workspace.loaded();
    return toQString(commandsFor(loaded.origin, workspace.settings(), loaded.capabilities(workspace.settings())));
  }

  const RunState& state() { return window.workspace().runs().current()->state; }
  std::span<const Run> runs() { return window.workspace().runs().all(); }

  void trigger(const QString& name) const { find<QAction>(name)->trigger(); }

  void press(const QString& name, Qt::Key key, int times = 1) const {
    for (int i = 0; i < times; ++i) QTest::keyClick(find<QWidget>(name), key);
  }

  void answer(QMessageBox::StandardButton button) const {
    QTest::mouseClick(dialog<QMessageBox>()->button(button), Qt::LeftButton);
  }

  /// What the plot's crosshair reads at a point in the data's units.
  QString readAt(const QString& name, double x, double y) const {
    auto* view = find<PlotView>(name);
    const QPointF position = view->positionOf(x, y);
    QMouseEvent move(QEvent::MouseMove, position, view->mapToGlobal(position), Qt::NoButton, {}, {});
    QApplication::sendEvent(view, &move);
    return view->readout();
  }

  void dragSigma(int pixels) const {
    auto* slider = find<QSlider>("σ slider");
    const QPoint middle = slider->rect().center();
    QTest::mousePress(slider, Qt::LeftButton, {}, middle);
    for (int x = 1; x <= pixels; ++x) {
      QTest::mouseMove(slider, middle + QPoint(x, 0));
      QCoreApplication::processEvents();
    }
    QTest::mouseRelease(slider, Qt::LeftButton, {}, middle + QPoint(pixels, 0));
  }

  /// Solves a small problem to its end, at full speed.
  bool solveWith(const QString& method, const QString& ending = "Optimal") {
    press("Pace", Qt::Key_End);
    click(method);
    generate(40, 120, 4);
    return settles() && says(ending);
  }

  MainWindow window;
};

inline const Plot& plotIn(const WindowDriver& driver, const QString& name) {
  return driver.find<PlotView>(name)->plot();
}

}  // namespace pdscope
