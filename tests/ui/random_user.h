#pragma once

#include <QHeaderView>
#include <QTreeView>

#include <random>

#include "tests/ui/window_driver.h"
#include "ui/plots/plot_view.h"
#include "ui/text.h"

namespace pdscope {

/// Does whatever a user could, in any order, without waiting for anything. It keeps to small problems, and its files
/// to one folder.
class RandomUser {
 public:
  RandomUser(WindowDriver& driver, const QString& folder, unsigned seed)
      : driver_(driver), file_(folder + "/random.pdscope"), random_(seed) {}

  void act() {
    if (auto* dialog = qobject_cast<QDialog*>(QApplication::activeModalWidget())) return answer(*dialog);
    const int choice = below(100);
    if (choice < 38) return command();
    if (choice < 52) return clickAnywhere(pick<QAbstractButton*>(visible<QAbstractButton>()));
    if (choice < 68) return pressAKey(pick<QWidget*>(keyed()));
    if (choice < 76) return clickAnywhere(driver_.find<QTreeView>("Runs")->viewport());
    if (choice < 79) return clickAnywhere(driver_.find<QTreeView>("Runs")->header()->viewport());
    if (choice < 85) return clickAnywhere(pick<PlotView*>(visible<PlotView>()));
    if (choice < 88) return driver_.dragSigma(below(4));
    if (choice < 94) return typeANumber();
    if (choice < 96) return loadAProblem();
    if (choice < 98) return workspace().save(pathOfText(file_));
    workspace().read(pathOfText(file_));
  }

 private:
  int below(qsizetype count) { return static_cast<int>(random_() % count); }
  template <class Item>
  Item pick(const QList<Item>& items) {
    return items[below(items.size())];
  }
  Workspace& workspace() { return driver_.window.workspace(); }

  template <class Widget>
  QList<Widget*> visible() {
    QList<Widget*> widgets = driver_.window.centralWidget()->findChildren<Widget*>();
    // A button with a menu would wait for it to close.
    widgets.removeIf([](const QWidget* widget) {
      return !widget->isVisible() || widget->objectName() == "Colour" || widget->objectName() == "Rivals";
    });
    return widgets;
  }

  QList<QWidget*> keyed() {
    QList<QWidget*> widgets;
    for (const char* name :
         {"σ slider", "Pace", "Epoch scrubber", "Runs", "Order", "Left quantity", "Right point", "Horizontal axis",
          "Left plot", "Reconstruction plot", "Sweep plot", "Data fit", "Parameter slider", "Frame"}) {
      widgets << driver_.find<QWidget>(name);
    }
    return widgets;
  }

  void command() {
    // Dialogs and images are slow to make, so they come seldom.
    driver_.trigger(below(60) == 0
                        ? pick<const char*>({"Plots", "Gallery", "Copy as Image", "Save As", "Open", "Other"})
                        : pick<const char*>({"Run",
                                             "Run",
                                             "Pause",
                                             "Step",
                                             "Step",
                                             "Stop",
                                             "Race",
                                             "Sweep σ",
                                             "Race with Rivals",
                                             "SPDHG",
                                             "FISTA",
                                             "Dual View",
                                             "Geometry",
                                             "Many Draws",
                                             "Keep",
                                             "Rename",
                                             "Green",
                                             "Show or Hide",
                                             "Use Its Settings",
                                             "Delete",
                                             "Delete All Not Kept",
                                             "Undo",
                                             "Undo",
                                             "Redo",
                                             "Fit Plots",
                                             "Copy as Command"}));
  }

  void clickAnywhere(QWidget* widget) {
    if (widget->size().isEmpty()) return;  // collapsed, while another plot fills the window
    const int x = 1 + below(widget->width());
    QTest::mouseClick(widget, Qt::LeftButton, {}, QPoint(x, below(widget->height())));
  }

  void pressAKey(QWidget* widget) {
    const auto key = pick<Qt::Key>({Qt::Key_Left, Qt::Key_Right, Qt::Key_Up, Qt::Key_Down, Qt::Key_Home, Qt::Key_End,
                                    Qt::Key_PageUp, Qt::Key_Plus, Qt::Key_Return});
    if (widget->isVisible()) QTest::keyClick(widget, key);
  }

  void typeANumber() {
    const auto* field =
        pick<const char*>({"σ", "τ", "Exponent of σ", "Block width", "Epoch limit", "Tolerance", "First exponent"});
    driver_.type(field, pick<const char*>({"", "1", "7", "300", "1e-3", "1e-200", "1e200", "-5", "x"}), Qt::Key_Return);
  }

  void loadAProblem() {
    const GeneratorSpec spec{.kind = static_cast<ProblemKind>(below(kNames<ProblemKind>.size())),
                             .rows = 8 + below(12),
                             .cols = 24 + below(40),
                             .nonzeros = below(4)};
    below(2) == 0 ? workspace().load(spec) : workspace().loadAndRace(spec);
  }

  void answer(QDialog& dialog) {
    auto* box = qobject_cast<QMessageBox*>(&dialog);
    box == nullptr ? dialog.reject() : pick(box->buttons())->click();
  }

  WindowDriver& driver_;
  QString file_;
  std::mt19937 random_;
};

}  // namespace pdscope
