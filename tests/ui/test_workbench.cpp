#include <QAbstractItemModelTester>
#include <QClipboard>
#include <QMenu>
#include <QSet>
#include <QTemporaryDir>

#include "tests/support/test_classes.h"
#include "tests/support/trials.h"
#include "tests/ui/random_user.h"
#include "ui/dialogs/export_dialog.h"
#include "ui/dialogs/gallery_dialog.h"
#include "ui/plots/colors.h"
#include "ui/session/run_table.h"

using namespace pdscope;

namespace {

QStringList legendOf(const Plot& plot) {
  QStringList names;
  for (const Series& series : plot.series) names << series.name;
  return names;
}

bool racesToTheEnd(WindowDriver& driver) {
  if (!driver.solveWith("Auto")) return false;
  driver.click("Race");
  return driver.settles();
}

/// The controls under `top` that lack a name, or that Tab does not reach.
QStringList unreachableIn(QWidget* top) {
  QSet<const QWidget*> visited;
  for (QWidget* widget = top->nextInFocusChain(); widget != top; widget = widget->nextInFocusChain()) {
    if ((widget->focusPolicy() & Qt::TabFocus) != 0) visited << widget;
  }
  QStringList faults;
  for (const QWidget* widget : top->findChildren<QWidget*>()) {
    const auto* button = qobject_cast<const QAbstractButton*>(widget);
    const bool isControl =
        button != nullptr ||
        std::ranges::any_of(std::array{"QLineEdit", "QComboBox", "QSlider", "QTreeView", "pdscope::PlotView"},
                            [&](const char* type) { return widget->inherits(type); });
    if (!isControl || !widget->isVisible()) continue;
    const bool named = !widget->accessibleName().isEmpty() || (button != nullptr && !button->text().isEmpty());
    const bool reachedByArrows = button != nullptr && button->group() != nullptr;
    if (!named || !(visited.contains(widget) || reachedByArrows))
      faults << widget->metaObject()->className() + widget->objectName();
  }
  return faults;
}

}  // namespace

class TestWorkbench : public QObject {
  Q_OBJECT

  QTemporaryDir folder_;

 private slots:
  void initTestCase() { prepareApplication(folder_.path()); }

  void opensOnARaceThatIsNotUnsavedWork() {
    WindowDriver driver;
    driver.window.start({}, folder_.filePath("recovery"));
    QVERIFY(eventually([&] { return driver.runs().size() == 4; }));
    QVERIFY(driver.find<QAbstractButton>("Coordinate")->isChecked());
    QCOMPARE(legendOf(plotIn(driver, "Left plot")), QStringList({"Auto", "PDA", "Block", "Coordinate"}));
    QVERIFY(driver.window.close());
  }

  void aDragReplacesOneScratchRunAndIsOneStepToUndo() {
    WindowDriver driver;
    QVERIFY(driver.solveWith("Block"));
    const Report kept = driver.state().report;
    driver.click("Keep");
    driver.dragSigma(20);
    QVERIFY(driver.settles());
    QCOMPARE(driver.runs().size(), 2U);
    QCOMPARE(driver.runs()[0].state.report.sigma, kept.sigma);
    QVERIFY(driver.runs()[1].state.report.sigma > 2 * kept.sigma);
    QVERIFY(plotIn(driver, "Right plot").series[1].color != driver.runs()[0].look.color);
    const Settings dragged = driver.window.workspace().settings();
    driver.trigger("Undo");
    QVERIFY(driver.settles());
    QCOMPARE(driver.state().report.sigma, kept.sigma);
    driver.trigger("Redo");
    QVERIFY(driver.window.workspace().settings() == dragged);
  }

  void draggingAutoOffersBlock() {
    WindowDriver driver;
    QVERIFY(driver.solveWith("Auto"));
    QVERIFY(!driver.find<QWidget>("Tune Block instead")->isVisible());
    driver.dragSigma(10);
    QVERIFY(driver.text("Step condition").contains("Auto only starts from this σ"));
    driver.click("Tune Block instead");
    QVERIFY(driver.settles());
    QCOMPARE(driver.state().report.method, Method::Block);
  }

  void aStallSaysWhichWayToMoveSigma() {
    WindowDriver driver;
    QVERIFY(driver.solveWith("Block"));
    driver.type("Epoch limit", "300");
    QVERIFY(driver.settles());
    driver.press("σ slider", Qt::Key_Home);
    QVERIFY(driver.settles() && driver.says("Epoch limit"));
    QVERIFY2(driver.text("Advice").contains("too small"), qPrintable(driver.text("Advice")));
  }

