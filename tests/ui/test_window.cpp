#include <QSlider>
#include <QSpinBox>
#include <QTemporaryDir>

#include "core/problem/history.h"
#include "tests/support/test_classes.h"
#include "tests/ui/window_driver.h"
#include "ui/dialogs/import_dialog.h"
#include "ui/plots/plot_view.h"
#include "ui/text.h"
#include "ui/widgets/number_field.h"
#include "ui/widgets/theme.h"

using namespace pdscope;

namespace {

void setFullSpeed(const WindowDriver& driver) { QTest::keyClick(driver.find<QSlider>("Pace"), Qt::Key_End); }

/// Leaves a Coordinate run paused after one epoch.
bool startPaused(WindowDriver& driver) {
  if (!driver.solveWith("Coordinate")) return false;
  driver.click("Step");
  return driver.says("Paused after 1 epoch");
}

}  // namespace

class TestWindow : public QObject {
  Q_OBJECT

  QTemporaryDir folder_;
  Progress progress_;

  QString write(const QString& name, const std::vector<Array>& arrays) {
    writeFile(pathOfText(folder_.filePath(name)), arrays, progress_);
    return folder_.filePath(name);
  }
  Array read(const QString& name) { return readFile(pathOfText(folder_.filePath(name)), progress_).pick(""); }
  ProblemArrays smallProblem() { return generate({.rows = 30, .cols = 60, .nonzeros = 3}, progress_); }

 private slots:
  void initTestCase() { prepareApplication(folder_.path()); }

  void generatesRunsTunesStopsAndExports() {
    WindowDriver driver;
    QVERIFY(startPaused(driver));
    QCOMPARE(driver.window.windowTitle(), "Gaussian 40×120 – pdscope");
    driver.click("Step");
    QVERIFY(driver.says("Paused after 2 epochs"));

    driver.type("σ", "1e-9");
    QVERIFY(eventually([&] { return driver.find<PlotView>("Left plot")->plot().marks.size() == 1; }));
    driver.click("Run");
    QVERIFY(driver.says("Running"));
    driver.click("Pause");
    QVERIFY(driver.says("Paused"));
    driver.click("Stop");
    QVERIFY(driver.text("Summary").startsWith("Stopped"));
    QVERIFY(driver.settles());
    QCOMPARE(driver.state().report.sigma, 1e-9);

    driver.click("Use suggested steps");
    QVERIFY(driver.says("Optimal"));
    for (const auto& [command, file] : {std::pair{"Signal", "x.csv"}, {"Signal", "x.npy"}, {"History", "history"}}) {
      driver.find<QAction>(command)->trigger();
      driver.giveFile(folder_.filePath(file));
      QVERIFY(driver.settles());
    }
    const RunState& state = driver.state();
    QVERIFY(*read("x.csv").dense(progress_) == state.result->x);
    QVERIFY(read("x.npy").dense(progress_)->isApprox(*driver.window.workspace().loaded()->problem.truth, 1e-6));
    const auto records = recordsOf(*read("history.csv").dense(progress_));
    QCOMPARE(std::ssize(records), state.report.epochs + 1);
    QCOMPARE(records.back().x.signalError, state.report.measures.signalError);
  }

  void survivesDraggingRegeneratingAndClosingInMidRun() {
    WindowDriver driver;
    QVERIFY(startPaused(driver));
    QTest::keyClick(driver.find<QSlider>("Pace"), Qt::Key_Home);
    driver.click("Run");
    driver.dragSigma(30);
    const double sigma = driver.find<NumberField>("σ")->value().value_or(0);
    QVERIFY(sigma > 5 * driver.window.workspace().stepScale()->suggestedSigma);
    QVERIFY(eventually([&] { return driver.state().report.sigma == sigma; }));
    QVERIFY(!driver.state().report.events.empty());

    driver.generate(50, 150, 5);
    driver.click("PDA");
    QVERIFY(eventually([&] { return driver.window.windowTitle().contains("50×150"); }));
    QVERIFY(driver.says("Running"));
    QCOMPARE(driver.state().report.method, Method::Pda);
    QTest::keyClick(&driver.window, Qt::Key_Q, Qt::ControlModifier);
    QVERIFY(!driver.window.isVisible());
  }

  void undoesANumberWithoutLeavingItsField() {
    WindowDriver driver;
    QVERIFY(driver.solveWith("Block"));
    driver.type("Block width", "7", Qt::Key_Return);
    QTest::keyClick(driver.find<QLineEdit>("Block width"), Qt::Key_Z, Qt::ControlModifier);
    QCOMPARE(driver.window.workspace().settings().solver.blockWidth, 50);
  }

  void warnsOfStepsThatAreTooLarge() {
    WindowDriver driver;
    QVERIFY(startPaused(driver));
    QVERIFY(driver.text("Step condition").contains("0.99 < 1"));
    driver.type("τ", "1e6");
    QVERIFY(driver.text("Step condition").contains("may diverge"));
    driver.click("Run");
    QVERIFY(driver.says("Diverged"));
    QVERIFY(driver.text("Advice").contains("too large"));
    driver.click("Auto");
    for (const char* name : {"τ", "Order", "Block width"}) QVERIFY(driver.find<QWidget>(name)->isHidden());
  }

