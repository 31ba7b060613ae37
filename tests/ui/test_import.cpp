#include <QBuffer>
#include <QHeaderView>

#include "core/formats/atomic_file.h"
#include "core/loading/command_text.h"
#include "tests/support/test_classes.h"
#include "tests/ui/importing.h"
#include "ui/media/picture_file.h"
#include "ui/plots/figure.h"

using namespace pdscope;

class TestImport : public QObject, Importing {
  Q_OBJECT

 private slots:
  void initTestCase() { prepareApplication(folder_.path()); }

  void takesDroppedFilesTogetherAndTransposesA() {
    const ProblemArrays problem = generate({.rows = 30, .cols = 60, .nonzeros = 3}, progress_);
    const Matrix turned = problem.a.dense(progress_)->transpose();
    WindowDriver driver;
    drop(driver, {write("turned.mtx", Array::ofMatrix("A", turned)), write("measured.csv", problem.b)});
    driver.dialog<ImportDialog>();
    QTRY_VERIFY(driver.find<QCheckBox>("Transpose")->isChecked());
    QCOMPARE(driver.find<QTableWidget>("Preview")->item(2, 1)->text(), numberText(turned(2, 1), 6));
    driver.click("Transpose");
    QVERIFY(driver.text("Verdict").endsWith("The transpose of A would fit."));
    driver.click("Transpose");
    accept(driver);
    QVERIFY(driver.says("Optimal"));
    QVERIFY(driver.state().result->x.isApprox(*problem.truth->dense(progress_), 1e-6));
  }

  void centresATableAndNamesItsColumnsInThePlot() {
    // y = 10 + 2·rain
    Array table = Array::ofMatrix("table", Matrix{{12, 1, 5}, {14, 2, 3}, {20, 5, 4}, {10, 0, 9}});
    table.columnNames = {"Y", "<b>rain", "sun"};
    WindowDriver driver;
    drop(driver, {write("field.csv", table)});
    driver.dialog<ImportDialog>();
    driver.find<QTabBar>("Use")->setCurrentIndex(0);
    QCOMPARE(driver.find<QComboBox>("Column for b")->currentText(), "Y");
    driver.click("Centre");
    accept(driver);
    QVERIFY(driver.says("Optimal"));
    QVERIFY(driver.state().result->x.isApprox(Vector{{2.0, 0.0}}, 1e-8));
    QTest::keyClick(&reconstruction(driver), Qt::Key_Right);
    QVERIFY(reconstruction(driver).readout().startsWith("Column: <b>rain"));
    QVERIFY(encodeFigure({.rows = {{{reconstruction(driver).plot()}}}}, FigureFormat::Svg).contains("&lt;b&gt;rain"));
  }

  void explainsAGapInATableBeforeItRuns() {
    Array table = Array::ofMatrix("table", Matrix::Ones(3, 9));
    table.content =
        std::make_shared<const Matrix>((Matrix::Identity(3, 9).array() > 0).select(kNaN, Matrix::Ones(3, 9)));
    table.columnNames = {"p", "q", "r", "s", "t", "u", "v", "w", "z"};
    WindowDriver driver;
    drop(driver, {write("holes.csv", table)});
    driver.dialog<ImportDialog>();
    driver.find<QTabBar>("Use")->setCurrentIndex(0);
    QVERIFY(driver.text("Verdict").contains("no number at line 2, column 1 (p) of holes.csv"));
  }

