#include <QHeaderView>
#include <QTabBar>
#include <QTableView>
#include <QTemporaryDir>

#include "core/base/random.h"
#include "core/studies/cross_validation.h"
#include "tests/support/test_classes.h"
#include "tests/ui/window_driver.h"
#include "ui/dialogs/import_dialog.h"

using namespace pdscope;

namespace {

double numberIn(const QString& path, const QString& rowName) {
  QFile file(path);
  const QString text = file.open(QIODevice::ReadOnly) ? file.readAll() : QByteArray();
  return text.section('"' + rowName + "\",", 1).section('\n', 0, 0).toDouble();
}

const CrossValidation& studyOf(WindowDriver& driver) {
  return *driver.window.workspace().studies().results<CrossValidation>();
}
double alphaOf(WindowDriver& driver) { return driver.window.workspace().settings().model.alpha.value_or(kNaN); }

}  // namespace

class TestFitWindow : public QObject {
  Q_OBJECT

 private slots:
  void initTestCase() {
    prepareApplication(folder_.path());
    Random random(1);
    std::string spectra = "sample,fat";
    for (int j = 0; j < 20; ++j) spectra += fmt::format(",{} nm", 900 + 2 * j);
    std::string features;
    for (int i = 0; i < 40; ++i) {
      Vector row(20);
      random.fillNormal(row);
      const double fat = 10 + 3 * row[2] - row[7] + 0.3 * random.normal();
      spectra += fmt::format("\nS{},{:.4f}", i, fat);
      for (const double value : row) spectra += fmt::format(",{:.4f}", value);
      features += fmt::format("{} 1:{:.3f} 2:{:.3f} 3:{:.3f}\n", fat > 10 ? "+1" : "-1", row[1], row[2], row[3]);
    }
    put("spectra.csv", spectra + '\n');
    put("classes.svm", features);
    put("new.csv", "sample,914 nm,904 nm\nnew,0,1\nother,1,1\n");
  }

  void aTableGoesFromOpenToAnExportedModel() {
    WindowDriver driver;
    QVERIFY(opens(driver));
    QCOMPARE(alphaOf(driver), studyOf(driver).chosenBy(AlphaRule::OneStandardError).alpha);
    QVERIFY(!driver.find<PlotView>("Left plot")->isVisible());
    QCOMPARE(driver.find<PlotView>("Coefficient plot")->plot().x.label, "Wavelength, nm");
    QCOMPARE(driver.find<PlotView>("Named path plot")->plot().series[0].name, "904 nm");
    QCOMPARE(driver.find<PlotView>("Held-out plot")->plot().series.back().y->size(), 40);
    QVERIFY(driver.commands().startsWith("pdscope fit ") && driver.commands().contains("--response=fat") &&
            driver.commands().contains("--alpha"));

    driver.type("α", "0.5");
    QVERIFY(driver.settles());
    QVERIFY2(driver.text("Model summary").startsWith("2 of 20 predictors at α = 0.5."),
             qPrintable(driver.text("Model summary")));
    auto* table = driver.find<QTableView>("Chosen columns");
    QCOMPARE(table->model()->index(0, 0).data(), "904 nm");
    QCOMPARE(table->model()->index(0, 3).data(), "100%");
    const QHeaderView* header = table->horizontalHeader();
    QTest::mouseClick(header->viewport(), Qt::LeftButton, {}, {header->sectionViewportPosition(1) + 10, 5});
    QCOMPARE(table->model()->index(0, 0).data(), "914 nm");

    const QString model = folder_.filePath("model.csv");
    driver.click("Export model");
    driver.giveFile(model);
    QVERIFY(eventually([&] { return QFile::exists(model); }));
    QCOMPARE(numberText(numberIn(model, "904 nm"), 4), table->model()->index(1, 1).data());
    const QString predictions = folder_.filePath("predicted.csv");
    driver.click("Predict");
    driver.giveFile(folder_.filePath("new.csv"));
    QVERIFY(eventually([&] { return driver.dialog<QFileDialog>()->acceptMode() == QFileDialog::AcceptSave; }));
    driver.giveFile(predictions);
    QVERIFY(eventually([&] { return QFile::exists(predictions); }));
    QCOMPARE(numberIn(predictions, "new"), numberIn(model, "intercept") + numberIn(model, "904 nm"));
  }