  void refusesASizeThatDoesNotFit() {
    WindowDriver driver;
    driver.type("Rows", "1e7");
    driver.type("Columns", "10,000,000", Qt::Key_Return);
    QVERIFY(driver.text("Problem note").contains("800 TB"));
    QVERIFY(!driver.find<QAbstractButton>("Generate")->isEnabled());
    QVERIFY(driver.window.workspace().settled());
  }

  void opensAPlainProblemWithoutAsking() {
    WindowDriver driver;
    setFullSpeed(driver);
    driver.click("Open");
    driver.giveFile(write("<b>plain.npz", arraysOf(smallProblem())));
    QVERIFY(driver.says("Optimal"));
    QCOMPARE(driver.window.windowTitle(), "<b>plain.npz – pdscope");
    QCOMPARE(driver.find<PlotView>("Left plot")->plot().title, "Signal error");
  }

  void opensAColumnOfBFromASecondFile() {
    const ProblemArrays problem = smallProblem();
    Matrix sides = Matrix::Ones(30, 3);
    sides.col(1) = *problem.b.dense(progress_);
    WindowDriver driver;
    setFullSpeed(driver);
    driver.click("Open a problem");
    driver.giveFile(write("matrix.npy", {problem.a}));
    auto* dialog = driver.dialog<ImportDialog>();
    QVERIFY(driver.text("Verdict").startsWith("Choose b"));
    driver.click("Add a file");
    driver.giveFile(write("sides.npy", {Array::ofMatrix("B", sides)}));
    QVERIFY(eventually([&] { return driver.text("Verdict").isEmpty(); }));
    driver.press("Column of b", Qt::Key_Up, 2);
    QTest::mouseClick(dialog->findChild<QAbstractButton*>("Open"), Qt::LeftButton);
    QVERIFY(driver.says("Optimal"));
    QVERIFY(driver.state().result->x.isApprox(*problem.truth->dense(progress_), 1e-6));
    QCOMPARE(driver.find<PlotView>("Left plot")->plot().title, "Objective");
  }

  void opensATableByItsResponseColumn() {
    Array table = Array::ofMatrix("table", Matrix{{3, 1, 0}, {-2, 0, 1}});
    table.columnNames = {"yield", "rain", "sun"};
    WindowDriver driver;
    setFullSpeed(driver);
    driver.click("Open");
    driver.giveFile(write("table.csv", {table}));
    auto* dialog = driver.dialog<ImportDialog>();
    driver.press("Use", Qt::Key_Left);
    QTest::keyClick(driver.find<QComboBox>("Column for b"), Qt::Key_Home);
    QTest::mouseClick(dialog->findChild<QAbstractButton*>("Open"), Qt::LeftButton);
    QVERIFY(driver.says("Optimal"));
    QVERIFY(driver.state().result->x.isApprox(Vector{{3.0, -2.0}}, 1e-6));
  }

  void tellsOfABadFileInPlainText() {
    WindowDriver driver;
    driver.window.workspace().read(pathOfText(folder_.filePath("<i>missing.npz")));
    QVERIFY(driver.settles());
    const auto* message = driver.find<QLabel>("Message");
    QVERIFY(message->isVisible() && message->text().contains("<i>missing.npz"));
    QCOMPARE(message->textFormat(), Qt::PlainText);
  }

  void readsNumbersInAnyLocale_data() {
    QTest::addColumn<QString>("typed");
    QTest::addColumn<bool>("whole");
    QTest::addColumn<double>("expected");
    QTest::newRow("exponent") << "1e-6" << false << 1e-6;
    QTest::newRow("point") << "1.500" << false << 1.5;
    QTest::newRow("comma") << "2,5E-3" << false << 2.5e-3;
    QTest::newRow("grouped") << "16.000" << true << 16000.0;
    QTest::newRow("fraction for a count") << "2.5" << true << 7.0;
    QTest::newRow("out of range") << "-1" << false << 7.0;
    QTest::newRow("not a number") << "nan" << false << 7.0;
  }

  void readsNumbersInAnyLocale() {
    QFETCH(QString, typed);
    QFETCH(bool, whole);
    NumberField field({.whole = whole});
    field.setLocale(QLocale::German);
    field.setValue(7);
    field.selectAll();
    QTest::keyClicks(&field, typed);
    QTest::keyClick(&field, Qt::Key_Return);
    QTEST(field.value().value_or(0), "expected");
  }

  void theThemeChangesAndGoesBack() {
    const WindowDriver driver;
    const auto background = [&] { return driver.window.palette().color(QPalette::Window); };
    const QColor system = background();
    driver.find<QAction>("Dark")->trigger();
    QTRY_VERIFY(background().lightness() < 80);
    for (const auto* button : driver.window.findChildren<QAbstractButton*>())
      QVERIFY2(button->palette().color(QPalette::Button).lightness() < 128, qPrintable(button->objectName()));
    QCOMPARE(chosenTheme(), ThemeChoice::Dark);
    driver.find<QAction>("System")->trigger();
    QTRY_COMPARE(background(), system);
  }
};

PDSCOPE_TEST(TestWindow, QApplication)
#include "test_window.moc"
