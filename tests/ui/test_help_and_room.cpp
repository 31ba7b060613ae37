#include <QClipboard>
#include <QFontDatabase>
#include <QImageReader>
#include <QListWidget>
#include <QMenu>
#include <QScrollArea>
#include <QSplitter>
#include <QTemporaryDir>
#include <QTextBlock>
#include <QTextBrowser>
#include <QToolBar>
#include <QTreeView>

#include "core/studies/geometry.h"
#include "tests/support/test_classes.h"
#include "tests/ui/window_driver.h"
#include "ui/dialogs/export_dialog.h"
#include "ui/dialogs/gallery_dialog.h"
#include "ui/dialogs/import_dialog.h"
#include "ui/dialogs/limits_dialog.h"
#include "ui/dialogs/manual_window.h"
#include "ui/session/run_table.h"

using namespace pdscope;

namespace {

void pickFromMenuOf(const WindowDriver& driver, const QString& plot, const QString& command) {
  QTest::mouseClick(driver.find<QWidget>(plot), Qt::RightButton);
  auto* menu = qobject_cast<QMenu*>(QApplication::activePopupWidget());
  QVERIFY(menu != nullptr);
  QTest::mouseClick(menu, Qt::LeftButton, {}, menu->actionGeometry(menu->findChild<QAction*>(command)).center());
}

void pressKey(WindowDriver& driver, Qt::Key key, Qt::KeyboardModifiers modifiers = {}) {
  giveKeyboardTo(driver.window.focusWidget());
  QTest::keyClick(driver.window.focusWidget(), key, modifiers);
  QCoreApplication::processEvents();
}

}  // namespace

class TestHelpAndRoom : public QObject {
  Q_OBJECT

  QTemporaryDir folder_;

 private slots:
  void initTestCase() { prepareApplication(folder_.path()); }
  void init() { QSettings().clear(); }

  void theFirstStartSaysWhatToTryUntilDismissed() {
    for (const bool isFirst : {true, false}) {
      WindowDriver driver;
      driver.window.start({}, folder_.filePath("recovery"));
      QVERIFY(eventually([&] { return driver.runs().size() == 4; }));
      QCOMPARE(driver.find<QLabel>("Welcome")->isVisible(), isFirst);
      driver.click("Dismiss welcome");
    }
  }

  void f1OpensTheManualAtTheTopicInHand() {
    WindowDriver driver;
    QVERIFY(driver.solveWith("Block"));
    QCursor::setPos(-10, -10);
    driver.find<QWidget>("σ slider")->setFocus();
    pressKey(driver, Qt::Key_F1);
    const auto* text = driver.find<QTextBrowser>("Manual text");
    QCOMPARE(text->textCursor().block().text(), "Tune σ");
    QVERIFY(driver.text("Citation").contains("Malitsky"));
    driver.trigger("Shortcuts");
    QVERIFY(text->toPlainText().contains("Ctrl+Up") && text->toPlainText().contains("F11"));
  }

  void everyLinkAndPictureOfTheManualIsThere() {
    WindowDriver driver;
    ManualWindow& manual = ManualWindow::of(driver.window);
    const auto* text = driver.find<QTextBrowser>("Manual text");
    for (const QFileInfo& page : QDir(":/docs").entryInfoList({"*.md"})) {
      QFile file(page.filePath());
      QVERIFY(file.open(QIODevice::ReadOnly));
      for (const auto& link :
           QRegularExpression(R"(\]\(([\w/-]+\.(?:md|png))?(#[^)]+)?\))").globalMatch(file.readAll())) {
        const QString target = link.hasCaptured(1) ? link.captured(1) : page.fileName();
        QVERIFY2(QFile::exists(":/docs/" + target), qPrintable(target));
        if (!link.hasCaptured(2)) continue;
        manual.showTopic(ManualWindow::kShortcuts);
        manual.showTopic(target + link.captured(2));
        QVERIFY2(text->textCursor().block().blockFormat().headingLevel() > 1, qPrintable(link.captured()));
      }
    }
  }