  void draggingAlphaMovesEverythingAndIsSaved() {
    WindowDriver driver;
    QVERIFY(opens(driver));
    auto* plot = driver.find<PlotView>("Validation plot");
    const Series handle = plot->plot().series.back();
    const CrossValidation::Point last = *studyOf(driver).points[90];
    const Samples before = driver.find<PlotView>("Held-out plot")->plot().series.back().y;
    const QPoint target = plot->positionOf(last.alpha, last.error).toPoint();
    QTest::mousePress(plot, Qt::LeftButton, {}, plot->positionOf(handle.x->front(), handle.y->front()).toPoint());
    QTest::mouseMove(plot, target);
    QTest::mouseRelease(plot, Qt::LeftButton, {}, target);
    QVERIFY(driver.settles());
    QCOMPARE(alphaOf(driver), last.alpha);
    QCOMPARE(driver.find<QSlider>("α slider")->value(), 9);
    QCOMPARE(driver.find<QTableView>("Chosen columns")->model()->rowCount(), last.chosen + 1);
    QCOMPARE(driver.state().report.measures.nonzeros, last.chosen);
    QCOMPARE(driver.find<PlotView>("Named path plot")->plot().marks[0].x, last.alpha);
    QVERIFY(*driver.find<PlotView>("Held-out plot")->plot().series.back().y != *before);

    driver.type("ℓ1 ratio", "0.5");
    QVERIFY(driver.settles());
    QCOMPARE(studyOf(driver).l1Ratio, 0.5);
    driver.click("Least error");
    QVERIFY(driver.settles());
    QCOMPARE(alphaOf(driver), studyOf(driver).chosenBy(AlphaRule::LeastError).alpha);
    const QString summary = driver.text("Model summary");
    const auto saved = folder_.filePath("fit.pdscope").toStdString();
    driver.window.workspace().save(saved);
    QVERIFY(driver.settles());
    driver.trigger("Undo");
    driver.trigger("Undo");
    QVERIFY(driver.settles());
    QCOMPARE(alphaOf(driver), last.alpha);
    QCOMPARE(studyOf(driver).l1Ratio, 1);

    WindowDriver other;
    other.window.workspace().read(saved);
    QVERIFY(other.settles());
    QCOMPARE(other.text("Model summary"), summary);
    QVERIFY(!other.window.workspace().hasUnsavedWork());
  }

  void classesShowTheirCurveAndRunByThePapersMethod() {
    WindowDriver driver;
    driver.trigger("Open");
    driver.giveFile(folder_.filePath("classes.svm"));
    QVERIFY(driver.says("Optimal") && driver.settles());
    QCOMPARE(driver.find<PlotView>("Held-out plot")->plot().y.label, "True positive rate");
    const double objective = driver.state().report.measures.objective;
    driver.press("Pace", Qt::Key_End);
    driver.click("Coordinate");
    QVERIFY(driver.settles() && driver.says("Optimal"));
    QVERIFY(driver.find<PlotView>("Left plot")->isVisible());
    QCOMPARE(driver.state().report.algorithm, "block-primal-dual");
    QVERIFY(std::abs(driver.state().report.measures.objective / objective - 1) < 1e-9);
  }

  void aWorkspaceOfFormatFourOpens() {
    WindowDriver driver;
    driver.window.workspace().read(PDSCOPE_TEST_DATA "/workspace/version4.pdscope");
    QVERIFY(driver.settles() && driver.says("Optimal"));
    QVERIFY2(driver.text("Model summary").startsWith("3 of 3 predictors at α = 0.107."),
             qPrintable(driver.text("Model summary")));
    const QAbstractItemModel* chosen = driver.find<QTableView>("Chosen columns")->model();
    QCOMPARE(chosen->index(1, 0).data(), "soil=loam");
    QCOMPARE(chosen->index(1, 1).data(), "0.877");
  }

  void aWorkspaceOfFormatFiveKeepsItsKindOfFolds() {
    WindowDriver driver;
    driver.window.workspace().read(PDSCOPE_TEST_DATA "/workspace/version5.pdscope");
    QVERIFY(driver.settles() && driver.says("Optimal"));
    // Its rows are dated, and it was saved with random folds all the same.
    auto* kind = driver.find<QComboBox>("Kind of folds");
    QCOMPARE(kind->currentText(), "Random rows");
    QVERIFY(!studyOf(driver).areConsecutive);
    QTest::keyClick(kind, Qt::Key_Up);
    QVERIFY(driver.settles());
    QCOMPARE(kind->currentText(), "Auto: consecutive rows");
    QVERIFY(studyOf(driver).areConsecutive && !driver.find<QWidget>("New folds")->isVisible());
  }

