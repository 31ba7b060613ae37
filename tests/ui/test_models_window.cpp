#include <QSignalSpy>
#include <QTemporaryDir>

#include "core/formats/atomic_file.h"
#include "core/loading/command_text.h"
#include "core/problem/history.h"
#include "tests/support/test_classes.h"
#include "tests/ui/window_driver.h"
#include "ui/dialogs/gallery_dialog.h"
#include "ui/dialogs/import_dialog.h"
#include "ui/figures/reconstruction.h"
#include "ui/figures/run_figure.h"
#include "ui/media/picture_file.h"
#include "ui/plots/figure.h"
#include "ui/text.h"
#include "ui/widgets/field_names.h"

using namespace pdscope;

namespace {

bool loadSmall(WindowDriver& driver, ProblemKind kind, Index rows = 12, Index cols = 30) {
  driver.press("Pace", Qt::Key_End);
  driver.window.workspace().load(GeneratorSpec{.kind = kind, .rows = rows, .cols = cols, .nonzeros = 2});
  return driver.settles() && driver.says("Optimal");
}

void openFile(const WindowDriver& driver, const QString& path) {
  driver.trigger("Open");
  driver.giveFile(path);
}

}  // namespace

class TestModelsWindow : public QObject {
  Q_OBJECT

  QTemporaryDir folder_;

 private slots:
  void initTestCase() { prepareApplication(folder_.path()); }

  void everyModelIsDrawnReplayedAndSaved() {
    WindowDriver driver;
    Workspace& workspace = driver.window.workspace();
    for (const ProblemKind kind :
         {ProblemKind::Lasso, ProblemKind::Bpdn, ProblemKind::Complex, ProblemKind::SharedSupport,
          ProblemKind::TotalVariation, ProblemKind::LinearProgram, ProblemKind::Transport, ProblemKind::Consensus}) {
      QVERIFY2(loadSmall(driver, kind), nameOf(kind).data());
      const Plot shown = driver.find<PlotView>("Reconstruction plot")->plot();
      QVERIFY(shown.rasters.size() >= 2 || !shown.series.empty());
      const QString tally = driver.text("Tally");
      driver.press("Epoch scrubber", Qt::Key_Home);
      QVERIFY(driver.find<PlotView>("Reconstruction plot")->plot().title.endsWith("at epoch 0"));
      driver.press("Epoch scrubber", Qt::Key_End);
      QCOMPARE(driver.text("Tally"), tally);

      const auto path = pathOfText(folder_.filePath("model.pdscope"));
      Progress progress;
      writeDocument(path, workspace.document(), progress);
      const Document read = documentOf(readFile(path, progress), progress);
      const Run& run = read.runs.at(0);
      QVERIFY(read.settings == workspace.settings() && run.state.result->x == driver.state().result->x);
      QCOMPARE(reconstructionOf(read.loaded.get(), &run, {}, run.state.newest.get()).tally, tally);
    }
  }

  void eachDataFitBringsItsOwnFields() {
    const auto path = pathOfText(folder_.filePath("counts.npz"));
    Progress progress;
    writeFile(path, {Array::ofMatrix("A", Matrix::Identity(2, 2)), Array::ofVector("b", Vector{{6, 9}})}, progress);
    WindowDriver driver;
    driver.press("Pace", Qt::Key_End);
    driver.window.workspace().load(ProblemSource{path});
    QVERIFY(driver.settles() && driver.find<QWidget>("Background")->isHidden());
    driver.press("Data fit", Qt::Key_End);
    QVERIFY(driver.settles() && driver.find<QWidget>("δ")->isHidden());
    driver.type("λ", "0.5");
    driver.type("Background", "1");
    QVERIFY(driver.settles() && driver.says("Optimal"));
    QVERIFY((driver.state().result->x - Vector{{3, 5}}).norm() < 1e-6);
    QVERIFY2(driver.commands().contains("--model poisson --lambda 0.5 --background 1"), qPrintable(driver.commands()));
    driver.press("Data fit", Qt::Key_Up);
    QVERIFY(driver.settles() && driver.state().report.model == "huber" && !driver.find<QWidget>("δ")->isHidden());
    QSignalSpy failures(&driver.window.workspace(), &Workspace::failed);
    driver.press("Data fit", Qt::Key_Up);
    QVERIFY(failures.size() == 1 && failures[0][0].toString().contains("needs labels"));
    QCOMPARE(withFieldNames("Raise --lambda for \"--tol\", or see --k-axes."),
             "Raise “Weight λ” for \"--tol\", or see --k-axes.");
    QCOMPARE(withFieldNames("The axis is at 12 (--axis)."), "The axis is at 12.");
  }