  void howItWorksHasThisRunsNumbers() {
    WindowDriver driver;
    QVERIFY(driver.solveWith("PDA"));
    driver.type("σ", "0.25");
    driver.type("τ", "8");
    driver.click("How it works");
    QVERIFY(driver.text("Formulas").contains("= 0.25") && driver.text("Formulas").contains("condition fails"));
    driver.click("Coordinate");
    QVERIFY(eventually([&] { return driver.text("Formulas").contains("p = 120"); }));
    QVERIFY(driver.text("Formulas").contains("condition holds"));
  }

  void keysChangeSigmaAndControlsThatDoNotApplyAreHidden() {
    WindowDriver driver;
    QVERIFY(driver.solveWith("PDA"));
    const double before = driver.state().report.sigma;
    pressKey(driver, Qt::Key_Up, Qt::ControlModifier);
    QVERIFY(driver.settles());
    QVERIFY(std::abs(driver.state().report.sigma / before - 1.26) < 0.01);
    for (const char* method : {"Auto", "PDA", "Block", "Coordinate"}) {
      driver.click(method);
      QVERIFY(driver.settles());
      for (const QWidget* control : driver.window.findChild<QScrollArea*>()->findChildren<QWidget*>())
        QVERIFY2(control->isEnabled() || !control->isVisible(), qPrintable(control->objectName()));
    }
  }

  void draggingAProblemSliderSolvesAgainAsOneUndoStep() {
    WindowDriver driver;
    Workspace& workspace = driver.window.workspace();
    const auto spec = [&] { return std::get<GeneratorSpec>(workspace.loaded()->origin); };
    QVERIFY(driver.solveWith("Auto"));
    const GeneratorSpec before = spec();
    for (const QString name : {"Rows", "Non-zeros", "Noise"}) {
      auto* slider = driver.find<QSlider>(name + " slider");
      slider->setSliderDown(true);
      for (int step = 0; step < 3; ++step) {
        const GeneratorSpec last = spec();
        slider->setSliderPosition(slider->value() + 2);
        QVERIFY(eventually([&] { return spec() != last && workspace.settled(); }));
        QCOMPARE(driver.runs().size(), 1U);
      }
      slider->setSliderDown(false);
      QVERIFY(name == "Rows" ? spec().rows == 46 : name == "Noise" ? spec().noiseLevel > 0 : spec().nonzeros == 10);
      driver.trigger("Undo");
      QVERIFY(spec() == before && driver.settles());
    }
  }

  void marksExplainThemselvesAndAPausedRunSaysSo() {
    WindowDriver driver;
    QVERIFY(driver.solveWith("Block"));
    for (int epoch = 1; epoch <= 4; ++epoch) {
      driver.trigger("Step");
      QVERIFY(eventually([&] { return driver.state().report.epochs == epoch; }));
      if (epoch == 2) driver.type("τ", "1e-3");
      if (epoch == 2) QVERIFY(eventually([&] { return !driver.state().report.events.empty(); }));
    }
    QCOMPARE(driver.find<QTreeView>("Runs")->model()->index(0, RunTable::kStatus).data(), "Paused");
    const auto* plot = driver.find<PlotView>("Left plot");
    QCOMPARE(plot->plot().marks.at(0).label, "τ");
    QVERIFY(plot->explanationAt({plot->positionOf(2, 1).x(), plot->height() / 2.0}).contains("τ set to 0.001"));
  }

  void runsKeepTheirMethodsHueAndHaveNamesOfTheirOwn() {
    WindowDriver driver;
    QVERIFY(driver.solveWith("Block"));
    driver.trigger("Keep");
    driver.trigger("Run");
    QVERIFY(eventually([&] { return driver.runs().size() == 2; }) && driver.settles());
    const std::span runs = driver.runs();
    QVERIFY(runs[0].labelAmong(runs) != runs[1].labelAmong(runs));
    QVERIFY(runs[0].look.color != runs[1].look.color &&
            std::abs(runs[0].look.color.hue() - runs[1].look.color.hue()) < 3);
  }