  void countsWithAnOffsetBecomeAModelThatPredictsAlone() {
    std::string claims = "ward,stage,age,log_years,y";
    for (int i = 0; i < 36; ++i)
      claims += fmt::format("\nw{},{},{},{},{}", i / 3, 1 + i % 3, 30 + i * 7 % 23, i % 2 * std::log(2),
                            (1 + i % 2) * (i % 3 == 1 ? 9 : 3));
    put("claims.csv", claims + '\n');
    WindowDriver driver;
    driver.trigger("Open");
    driver.giveFile(folder_.filePath("claims.csv"));
    QVERIFY(eventually([&] { return driver.dialog<QDialog>()->windowTitle() == "Open data"; }));
    const auto field = [&](const char* name) { return driver.dialog<QDialog>()->findChild<QWidget*>(name); };
    QTest::keyClick(field("Predict it as"), Qt::Key_End);
    QVERIFY(field("Offset")->isVisible());
    QTest::keyClicks(field("Offset"), "log");
    QTest::keyClicks(field("Hold out by"), "ward");
    QTest::keyClicks(field("Categories"), "stage");
    QTest::keyClicks(field("Always keep"), "stag");
    QVERIFY(!field("Open")->isEnabled());
    QTest::keyClicks(field("Always keep"), "e");
    QTest::mouseClick(field("Open"), Qt::LeftButton);
    QVERIFY(driver.says("Optimal") && driver.settles());
    QCOMPARE(studyOf(driver).foldCount, 12);
    driver.click("dealing the groups");
    QVERIFY(driver.settles());
    QCOMPARE(studyOf(driver).foldCount, 10);
    QVERIFY(driver.commands().contains("--deal-groups") && driver.commands().contains("--family poisson"));
    const QString model = folder_.filePath("claims.npz");
    driver.window.workspace().exportFit(FitExport::Model, pathOfText(model));
    QVERIFY(driver.settles());

    WindowDriver later;
    later.trigger("Open");
    later.giveFile(model);
    QVERIFY(eventually([&] { return later.dialog<QDialog>()->windowTitle() == "Saved model"; }));
    QVERIFY(later.text("About the model").contains("the expected count of y"));
    put("more.csv", "id,stage,age,log_years\nnew,2,40,0\nother,1,50,0\n");
    later.click("Predict new rows");
    later.giveFile(folder_.filePath("more.csv"));
    QVERIFY(eventually([&] { return later.dialog<QFileDialog>()->acceptMode() == QFileDialog::AcceptSave; }));
    const QString predictions = folder_.filePath("counts.csv");
    later.giveFile(predictions);
    QVERIFY(eventually([&] { return QFile::exists(predictions); }));
    QVERIFY(std::abs(numberIn(predictions, "new") - 9) < 1e-4);
  }

  void aSystemOffersToBeFitted() {
    WindowDriver driver;
    driver.window.workspace().load(
        ProblemSource{.file = folder_.filePath("spectra.csv").toStdString(), .response = "fat"});
    QVERIFY(driver.settles());
    driver.click("Fit a model");
    QVERIFY(driver.settles());
    QVERIFY(driver.find<PlotView>("Validation plot")->isVisible() && !driver.find<QWidget>("Fit a model")->isVisible());
  }

 private:
  void put(const QString& name, const std::string& text) const {
    QFile file(folder_.filePath(name));
    QVERIFY(file.open(QIODevice::WriteOnly));
    file.write(text.c_str());
  }

  bool opens(WindowDriver& driver) const {
    driver.trigger("Open");
    driver.giveFile(folder_.filePath("spectra.csv"));
    auto* dialog = driver.dialog<QDialog>();
    if (!eventually([&] { return (dialog = driver.dialog<QDialog>())->windowTitle() == "Open data"; })) return false;
    QTest::mouseClick(dialog->findChild<QAbstractButton*>("Open"), Qt::LeftButton);
    return driver.says("Optimal") && driver.settles();
  }

  QTemporaryDir folder_;
};

PDSCOPE_TEST(TestFitWindow, QApplication)
#include "test_fit_window.moc"
