#pragma once

#include <QAbstractButton>
#include <QAction>
#include <QApplication>
#include <QComboBox>
#include <QFileDialog>
#include <QLabel>
#include <QLineEdit>
#include <QTest>

#include "ui/main_window.h"

namespace pdscope {

template <class Condition>
bool eventually(Condition condition) {
  return QTest::qWaitFor(condition, 60'000);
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
    field->selectAll();
    QTest::keyClick(field, Qt::Key_Delete);
    QTest::keyClicks(field, text);
    QTest::keyClick(field, last);
  }

  /// Answers the file dialog that is opening.
  void giveFile(const QString& path) const {
    auto* files = dialog<QFileDialog>();
    auto* name = files->findChild<QLineEdit*>("fileNameEdit");
    files->activateWindow();
    name->setFocus();
    if (!eventually([&] { return name->hasFocus(); })) qFatal("The dialog did not take the keyboard");
    name->setText(path);
    QTest::keyClick(name, Qt::Key_Return);
  }

  void generate(int rows, int cols, int nonzeros) const {
    type("Rows", QString::number(rows));
    type("Columns", QString::number(cols));
    type("Non-zeros", QString::number(nonzeros));
    click("Generate");
  }

  QString text(const QString& name) const { return find<QLabel>(name)->text(); }

  bool says(const QString& summary) const {
    return eventually([&] { return text("Summary").startsWith(summary); });
  }

  bool settles() {
    return eventually([&] { return window.workspace().settled(); });
  }

  const RunState& state() { return window.workspace().scratchRun()->state; }

  MainWindow window;
};

}  // namespace pdscope