  void theTableSortsRenamesRecoloursHidesAndDeletes() {
    WindowDriver driver;
    auto* table = driver.find<QTreeView>("Runs");
    const QAbstractItemModelTester sorted(table->model());
    RunTable plain(driver.window.workspace().runs());
    const QAbstractItemModelTester unsorted(&plain);
    QVERIFY(racesToTheEnd(driver));
    QHeaderView* header = table->header();
    QTest::mouseClick(header->viewport(), Qt::LeftButton, {},
                      {header->sectionViewportPosition(RunTable::kEpochs) + 20, 8});
    const auto epochsIn = [&](int row) {
      return table->model()->index(row, RunTable::kEpochs).data(RunTable::kSortRole).toDouble();
    };
    for (int row = 1; row < 4; ++row) QVERIFY(epochsIn(row - 1) <= epochsIn(row));

    driver.press("Runs", Qt::Key_End);
    QCOMPARE(driver.state().report.epochs, epochsIn(3));
    const int id = driver.window.workspace().runs().current()->id;
    const auto look = [&] { return driver.window.workspace().runs().find(id)->look; };
    driver.click("Rename");
    QTest::keyClicks(table->findChild<QLineEdit*>(), "<b>Slow");
    QTest::keyClick(table->findChild<QLineEdit*>(), Qt::Key_Return);
    QVERIFY(eventually([&] { return look().name == "<b>Slow"; }));
    driver.trigger("Violet");
    QVERIFY(look().kept && look().color == runColor(6));
    driver.press("Runs", Qt::Key_Space);
    QCOMPARE(plotIn(driver, "Left plot").series.size(), 3U);
    driver.click("Delete");
    QCOMPARE(table->model()->rowCount(), 3);
    driver.trigger("Undo");
    driver.trigger("Undo");
    QVERIFY(legendOf(plotIn(driver, "Left plot")).contains("<b>Slow"));
    driver.click("Race");
    QVERIFY(driver.settles());
    QCOMPARE(table->model()->rowCount(), 5);
    QCOMPARE(look().color, runColor(6));
  }

  void aClickOnTheSweepAdoptsItsSigma() {
    WindowDriver driver;
    QVERIFY(driver.solveWith("Auto"));
    driver.trigger("Sweep σ");
    QVERIFY(driver.settles());
    QCOMPARE(driver.find<PlotView>("Sweep plot")->plot().title, "σ sweep of Block");
    auto* view = driver.find<PlotView>("Sweep plot");
    const Series dots = view->plot().series[0];
    QTest::mouseClick(view, Qt::LeftButton, {}, view->positionOf(dots.x->at(5), dots.y->at(5)).toPoint());
    QVERIFY(driver.settles());
    QCOMPARE(driver.state().report.sigma, dots.x->at(5));
    QCOMPARE(driver.state().report.epochs, dots.y->at(5));
    driver.click("Use the best σ");
    QVERIFY(driver.settles());
    QVERIFY(std::ranges::none_of(
        *dots.y, [&](double epochs) { return epochs < static_cast<double>(driver.state().report.epochs); }));
    driver.click("Close the study");
    QVERIFY(!view->isVisible());
  }

  void thePlotsShareTheirAxisAndShowWhatIsChosen() {
    WindowDriver driver;
    QVERIFY(driver.solveWith("Block"));
    const Samples before = plotIn(driver, "Left plot").series[0].y;
    driver.press("Left plot", Qt::Key_Plus);
    const Span zoomed = driver.find<PlotView>("Left plot")->zoom().x;
    QCOMPARE(plotIn(driver, "Left plot").series[0].y, before);
    driver.click("Run");
    QVERIFY(driver.settles());
    QCOMPARE(driver.find<PlotView>("Right plot")->zoom().x.high, zoomed.high);

    driver.press("Right quantity", Qt::Key_Down);
    driver.press("Right point", Qt::Key_Down);
    driver.press("Horizontal axis", Qt::Key_Down);
    driver.click("Logarithmic axis");
    const Record& last = driver.state().history.records().back();
    QCOMPARE(plotIn(driver, "Right plot").series[0].y->back(), last.average.residual);
    QCOMPARE(plotIn(driver, "Left plot").series[0].x->back(), last.seconds);
    QVERIFY(plotIn(driver, "Left plot").x.logarithmic && plotIn(driver, "Right plot").x.logarithmic);
  }

  void theScrubberReplaysTheRun() {
    WindowDriver driver;
    QVERIFY(driver.solveWith("Block"));
    driver.press("Epoch scrubber", Qt::Key_Home);
    QCOMPARE(driver.text("Tally"), "0 found · 4 missed · 0 spurious");
    QVERIFY(legendOf(plotIn(driver, "Reconstruction plot")).contains("Missed"));
    for (int epoch = 1; epoch < 6; ++epoch) {
      driver.press("Epoch scrubber", Qt::Key_Right);
      const QStringList words = driver.text("Tally").split(' ');
      QCOMPARE(driver.text("Epoch shown"), QString("Epoch %1").arg(epoch));
      QCOMPARE(words[0].toInt() + words[3].toInt(), 4);
      QCOMPARE(words[0].toInt() + words[6].toInt(), driver.state().history.records()[epoch].x.nonzeros);
    }
    driver.press("Epoch scrubber", Qt::Key_End);
    QCOMPARE(driver.text("Tally"), "4 found · 0 missed · 0 spurious");
  }