  void theLambdaSliderStartsFromTheLastAnswer() {
    WindowDriver driver;
    QVERIFY(loadSmall(driver, ProblemKind::Gaussian));
    QVERIFY(driver.find<QWidget>("Parameter slider")->isHidden());
    driver.press("Data fit", Qt::Key_Down);
    QVERIFY(driver.settles());
    QCOMPARE(driver.state().report.model, "lasso");
    QCOMPARE(driver.find<PlotView>("Right plot")->plot().title, "Stationarity");
    const Measures before = driver.state().report.measures;

    driver.press("Parameter slider", Qt::Key_Right);
    QVERIFY(driver.settles() && driver.says("Optimal"));
    QCOMPARE(driver.state().history.records().front().x.signalError, before.signalError);
    QVERIFY(driver.state().report.measures.objective > before.objective);
    QVERIFY(driver.commands().contains("--model lasso --lambda"));

    driver.click("Show the path");
    auto* path = driver.find<PlotView>("Path plot");
    QVERIFY(eventually([&] { return !path->plot().series.empty() && path->plot().series[0].y->size() == 46; }));
    QVERIFY(std::abs(path->plot().series[0].y->back()) < 1e-12);
    QCOMPARE(path->plot().marks.back().x, driver.window.workspace().settings().model.lambda.value_or(0));

    driver.press("Data fit", Qt::Key_Down);
    driver.type("δ", "1e9");
    QVERIFY(driver.settles());
    QCOMPARE(driver.state().report.measures.nonzeros, 0.0);
    QCOMPARE(path->plot().title, "Path over δ");
  }

  void everyPriorIsDrawnInTheUsersUnknownsAndSaved() {
    WindowDriver driver;
    Workspace& workspace = driver.window.workspace();
    QVERIFY(loadSmall(driver, ProblemKind::Gaussian));
    auto* box = driver.find<QComboBox>("Prior");
    QSignalSpy failures(&workspace, &Workspace::failed);
    driver.press("Prior", Qt::Key_Down);
    QVERIFY(failures.size() == 1 && failures[0][0].toString().contains("groups") && box->currentData() == "l1");
    for (int index = box->currentIndex() + 2; index < box->count(); ++index) {
      box->setCurrentIndex(index - 1);
      driver.press("Prior", Qt::Key_Down);
      QVERIFY(driver.settles() && driver.says("Optimal"));
      QVERIFY(driver.commands().contains("--prior " + box->currentData().toString()));
      const Samples drawn = driver.find<PlotView>("Reconstruction plot")->plot().series.back().y;
      const LinearSystem& system = *workspace.loaded()->problem.system;
      QVERIFY((system.a().product(viewOf(drawn)) - system.b()).norm() < 1e-4 * system.b().norm());

      const auto path = pathOfText(folder_.filePath("prior.pdscope"));
      Progress progress;
      writeDocument(path, workspace.document(), progress);
      const Document read = documentOf(readFile(path, progress), progress);
      QVERIFY(read.settings == workspace.settings() && *read.runs.at(0).state.precomputed == *drawn);
    }
  }

  void severalRightHandSidesHaveASliderAndASwitch() {
    WindowDriver driver;
    QVERIFY(loadSmall(driver, ProblemKind::SharedSupport));
    QCOMPARE(driver.state().report.measures.nonzeros, 2.0);
    driver.press("Frame", Qt::Key_End);
    QCOMPARE(driver.find<PlotView>("Reconstruction plot")->plot().title, "Reconstruction, right-hand side 8");
    driver.click("Shared support");
    QVERIFY(driver.settles());
    QVERIFY(driver.state().report.measures.nonzeros >= 16);
  }

