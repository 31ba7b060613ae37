#include <QClipboard>
#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>
#include <QProcess>
#include <QSettings>
#include <QStandardPaths>
#include <QTemporaryDir>

#include "core/loading/command_text.h"
#include "tests/support/problems.h"
#include "tests/support/test_classes.h"
#include "tests/ui/window_driver.h"
#include "ui/dialogs/export_dialog.h"
#include "ui/figures/run_figure.h"

using namespace pdscope;
using namespace pdscope::testing;

class TestExport : public QObject {
  Q_OBJECT

  QTemporaryDir folder_;

  static ExportDialog* openDialog(WindowDriver& driver) {
    const Problem problem = generated({.rows = 30, .cols = 60});
    Progress progress;
    std::vector<Record> records;
    const Result result = solve(basisPursuit(problem), {.method = Method::Block}, progress,
                                [&](Solver& solver) { records.push_back(solver.record()); });
    (new ExportDialog(figureOfRun(problem, records, result), &driver.window))->open();
    return driver.dialog<ExportDialog>();
  }

  // Runs the lines in a real shell, and returns what they print.
  QString runInShell(const QString& lines) const {
    QProcess shell;
    shell.setWorkingDirectory(folder_.path());
    shell.setProcessChannelMode(QProcess::MergedChannels);
    shell.start("sh", {"-ec", "pdscope() { \"$0\" \"$@\"; }\n" + lines, PDSCOPE_PROGRAM});
    shell.waitForFinished(-1);
    return shell.readAll();
  }

 private slots:
  void init() {
    QStandardPaths::setTestModeEnabled(true);
    QSettings::setPath(QSettings::NativeFormat, QSettings::UserScope, folder_.path());
    QCoreApplication::setOrganizationName("test");
    QSettings().clear();
  }

  void onePlotInInchesAtAGivenResolution() {
    WindowDriver driver;
    const ExportDialog* dialog = openDialog(driver);
    driver.click("Include plot 2");
    driver.click("Include plot 3");
    QTest::keyClick(driver.find<QComboBox>("Unit of size"), Qt::Key_Down);
    QCOMPARE(driver.find<QLineEdit>("Figure width")->text(), "7.09");
    driver.type("Figure width", "4");
    driver.type("Figure height", "3");
    driver.type("Dots per inch", "100");
    QCOMPARE(dialog->figure().rows.at(0).size(), 1U);
    QVERIFY(eventually([&] { return driver.text("About the figure").contains("400 × 300"); }));
    driver.click("Save figure");
    driver.giveFile(folder_.filePath("one.png"));
    QVERIFY(eventually([&] { return !dialog->isVisible(); }));
    const QImage image(folder_.filePath("one.png"));
    QCOMPARE(image.size(), QSize(400, 300));
    QCOMPARE(image.pixelColor(0, 0), QColor(Qt::white));
    delete dialog;

    QCOMPARE(openDialog(driver)->figure().rows.size(), 1U);
    driver.click("Copy figure");
    QCOMPARE(QGuiApplication::clipboard()->image().size(), QSize(400, 300));
  }

  void aPageTooSmallIsExplainedAndTheDataStillSaves() {
    WindowDriver driver;
    const ExportDialog* dialog = openDialog(driver);
    driver.type("Figure width", "20");
    QVERIFY(eventually([&] { return !driver.find<QPushButton>("Save figure")->isEnabled(); }));
    QVERIFY2(driver.text("About the figure").contains("small"), qPrintable(driver.text("About the figure")));
    driver.click("Save plotted data");
    driver.giveFile(folder_.filePath("plots.csv"));
    QVERIFY(eventually([&] { return !dialog->isVisible(); }));
    QFile file(folder_.filePath("plots.csv"));
    QVERIFY(file.open(QIODevice::ReadOnly) && file.readAll().contains("Feasibility gap"));
  }

  void copiedCommandsRepeatTheRun() {
    const GeneratorSpec spec{
        .kind = ProblemKind::LowRank, .rows = 30, .cols = 70, .nonzeros = 3, .noiseLevel = 0.1, .seed = 4};
    const Settings settings{{true},
                            {Method::Block, 7, Order::Random, 3, {.sigma = 1e-4 / 3, .factor = 0.9}, 1e-5, false, 17}};
    const Result result = solved(generated(spec), settings.solver, settings.model);
    const QString printed =
        runInShell(toQString(commandsFor(spec, settings, {.nonnegative = true, .earlyStop = true, .paperStop = true})));
    QVERIFY2(printed.contains(QString::fromStdString(fmt::format("{:.12g}", result.report.measures.objective))),
             qPrintable(printed));
  }

  void awkwardNamesSurviveTheShell() {
    const std::string name = "-it's $HOME; `x` *.csv";
    Array table = Array::ofMatrix("table", Matrix{{1, 2, 6}});
    table.columnNames = {"a", "b", "-y \"1\""};
    Progress progress;
    writeFile(std::filesystem::path(folder_.path().toStdString()) / name, {table}, progress);
    const QString printed =
        runInShell(toQString(commandsFor(ProblemSource{.file = name, .response = table.columnNames[2]}, {}, {})));
    QVERIFY2(printed.contains("objective 3 "), qPrintable(printed));
  }

  void thePathHasACommand() {
    runInShell("pdscope generate lasso --rows 20 --cols 60 --nonzeros 2 -o lasso.npz");
    const auto jsonOf = [&](const QString& line) {
      return QJsonDocument::fromJson(runInShell(line).toUtf8()).object();
    };
    const QJsonArray runs =
        jsonOf("pdscope sweep lasso.npz --over lambda --from 1 --to 4 --count 3 --json -o path.csv")["runs"].toArray();
    QCOMPARE(runs.size(), 3);
    QCOMPARE(runs[1]["lambda"].toDouble(), 2.0);
    const double objective = jsonOf("pdscope solve lasso.npz --lambda 2 --json")["objective"].toDouble();
    QVERIFY(std::abs(runs[1]["objective"].toDouble() / objective - 1) < 1e-4);
    QVERIFY(runInShell("cat path.csv").contains("\"lambda\",\"epochs\""));
    QVERIFY(runInShell("pdscope sweep lasso.npz --method pda --max-epochs 1 --over lambda").contains("not solved"));
    QVERIFY(runInShell("pdscope sweep lasso.npz --over delta").contains("has no delta"));
  }
};

PDSCOPE_TEST(TestExport, QApplication)
#include "test_export.moc"