  void marksTheBlockOfATableAndTakesAnother() {
    // y = 2·dose, but for a gap and a faulty cell.
    const QString path = folder_.filePath("trial.csv");
    writeAtomically(pathOfText(path),
                    "Operator,Kim\n\nbatch,dose,y\n7,1,2\n3,2,4\n9,?,5\n4,5,10\n6,7,14\nTotal,15,35\n");
    WindowDriver driver;
    drop(driver, {path});
    driver.dialog<ImportDialog>();
    QVERIFY2(driver.text("Verdict").contains("line 6, column 2") && driver.text("Verdict").contains("“Missing is”"),
             qPrintable(driver.text("Verdict")));
    driver.type("Missing is", "?");
    QVERIFY(eventually([&] { return !driver.text("Verdict").contains("cannot be read"); }));
    auto* cells = driver.find<QTableWidget>("Lines of the file");
    const auto isMarked = [&](int row, int column) {
      return cells->item(row, column)->background().style() != Qt::NoBrush;
    };
    QVERIFY(!isMarked(0, 0) && isMarked(1, 0) && isMarked(6, 2) && !isMarked(7, 2));
    QTest::mouseClick(cells->horizontalHeader()->viewport(), Qt::LeftButton, {}, {20, 5});
    QVERIFY(eventually([&] { return !isMarked(2, 0); }));
    driver.find<QTabBar>("Use")->setCurrentIndex(0);
    QVERIFY(driver.text("Verdict").contains("line 6, column 2 (dose)"));
    driver.click("Drop incomplete rows");
    accept(driver);
    QVERIFY(driver.says("Optimal"));
    QVERIFY(driver.state().result->x.isApprox(Vector{{2.0}}, 1e-8));
    QVERIFY2(driver.commands().contains("--response=y --exclude=batch --missing='?' --drop-incomplete"),
             qPrintable(driver.commands()));
  }

  void choosesTheSheetOfAWorkbook() {
    WindowDriver driver;
    drop(driver, {PDSCOPE_TEST_DATA "/io/book.xlsx"});
    driver.dialog<ImportDialog>();
    QCOMPARE(driver.find<QComboBox>("Sheet")->currentText(), "Trial");
    driver.press("Sheet", Qt::Key_End);
    QVERIFY(eventually([&] { return driver.text("Files").startsWith("book.xlsx:Counting"); }));
    QCOMPARE(driver.find<QTableWidget>("Lines of the file")->item(1, 2)->text(), "5");
  }

  void refusesPicturesThatAreCutShortAndTakesAnyName() {
    for (const char* format : {"jpg", "bmp"}) {
      QBuffer whole;
      QVERIFY(quarters().save(&whole, format));
      const auto path = pathOfText(folder_.path()) / (std::string("caf\xE9.") + format);
      QCOMPARE(pathOfText(textOfPath(path)), path);
      writeAtomically(path, whole.data().toStdString());
      QCOMPARE(readAnyFile(path, qtPictures(), progress_).arrays[0].shapeText(), "32×64×3");
      writeAtomically(path, whole.data().chopped(20).toStdString());
      QVERIFY_THROWS_EXCEPTION(InputError, readAnyFile(path, qtPictures(), progress_));
    }
  }

  // Qt writes neither EXIF data nor grey with opacity, so the file is put together here.
  void aPngIsUprightAndGreyAsItSays() {
    const auto chunk = [](const QByteArray& content) {
      quint32 sum = ~0U;
      for (const char byte : content) {
        sum ^= static_cast<uchar>(byte);
        for (int bit = 0; bit < 8; ++bit) sum = sum >> 1 ^ ((sum & 1) != 0 ? 0xEDB88320 : 0);
      }
      const auto word = [](qint64 value) {
        return QByteArray::fromHex(QByteArray::number(value, 16).rightJustified(8, '0'));
      };
      return QByteArray(word(content.size() - 4) + content + word(~sum));
    };
    // Two rows of three: 1 2 3, and 4 5 with a clear pixel.
    const QByteArray rows = QByteArray::fromHex("00 0001ffff 0002ffff 0003ffff 00 0004ffff 0005ffff 00060000");
    const QByteArray png =
        "\x89PNG\r\n\x1A\n" + chunk("IHDR" + QByteArray::fromHex("00000003 00000002 10 04 000000")) +
        chunk("eXIf" + QByteArray::fromHex("4d4d002a 00000008 0001 0112 0003 00000001 00060000 00000000")) +
        chunk("IDAT" + qCompress(rows).mid(4)) + chunk("IEND");
    const auto path = pathOfText(folder_.filePath("turned.png"));
    writeAtomically(path, png.toStdString());
    const Signal picture = *readAnyFile(path, qtPictures(), progress_).signal;
    QVERIFY(picture.extent == (Extent{3, 2, 1}) && picture.bits == 16);
    QVERIFY(Vector(picture.samples.array().isNaN().select(0, picture.samples)) == (Vector{{4, 5, 0, 1, 2, 3}}));
    QCOMPARE(picture.countKnown(), 5);
  }
};

PDSCOPE_TEST(TestImport, QApplication)
#include "test_import.moc"