  void theGalleryRunsAnExperiment() {
    WindowDriver driver;
    const Example& experiment = driver.pickExample("A race");
    QCOMPARE(unreachableIn(driver.dialog<GalleryDialog>()), QStringList());
    driver.click("Run the experiment");
    QVERIFY(eventually([&] { return driver.runs().size() == experiment.runs.size(); }));
    QVERIFY(driver.runs().back().settings == experiment.runs.back());
    QCOMPARE(driver.text("Caption"), experiment.watchFor);
  }

  void exportsAndCopies() {
    WindowDriver driver;
    QVERIFY(driver.solveWith("Block"));
    driver.trigger("Copy as Command");
    QVERIFY(QApplication::clipboard()->text().contains("--method block"));
    driver.trigger("Copy as Image");
    QVERIFY(QApplication::clipboard()->image().width() > 1000);

    driver.click("Step");
    QVERIFY(driver.says("Paused after 1 epoch"));
    driver.type("σ", "1e-3");
    QVERIFY(eventually([&] { return driver.state().steered; }));
    driver.trigger("Copy as Command");
    QVERIFY(driver.text("Message").contains("will not repeat"));
    driver.press("Left plot", Qt::Key_Plus);
    driver.trigger("Plots");
    QVERIFY(!driver.dialog<ExportDialog>()->figure().rows[0][0].zoom.x.automatic());
  }

  void aSavedWorkspaceOpensWhole() {
    const QString path = folder_.filePath("R&D.pdscope");
    WindowDriver first;
    QVERIFY(racesToTheEnd(first));
    first.click("Keep");
    first.trigger("Sweep σ");
    QVERIFY(first.settles());
    first.press("Epoch scrubber", Qt::Key_Left, 3);
    first.press("Left quantity", Qt::Key_End);
    first.press("Left plot", Qt::Key_Plus);
    first.click("Save");
    first.giveFile(path);
    QVERIFY(first.settles());
    QCOMPARE(first.window.windowTitle(), "R&D.pdscope – pdscope");

    WindowDriver second;
    auto* recent = second.find<QMenu>("Open Recent");
    emit recent->aboutToShow();
    recent->actions().front()->trigger();
    QVERIFY(second.settles());
    const auto figureIn = [](WindowDriver& driver) {
      driver.trigger("Plots");
      auto* dialog = driver.dialog<ExportDialog>();
      dialog->reject();
      return dialog->figure();
    };
    const Figure saved = figureIn(first);
    const Figure opened = figureIn(second);
    QCOMPARE(plottedDataCsv(opened), plottedDataCsv(saved));
    QCOMPARE(renderFigure(opened), renderFigure(saved));
    for (std::size_t i = 0; i < first.runs().size(); ++i) {
      const Run& run = second.runs()[i];
      QVERIFY(run.look == first.runs()[i].look && run.settings == first.runs()[i].settings);
      QVERIFY(run.state.result->y == first.runs()[i].state.result->y);
    }
    QVERIFY(second.window.workspace().loaded()->origin == first.window.workspace().loaded()->origin);
    QVERIFY(second.window.close());
  }

  void asksBeforeKeptRunsAreLost() {
    WindowDriver driver;
    QVERIFY(driver.solveWith("Block"));
    driver.click("Keep");
    driver.generate(30, 90, 3);
    driver.answer(QMessageBox::Cancel);
    QCOMPARE(driver.find<QLineEdit>("Rows")->text(), "40");

    driver.window.workspace().save(pathOfText(folder_.filePath("no such folder/x.pdscope")));
    QVERIFY(driver.settles());
    QVERIFY(!driver.window.close());
    driver.answer(QMessageBox::Save);
    driver.giveFile(folder_.filePath("closing"));
    QVERIFY(eventually([&] { return !driver.window.isVisible(); }));

    WindowDriver later;
    later.window.start(folder_.filePath("closing.pdscope"), folder_.filePath("recovery"));
    QVERIFY(later.says("Optimal"));
    later.click("Delete");
    QVERIFY(!later.window.close());
    later.answer(QMessageBox::Discard);
    QVERIFY(!later.window.isVisible());
  }