  void anIntegerProgramIsRelaxedOnlyOnRequest() {
    const QString path = folder_.filePath("fleet.mps");
    writeAtomically(
        pathOfText(path),
        "ROWS\n N o\n G r\nCOLUMNS\n <b>vans o 1 r 2\n fuel o 9 r 1\nRHS\n r 3\nBOUNDS\n UI b <b>vans 9\nENDATA\n");
    WindowDriver driver;
    driver.press("Pace", Qt::Key_End);
    openFile(driver, path);
    auto* open = driver.dialog<ImportDialog>()->findChild<QAbstractButton*>("Open");
    QVERIFY(!open->isEnabled() && driver.text("Verdict").contains("integer"));
    driver.click("Relax");
    QTest::mouseClick(open, Qt::LeftButton);
    QVERIFY(driver.says("Optimal"));
    QVERIFY(std::abs(driver.state().report.measures.objective - 1.5) < 1e-5);
    QCOMPARE(driver.find<PlotView>("Reconstruction plot")->plot().x.names.at(0), "<b>vans");
  }

  void aPictureIsSmoothedAndWrittenAsOne() {
    QImage image(8, 6, QImage::Format_Grayscale8);
    image.fill(100);
    image.setPixel(3, 3, qRgb(148, 148, 148));
    QVERIFY(image.save(folder_.filePath("speck.png")));
    WindowDriver driver;
    driver.press("Pace", Qt::Key_End);
    openFile(driver, folder_.filePath("speck.png"));
    auto* dialog = driver.dialog<ImportDialog>();
    driver.press("Use", Qt::Key_Right, 4);
    QTest::mouseClick(dialog->findChild<QAbstractButton*>("Open"), Qt::LeftButton);
    QVERIFY(driver.says("Optimal"));
    driver.type("λ", "50");
    QVERIFY(driver.settles());
    driver.window.workspace().exportSignal(pathOfText(folder_.filePath("smooth.png")));
    QVERIFY(driver.settles());
    QCOMPARE(qGray(QImage(folder_.filePath("smooth.png")).pixel(3, 3)), 101);
  }

  void aClustersRunIsShownButNotSolved() {
    WindowDriver driver;
    openFile(driver, PDSCOPE_TEST_DATA "/workspace/run1.npz");
    QVERIFY(eventually(
        [&] { return driver.window.workspace().loaded() && driver.window.workspace().loaded()->lacksMatrix; }));
    QVERIFY(driver.says("Optimal"));
    QCOMPARE(driver.state().report.measures.nonzeros, 2.0);
    QVERIFY(driver.find<PlotView>("Right plot")->plot().series.at(0).y->size() > 20);
    QVERIFY(!driver.find<QAction>("Run")->isEnabled() && !driver.find<QSlider>("σ slider")->isEnabled());

    const auto path = pathOfText(folder_.filePath("cluster.pdscope"));
    Progress progress;
    writeDocument(path, driver.window.workspace().document(), progress);
    QVERIFY(documentOf(readFile(path, progress), progress).loaded->lacksMatrix);
    QVERIFY(loadSmall(driver, ProblemKind::Gaussian));
    QVERIFY(driver.find<QSlider>("σ slider")->isEnabled());
  }

  void aHistoryAlonePointsToItsResult() {
    Progress progress;
    writeFile(pathOfText(folder_.filePath("history.csv")), {historyTable(std::vector<Record>(2))}, progress);
    WindowDriver driver;
    openFile(driver, folder_.filePath("history.csv"));
    QVERIFY(eventually([&] { return driver.text("Message").contains("opens with its history"); }));
  }

  void aWorkspaceOfFormatTwoOpens() {
    Progress progress;
    const Document document = documentOf(readFile(PDSCOPE_TEST_DATA "/workspace/version2.pdscope", progress), progress);
    QVERIFY(document.settings.model.kind == ModelKind::Bpdn && document.settings.model.joint && document.views.path);
    QCOMPARE(document.loaded->problem.domain.rhsCount, 2);
    QCOMPARE(document.runs.at(0).state.report.status, Status::Optimal);
    QCOMPARE(document.runs.at(0).state.result->slack.size(), document.loaded->problem.rows());
  }

  void aWorkspaceOfFormatThreeOpens() {
    Progress progress;
    const Document document = documentOf(readFile(PDSCOPE_TEST_DATA "/workspace/version3.pdscope", progress), progress);
    QVERIFY(document.settings.model ==
            (ModelOptions{.nonnegative = true, .lambda = 0.5, .kind = ModelKind::Lad, .prior = "tv"}));
    QCOMPARE(document.runs.at(0).state.report.status, Status::Optimal);
    QVERIFY(document.runs.at(0).state.report.algorithm.ends_with("pdhg"));
  }
};

PDSCOPE_TEST(TestModelsWindow, QApplication)
#include "test_models_window.moc"