  void everyExampleGetsAThumbnailOfItsOwn() {
    WindowDriver driver;
    driver.trigger("Gallery");
    const auto* dialog = driver.dialog<GalleryDialog>();
    const auto* grid = driver.find<QListWidget>("Experiments");
    const auto isDrawn = [&](int row) {
      return grid->item(row)
                 ->icon()
                 .pixmap(grid->iconSize())
                 .toImage()
                 .convertedTo(QImage::Format_RGB32)
                 .convertedTo(QImage::Format_Indexed8)
                 .colorCount() > 4;
    };
    // Under the sanitizers, the picture alone can take a minute.
    for (int row = 0; row < grid->count(); ++row) {
      if (grid->isRowHidden(row)) driver.press("Headings", Qt::Key_Right);
      QVERIFY2(QTest::qWaitFor([&] { return isDrawn(row); }, 280'000), qPrintable(grid->item(row)->text()));
    }
    driver.press("Headings", Qt::Key_Left, 3);
    QVERIFY(dialog->chosen()->title.startsWith("A race") && driver.text("Particulars").startsWith("Table 1"));
    driver.press("Variant", Qt::Key_End);
    QCOMPARE(std::get<GeneratorSpec>(dialog->chosen()->origin).cols, 16000);
  }

  void aPhotographIsPreviewedAndOpensWhole() {
    QImage photo(30, 20, QImage::Format_RGB32);
    photo.fill(Qt::darkCyan);
    QVERIFY(photo.save(folder_.filePath("photo.png")));
    WindowDriver driver;
    driver.trigger("Open");
    driver.giveFile(folder_.filePath("photo.png"));
    const auto* dialog = driver.dialog<ImportDialog>();
    QVERIFY(driver.find<PlotView>("Media preview")->isVisible() && !driver.find<QWidget>("Preview")->isVisible());
    QCOMPARE(driver.find<PlotView>("Media preview")->plot().rasters.at(0).image, photo);
    QVERIFY(!std::get<SignalSource>(dialog->origin()).keep);
  }

  void aPlotFillsTheWindowAndThePresentationEnlargesIt() {
    WindowDriver driver;
    driver.window.resize(1024, 600);
    QVERIFY(driver.solveWith("Block"));
    QCOMPARE(driver.window.size(), QSize(1024, 600));
    driver.window.workspace().startStudy(Geometry::kKind);
    QVERIFY(eventually([&] { return !driver.find<QWidget>("Right plot")->isVisible(); }));
    QTest::qWait(50);
    QCOMPARE(driver.window.size(), QSize(1024, 600));
    driver.window.workspace().closeStudy(Geometry::kKind);
    QVERIFY(eventually(
        [&] { return driver.find<QWidget>("Rows")->isVisible() && driver.find<QWidget>("Right plot")->isVisible(); }));
    QTest::qWait(50);
    QCOMPARE(driver.window.size(), QSize(1024, 600));
    auto* plot = driver.find<PlotView>("Right plot");
    const QSize small = plot->size();
    pickFromMenuOf(driver, "Right plot", "Enlarge Plot");
    QVERIFY(eventually([&] { return plot->width() > 950 && plot->height() > 400; }));
    pressKey(driver, Qt::Key_Escape);
    QVERIFY(eventually([&] { return plot->size() == small; }));

    const double margin = plot->positionOf(0, 1).x();
    pressKey(driver, Qt::Key_F11);
    QVERIFY(driver.window.isFullScreen() && !driver.find<QWidget>("Rows")->isVisible());
    QVERIFY(plot->positionOf(0, 1).x() > 1.25 * margin);
    pressKey(driver, Qt::Key_F11);
    QVERIFY(!driver.window.isFullScreen() && driver.find<QWidget>("σ slider")->isVisible());
  }

  void theLayoutIsRemembered() {
    {
      WindowDriver driver;
      driver.window.resize(780, 580);
      pressKey(driver, Qt::Key_B, Qt::ControlModifier);
      driver.find<QSplitter>("Plot rows")->setSizes({1000, 2000});
      driver.window.close();
    }
    MainWindow window;
    window.restoreLayout();
    window.show();
    QVERIFY(QTest::qWaitForWindowExposed(&window));
    QVERIFY(!window.findChild<QWidget*>("σ slider")->isVisible() && window.height() == 580);
    const QList<int> sizes = window.findChild<QSplitter*>("Plot rows")->sizes();
    QVERIFY(sizes[1] > 1.5 * sizes[0]);
  }

  void aPlotsMenuSetsLimitsAndScalesAndExports() {
    WindowDriver driver;
    QVERIFY(driver.solveWith("Block"));
    const auto* plot = driver.find<PlotView>("Right plot");
    pickFromMenuOf(driver, "Right plot", "Logarithmic y");
    QVERIFY(!plot->plot().y.logarithmic && driver.find<PlotView>("Left plot")->plot().y.logarithmic);
    pickFromMenuOf(driver, "Right plot", "Limits");
    driver.dialog<LimitsDialog>();
    driver.type("y from", "-2");
    driver.type("y to", "-3", Qt::Key_Return);
    QVERIFY(driver.text("About the limits").contains("above"));
    driver.type("y to", "7", Qt::Key_Return);
    QVERIFY(plot->limits().y.low == -2 && plot->limits().y.high == 7);
    pickFromMenuOf(driver, "Right plot", "Copy This Plot");
    QVERIFY(!QGuiApplication::clipboard()->image().isNull());

    pickFromMenuOf(driver, "Right plot", "Export This Plot");
    const auto* dialog = driver.dialog<ExportDialog>();
    driver.press("Page preset", Qt::Key_Up);
    driver.click("Letters (a), (b)");
    driver.type("Title 2", "Gap");
    const Figure figure = dialog->figure();
    QVERIFY(figure.sizeMm == QSizeF(85, 60) && figure.rows.size() == 1 && figure.rows[0].size() == 1);
    QCOMPARE(figure.rows[0][0].plot.title, "(a) Gap");
  }

  void aRunIsReplayedAndExportedAsAnAnimationWithItsProblem() {
    WindowDriver driver;
    driver.type("Epoch limit", "6");
    QVERIFY(driver.solveWith("Block", "Epoch limit"));
    driver.click("Replay the run");
    QVERIFY(driver.window.workspace().views().epoch == 0);
    QVERIFY(eventually([&] { return driver.text("Epoch shown") == "Epoch 6"; }));

    driver.trigger("Animation");
    driver.giveFile(folder_.filePath("run.gif"));
    QVERIFY(eventually([&] { return QFile::exists(folder_.filePath("run.gif")); }));
    QImageReader gif(folder_.filePath("run.gif"));
    QCOMPARE(gif.imageCount(), 6);
    const QImage first = gif.read();
    QVERIFY(first.pixelColor(0, 0) == Qt::white && first != gif.read());

    driver.trigger("Problem");
    driver.giveFile(folder_.filePath("problem.mat"));
    QVERIFY(driver.settles());
    Progress progress;
    const Problem read = Problem::of(readProblem({pathOfText(folder_.filePath("problem.mat"))}, progress), progress);
    const Problem& own = driver.window.workspace().loaded()->problem;
    QVERIFY(*read.truth == *own.truth && read.system->correlation().isApprox(own.system->correlation()));
  }

  void aFigureTakesTheFontThatIsChosen() {
    WindowDriver driver;
    QVERIFY(driver.solveWith("Block"));
    driver.trigger("Plots");
    const auto* dialog = driver.dialog<ExportDialog>();
    driver.press("Font", Qt::Key_End);
    QVERIFY(encodeFigure(dialog->figure(), FigureFormat::Svg).contains(QFontDatabase::families().back().toUtf8()));
  }

  void aThinnedHistorySaysSo() {
    WindowDriver driver;
    driver.type("Epoch limit", "3000");
    driver.type("Exponent of σ", "60");
    QVERIFY(driver.solveWith("PDA", "Epoch limit"));
    driver.trigger("History");
    QVERIFY(driver.dialog<QFileDialog>()->selectedFiles().at(0).endsWith("history-thinned.csv"));
    driver.giveFile(folder_.filePath("history.csv"));
    QVERIFY(eventually([&] { return driver.text("Message").contains("thinned"); }));
  }
};

PDSCOPE_TEST(TestHelpAndRoom, QApplication)
#include "test_help_and_room.moc"