  void stopCancelsAProblemThatWaitsItsTurn() {
    WindowDriver driver;
    QVERIFY(driver.solveWith("Block"));
    Workspace& workspace = driver.window.workspace();
    const std::shared_ptr<const LoadedProblem> before = workspace.shared();
    const auto staysAfterStop = [&] {
      driver.trigger("Stop");
      QCoreApplication::processEvents();
      return driver.settles() && workspace.shared() == before;
    };
    // The second position of the slider waits for the problem of the first.
    driver.press("Rows slider", Qt::Key_Right, 2);
    QVERIFY(staysAfterStop());

    // Stop leaves a save alone while a run is going, and the new problem waits for that save.
    driver.trigger("Step");
    workspace.save(pathOfText(folder_.filePath("waiting.pdscope")));
    emit workspace.loadRequested(GeneratorSpec{.rows = 30, .cols = 90});
    QVERIFY(staysAfterStop());
    QVERIFY(QFile::exists(folder_.filePath("waiting.pdscope")));
  }

  void offersBackWhatACrashLeft() {
    QVERIFY(QDir(folder_.path()).mkpath("crash/one"));
    QVERIFY(
        QFile::copy(PDSCOPE_TEST_DATA "/workspace/version1.pdscope", folder_.filePath("crash/one/unsaved.pdscope")));
    WindowDriver driver;
    driver.window.start({}, folder_.filePath("crash"));
    driver.answer(QMessageBox::Yes);
    QVERIFY(driver.settles());
    QVERIFY(driver.window.windowTitle().contains("(unsaved)"));
    QCOMPARE(driver.runs()[0].look.name, "First");
  }

  void aDamagedOrNewerFileLeavesTheWorkAlone() {
    WindowDriver driver;
    QVERIFY(driver.solveWith("Block"));
    const QString path = folder_.filePath("bad.pdscope");
    const auto message = [&] {
      driver.click("Open");
      driver.giveFile(path);
      return driver.settles() && driver.runs().size() == 1 ? driver.text("Message") : QString();
    };
    Progress progress;
    writeArchive(pathOfText(path), {Array::ofText("workspace", R"({"version": 99})")}, progress);
    QVERIFY(message().contains("newer pdscope"));
    writeArchive(pathOfText(path), {Array::ofText("workspace", R"({"version": 1)")}, progress);
    QVERIFY(message().contains("damaged"));
    QVERIFY(QFile::resize(path, QFileInfo(path).size() / 2));
    QVERIFY(message().contains("cannot be opened"));
  }

  void everyControlIsNamedAndReachable() {
    WindowDriver driver;
    driver.window.resize(1280, 720);  // in a narrower one, the end of the toolbar is reached through the menus
    QVERIFY(driver.solveWith("Auto"));
    driver.dragSigma(5);
    QVERIFY(driver.settles());
    driver.trigger("Sweep σ");
    QVERIFY(driver.settles());
    QCOMPARE(unreachableIn(&driver.window).join(' '), "");
    // Tab must come round, which a table that kept the key would prevent.
    QSet<QString> reached;
    for (int i = 0; i < 80; ++i) {
      QTest::keyClick(&driver.window, Qt::Key_Tab);
      const QWidget* focus = driver.window.focusWidget();
      QVERIFY2(!focus->accessibleDescription().isEmpty() || !focus->toolTip().isEmpty(),
               qPrintable(focus->objectName()));
      reached << focus->objectName();
    }
    QVERIFY(
        reached.contains({"Race", "Rows", "σ slider", "Left plot", "Epoch scrubber", "Sweep plot", "Runs", "Delete"}));
  }

  void survivesRandomActionsInMidRun() {
    WindowDriver driver;
    const QAbstractItemModelTester tester(driver.find<QTreeView>("Runs")->model());
    QVERIFY(racesToTheEnd(driver));
    RandomUser user(driver, folder_.path(), qEnvironmentVariableIntValue("PDSCOPE_TEST_SEED"));
    for (int i = 0; i < testing::trialsOf(3000); ++i) {
      user.act();
      if (i % 4 == 0) QTest::qWait(1);
    }
    // A plot of the distance from the optimum goes on seeking one after Stop, for up to a minute for each model.
    driver.window.workspace().setViews({});
    driver.window.workspace().stop();
    QVERIFY2(driver.settles(), qPrintable(QString("activity %1").arg(int(driver.window.workspace().activity()))));
    QVERIFY(std::ranges::none_of(driver.runs(), &Run::going));
    const Run* selected = driver.window.workspace().runs().current();
    QVERIFY(selected == nullptr || selected->settings == driver.window.workspace().settings());
    QCOMPARE(driver.find<QTreeView>("Runs")->model()->rowCount(), std::ssize(driver.runs()));
  }
};

PDSCOPE_TEST(TestWorkbench, QApplication)
#include "test_workbench.moc"
