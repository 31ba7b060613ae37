#include <QImage>
#include <QJsonArray>
#include <QXmlStreamReader>

#include <csignal>
#include <cstring>

#include "core/formats/atomic_file.h"
#include "core/formats/tiff/tiff.h"
#include "tests/app/shell.h"
#include "tests/support/problems.h"
#include "tests/support/test_classes.h"

using namespace pdscope;
using namespace pdscope::testing;

class TestCommands : public QObject, Shell {
  Q_OBJECT

 private slots:
  void initTestCase() { QCOMPARE(run("generate gaussian --rows 50 --cols 120 --seed 2 -o p.npz").exit, 0); }

  void raceRanksTheMethodsAndDrawsTheUsersCurve() {
    QFile curve(folder_.filePath("my <own>.csv"));
    QVERIFY(curve.open(QIODevice::WriteOnly));
    curve.write("passes,signal_error\n1,1\n20,0.1\n40,0.001\n");
    curve.close();
    const Outcome outcome =
        run(R"(race p.npz --tune --tol 1e-6 --overlay "my <own>.csv" --plot race.svg -o race.npz --json)");
    QCOMPARE(outcome.exit, 0);
    const QJsonArray runs = outcome.json()["runs"].toArray();
    QCOMPARE(runs.size(), 7);
    QCOMPARE(outcome.json()["skipped"][0]["method"], "fista");
    const QJsonObject alone = run(QString("solve p.npz --tol 1e-6 --method linesearch --json --sigma %1")
                                      .arg(runs[4]["sigma"].toDouble(), 0, 'g', 17))
                                  .json();
    QCOMPARE(alone["passes"], runs[4]["passes"]);
    QCOMPARE(read("race.npz:history_linesearch").bottomRightCorner(1, 1).value(), alone["passes"].toDouble());
    QVERIFY(std::ranges::is_sorted(read("race.npz:standings").col(3)));
    QVERIFY(bytesOf("race.svg").contains("my &lt;own&gt;") && bytesOf("race.svg").contains("Passes") &&
            !bytesOf("race.svg").contains("Epoch"));
    const Outcome lasso = run(
        R"(race p.npz --model lasso --methods auto,fista --from-optimum --plot race.svg --subsets 3 --overlay "my <own>.csv" --overlay "my <own>.csv")");
    QCOMPARE(lasso.exit, 0);
    QCOMPARE(lasso.err.count("is not in the figure"), 2);
    QCOMPARE(lasso.err.count("--subsets"), 1);
    QVERIFY(bytesOf("race.svg").contains("Distance to the optimum"));
    QCOMPARE(run("race p.npz --methods pda --max-epochs 2").exit, 1);
    QVERIFY(run("race p.npz --methods fista").err.contains("FISTA does not apply"));
    QVERIFY(run("race p.npz --tune --sigma 1").err.contains("takes no --sigma"));
  }

  void fitWritesItsModelAndItsPredictions() {
    QFile table(folder_.filePath("trial.csv"));
    QVERIFY(table.open(QIODevice::WriteOnly));
    table.write("=dose,site,ward,y\n");
    for (int i = 0; i < 36; ++i)
      table.write(fmt::format("{},{},{},{}\n", i % 7, i % 4 == 0 ? "west" : "east", i / 6,
                              7 + 2 * (i % 7) - (i % 4 == 0 ? 4 : 0))
                      .c_str());
    table.close();
    const QString fit = "fit trial.csv --response y --fold-column ward --predict trial.csv ";
    const Outcome outcome = run(fit + "--json -o m.npz --predictions y.csv --plot fit.svg");
    QCOMPARE(outcome.exit, 0);
    const QJsonObject report = outcome.json();
    QCOMPARE(report["family"], "gaussian");
    QCOMPARE(report["alpha"], report["alpha_1se"]);
    VERIFY_AT_MOST(std::abs(report["coefficients"]["site=west"].toDouble() + 4), 1e-2);
    VERIFY_AT_MOST(std::abs(report["intercept"].toDouble() - 7), 1e-2);
    QCOMPARE(read("m.npz:path").rows(), 100);
    QCOMPARE(read("m.npz:folds").maxCoeff(), 5);
    QVERIFY((read("m.npz:cv_mean").array() == report["cv_error"].toDouble()).any());
    VERIFY_AT_MOST(relativeError(read("m.npz:prediction"), read("trial.csv").rightCols(1)), 1e-3);
    QVERIFY(read("y.csv") == read("m.npz:prediction"));
    QVERIFY(bytesOf("fit.svg").contains("=dose"));
    const Outcome late = run(fit + "--time-limit 1e-9 --json -o late.npz");
    QVERIFY(late.exit == 1 && late.json()["status"] == "time_limit" && late.err.contains("cut short"));
    QCOMPARE(read("late.npz:path").rows(), 1);
    QCOMPARE(run("fit trial.csv --response y --fold-kind consecutive --folds 6 -o runs.npz").exit, 0);
    QVERIFY(read("runs.npz:folds") == read("m.npz:folds"));
    const Outcome fixed = run(fit + "--alpha 0.5 --method pda -o m.csv");
    QVERIFY2(fixed.out.contains("Optimal by chambolle-pock") && fixed.err.contains("--fold-column has no effect"),
             qPrintable(fixed.out + fixed.err));
    QVERIFY(bytesOf("m.csv").startsWith("\"name\",\"value\"\n\"intercept\",") &&
            bytesOf("m.csv").contains("\"'=dose\","));
    QVERIFY(run("fit trial.csv").err.contains("--response"));
    QCOMPARE(run(fit + "--predictions trial.csv").exit, 2);
  }

  void solveWritesWhatItReports() {
    const Outcome outcome = run("solve p.npz --method block --json -o r.npz --history h.csv --plot f.svg");
    QCOMPARE(outcome.err, "");
    QCOMPARE(outcome.exit, 0);
    const QJsonObject report = outcome.json();
    QCOMPARE(report["status"], "optimal");
    const Matrix x = read("r.npz:x");
    VERIFY_AT_MOST(relativeError(x, read("p.npz:x_true")), 1e-6);
    VERIFY_AT_MOST(maxAbs(read("p.npz:A").transpose() * read("r.npz:y")), 1 + 1e-7);
    QCOMPARE(report["objective"].toDouble(), x.lpNorm<1>());
    const Matrix history = read("h.csv");
    QCOMPARE(history.rows(), report["epochs"].toInt() + 1);
    QCOMPARE(history(history.rows() - 1, 3), report["signal_error"].toDouble());
    QXmlStreamReader svg(bytesOf("f.svg"));
    QString text;
    while (!svg.atEnd()) text += svg.readNext() == QXmlStreamReader::Characters ? svg.text().toString() : "";
    QVERIFY(!svg.hasError() && text.contains("Feasibility gap"));
  }

  void separateFilesNeedNoTruth() {
    QCOMPARE(run("convert p.npz:A A.csv").exit, 0);
    QCOMPARE(run("convert p.npz:b b.npy").exit, 0);
    const QJsonObject report = run("solve -A A.csv -b b.npy --json -o x.csv").json();
    QVERIFY(report["signal_error"].isNull());
    VERIFY_AT_MOST(relativeError(read("x.csv"), read("p.npz:x_true")), 1e-6);
  }

  void sweepFindsTheRunWithTheFewestEpochs() {
    const QJsonObject sweep = run("sweep p.npz --from 2 --to 10 --by 2 --max-epochs 2000 --json").json();
    const QJsonArray runs = sweep["runs"].toArray();
    QCOMPARE(runs.size(), 5);
    const QJsonObject single =
        run(QString("solve p.npz --method block --json --sigma-exponent %1").arg(sweep["best"].toInt())).json();
    for (const auto& entry : runs) {
      const QJsonObject other = entry.toObject();
      QVERIFY(other["epochs"].toInt() >= single["epochs"].toInt());
      if (other["sigma_exponent"] == sweep["best"]) QCOMPARE(other["objective"], single["objective"]);
    }
  }

  void sweepOfNoisyDataLooksForTheLeastError() {
    QCOMPARE(run("generate gaussian --rows 60 --cols 120 --nonzeros 4 --noise gaussian -o noisy.npz").exit, 0);
    QCOMPARE(run("sweep noisy.npz --max-epochs 300 --json").json()["goal"], "least_signal_error");
  }

  void reproduceShowsThePublishedEpochs() {
    const Outcome outcome = run("reproduce table2 --quick --draws 1");
    QCOMPARE(outcome.exit, 0);
    QVERIFY2(outcome.out.contains(QRegularExpression(R"(1000×4000 +\d+ +303 +\d+ +41 +\d+ +27\n)")),
             qPrintable(outcome.out));
  }

  void recoverGivesBackWhatCameIn() {
    QCOMPARE(run("recover --example sound --max-epochs 0 -o chord.wav").exit, 1);
    const QJsonObject report = run("recover chord.wav --keep 0.4 --json -o guess.wav").json();
    QCOMPARE(bytesOf("guess.wav").left(44), bytesOf("chord.wav").left(44));
    QCOMPARE(run("convert chord.wav chord.npy").exit + run("convert guess.wav guess.npy").exit, 0);
    const double snr = -20 * std::log10(relativeError(read("guess.npy"), read("chord.npy")));
    QVERIFY(snr > 20);
    VERIFY_AT_MOST(std::abs(report["snr"].toDouble() - snr), 0.05);  // the file is rounded to 16 bits
    QVERIFY(run("recover chord.wav -o chord.png").err.contains("needs a grey or colour image"));
  }

  void recoverMendsAPictureAtItsOwnDepth() {
    for (const auto format :
         {QImage::Format_Grayscale8, QImage::Format_Grayscale16, QImage::Format_RGB32, QImage::Format_RGBX64}) {
      QImage original(21, 12, format);
      original.fill(QColor::fromRgba64(40'001, 20'002, 10'003));
      QImage damaged = original;
      QImage mask(original.size(), QImage::Format_RGB32);
      mask.fill(Qt::black);
      for (int x = 3; x < 9; ++x) {
        damaged.setPixelColor(x, 2, Qt::white);
        mask.setPixelColor(x, 2, Qt::white);
      }
      QVERIFY(damaged.save(folder_.filePath("damaged.png")) && mask.save(folder_.filePath("mask.jpg"), nullptr, 100));
      const QString recover = "recover damaged.png --mask mask.jpg --mask-marks-missing --tol 1e-8 -o ";
      QCOMPARE(run(recover + "mended.png").exit, 0);
      QCOMPARE(QImage(folder_.filePath("mended.png")), original);

      // Qt reads TIFF only with a plugin that pdscope does not need.
      QCOMPARE(run(recover + "mended.tif").exit, 0);
      Progress progress;
      std::vector<std::string> notes;
      const Signal tiff = readTiff(folder_.filePath("mended.tif").toStdString(), notes, progress);
      const bool isDeep = format == QImage::Format_Grayscale16 || format == QImage::Format_RGBX64;
      const QRgba64 colour = original.pixelColor(0, 0).rgba64();
      QCOMPARE(tiff.bits, isDeep ? 16 : 8);
      QCOMPARE(tiff.extent.channels, original.isGrayscale() ? 1 : 3);
      QCOMPARE(tiff.samples.maxCoeff(), isDeep ? colour.red() : colour.red8());
      QCOMPARE(tiff.samples.minCoeff(), isDeep ? colour.blue() : colour.blue8());
    }
  }

  void kSpaceGoesThroughBartsFiles() {
    // A constant image of 3 has one point of k-space, in the middle.
    std::vector<float> numbers(2 * 6 * 4);
    numbers[2 * (2 * 6 + 3) + 1] = 3 * std::sqrt(24.0F);
    writeAtomically(folder_.filePath("k.cfl").toStdString(),
                    {reinterpret_cast<const char*>(numbers.data()), 4 * numbers.size()});
    QVERIFY(run("recover k.cfl --fourier").err.contains("k.hdr is missing"));
    writeAtomically(folder_.filePath("k.hdr").toStdString(), "# Dimensions\n1 6 4 1 1 \n# Creator\nBART\n");
    QCOMPARE(run("recover k.cfl --fourier --model bp -o image.cfl").exit, 0);
    QCOMPARE(bytesOf("image.hdr"), "# Dimensions\n1 6 4 \n");
    std::memcpy(numbers.data(), bytesOf("image.cfl").constData(), 4 * numbers.size());
    QVERIFY(std::abs(numbers[10]) < 1e-4 && std::abs(numbers[11] - 3) < 1e-4);
    QVERIFY(run("recover k.cfl --fourier -o image.csv").err.contains("3 axes"));
    writeAtomically(folder_.filePath("k.hdr").toStdString(), "# Dimensions\n6 5\n");
    QVERIFY(run("inspect k.cfl").err.contains("promises 30 complex numbers"));
  }

  void eachStudyPrintsWritesAndDraws() {
    for (const auto& [command, rows] :
         {std::pair("sweep p.npz --over steps --reach 1", 25),
          {"sweep p.npz --over block-width", 8},
          {"phase --cols 20 --grid 4 --trials 2", 16},
          {"sweep --over seed --generate dct --rows 30 --cols 60 --nonzeros 3 --count 3 --methods pda,block", 6}}) {
      const Outcome outcome = run(QString(command) + " --json -o study.npy --plot study.svg");
      QVERIFY2(outcome.exit == 0 && outcome.json()["complete"].toBool(), qPrintable(outcome.err));
      QCOMPARE(read("study.npy").rows(), rows);
      QVERIFY(bytesOf("study.svg").contains("</text>"));
    }
    QVERIFY(run("geometry --through 2,0 --and 0,3").out.contains("optimum is (2, 0)"));
    QCOMPARE(run("solve p.npz --method pda --dual --plot dual.svg").exit, 0);
    QVERIFY(bytesOf("dual.svg").contains("Support"));
    QVERIFY(run("sweep p.npz --reach 2").err.contains("is for --over steps"));
  }

  void blankLinesInAColumnAreGaps() {
    writeAtomically(folder_.filePath("gaps.csv").toStdString(), "level\n3\n3\n\n3\n\"\"\n3\nNaN\n3\n");
    QCOMPARE(run("recover gaps.csv -o filled.csv").exit, 0);
    QCOMPARE(read("filled.csv").size(), 8);
    VERIFY_AT_MOST(relativeError(read("filled.csv"), Vector::Constant(8, 3)), 1e-4);
  }

  void anEdgeListNeedsNoHeader() {
    writeAtomically(folder_.filePath("points.csv").toStdString(), "9\n1\n2\n4\n3\n");
    writeAtomically(folder_.filePath("edges.csv").toStdString(), "0,1\n1,2\n2,3\n3,4\n");
    QCOMPARE(run("solve --points points.csv --edges edges.csv -o agreed.csv").exit, 0);
    VERIFY_AT_MOST(relativeError(read("agreed.csv"), Vector::Constant(5, 3)), 1e-6);
  }

  void theReportNamesTheAlgorithmAndOneCanBeForced() {
    const QJsonObject chosen = run("solve p.npz --model lasso --json").json();
    QCOMPARE(chosen["algorithm"], "coordinate-descent");
    for (const QString name : {"halpern-pdhg", "chambolle-pock", "block-primal-dual"}) {
      const QJsonObject forced = run("solve p.npz --model lasso --json --algorithm " + name).json();
      QCOMPARE(forced["algorithm"], name);
      VERIFY_AT_MOST(std::abs(forced["objective"].toDouble() / chosen["objective"].toDouble() - 1), 1e-6);
    }
  }

  void aFlagWithoutEffectGetsANote() {
    for (const QString flag : {"--order cyclic", "--block-width 7", "--run-on 5", "--tau 1"}) {
      const Outcome outcome = run("solve p.npz --json " + flag);
      const QString note = outcome.json()["notes"].toArray().at(0).toString();
      QVERIFY2(note.contains(flag.section(' ', 0, 0) + " has no effect") && outcome.err.contains(note),
               qPrintable(flag));
    }
  }

  void aWorkspaceTellsOfItsSavedModel() {
    const Outcome outcome = run("solve \"" PDSCOPE_TEST_DATA "/workspace/version3.pdscope\" --max-epochs 1");
    QVERIFY2(outcome.err.contains("add: --model lad --prior tv --lambda 0.5 --nonnegative"), qPrintable(outcome.err));
  }

  void aReportThatCannotBeWrittenIsAFailure() {
    QVERIFY(QFile::exists("/dev/full"));
    QProcess process;
    process.setStandardOutputFile("/dev/full");
    start(process, "solve p.npz --json");
    QCOMPARE(finish(process).exit, 2);
  }

  void aFigureTakesTheDialogsOptions() {
    QCOMPARE(run(R"(solve p.npz --plot one.svg --page one-column --panels 1,3 --letters --titles "<Error>||-")").exit,
             0);
    const QString svg = bytesOf("one.svg");
    QVERIFY(svg.contains(R"(width="85mm")") && svg.contains(">(a) &lt;Error&gt;<") && svg.contains(">(b)<"));
    QVERIFY(!svg.contains("Feasibility") && !svg.contains(u'…'));
    QVERIFY(run("solve p.npz --plot f.pdf --font NoSuchFont").err.contains("not installed"));
  }

  void aPathHoldsEachAnswer() {
    const QJsonArray runs =
        run("sweep p.npz --model lasso --over lambda --count 3 --tol 1e-9 --json -o path.npz").json()["runs"].toArray();
    QCOMPARE(
        run(QString("solve p.npz --model lasso -o mid.npy --lambda %1").arg(runs[1]["lambda"].toDouble(), 0, 'g', 17))
            .exit,
        0);
    VERIFY_AT_MOST(relativeError(read("path.npz:x").row(1).transpose(), read("mid.npy")), 1e-6);
  }

  void centringReportsTheIntercept() {
    writeAtomically(folder_.filePath("line.csv").toStdString(), "t,y\n1,12\n2,14\n4,18\n");
    const QJsonObject report = run("solve line.csv --response y --centre --json -o line.npz").json();
    VERIFY_AT_MOST(std::abs(report["intercept"].toDouble() - 10), 1e-7);
    QCOMPARE(read("line.npz:intercept")(0), report["intercept"].toDouble());
  }

  void inspectListsTheArrays() {
    QVERIFY(run("inspect p.npz").out.contains("50×120"));
    QCOMPARE(run("inspect p.npz --json").json()["arrays"].toArray().size(), 3);
  }

  void anUnfinishedRunExitsWithOneAndIsWritten() {
    const Outcome outcome = run("solve p.npz --method pda --step-factor 40 --json -o diverged.npy");
    QCOMPARE(outcome.exit, 1);
    QCOMPARE(outcome.json()["status"], "diverged");
    QVERIFY(outcome.err.contains("warning"));
    QVERIFY(read("diverged.npy").allFinite());
  }

  void interruptKeepsWhatWasReached() {
    QProcess process;
    // The warning about the factor tells that the run has begun; so small a σ keeps it from ending.
    start(process, "solve p.npz --method pda --sigma 1e-30 --step-factor 1 --max-epochs 1e15 --json -o stopped.npy");
    process.setReadChannel(QProcess::StandardError);
    QVERIFY(process.waitForReadyRead(-1));
    kill(static_cast<pid_t>(process.processId()), SIGINT);
    const Outcome outcome = finish(process);
    QCOMPARE(outcome.exit, 1);
    QCOMPARE(outcome.json()["status"], "cancelled");
    QCOMPARE(read("stopped.npy").size(), 120);
  }

  void badUsageTouchesNothing_data() {
    QTest::addColumn<QString>("arguments");
    QTest::addColumn<QString>("cause");
    QTest::newRow("missing file") << "solve none.npz -o p.npz"
                                  << "none.npz";
    QTest::newRow("output is input") << "solve p.npz -o ./p.npz"
                                     << "also reads it";
    QTest::newRow("no folder") << "solve p.npz -o nowhere/r.npz"
                               << "nowhere";
    QTest::newRow("figure format") << "solve p.npz --plot f.bmp"
                                   << "svg";
    QTest::newRow("two sigmas") << "solve p.npz --sigma 1 --sigma-exponent 2"
                                << "not both";
    QTest::newRow("negative count") << "solve p.npz --method block --blocks-per-step -1"
                                    << "from 1 up";
    QTest::newRow("negative sigma") << "solve p.npz --sigma -1"
                                    << "-1";
    QTest::newRow("not a number") << "solve p.npz --tol 1,5"
                                  << "--tol must be a number";
    QTest::newRow("unknown method") << "solve p.npz --method fast"
                                    << "auto|pda|block|coordinate";
    QTest::newRow("algorithm of another model") << "solve p.npz --algorithm network-simplex"
                                                << "transport";
    QTest::newRow("prior without its array") << "solve p.npz --prior group"
                                             << "groups";
    QTest::newRow("parameter of another model") << "solve p.npz --delta 1"
                                                << "bpdn";
    QTest::newRow("unknown flag") << "solve p.npz --fast"
                                  << "--fast";
    QTest::newRow("too large") << "generate gaussian --rows 1e6 --cols 1e6 -o p.npz"
                               << "8 TB";
    QTest::newRow("which array") << "convert p.npz all.npy"
                                 << "x_true";
    QTest::newRow("no display") << "p.npz"
                                << "no display";
  }

  void badUsageTouchesNothing() {
    QFETCH(QString, arguments);
    QFETCH(QString, cause);
    const QByteArray before = bytesOf("p.npz");
    const Outcome outcome = run(arguments);
    QCOMPARE(outcome.exit, 2);
    QVERIFY2(outcome.err.contains(cause) && outcome.err.count('\n') == 1, qPrintable(outcome.err));
    QCOMPARE(outcome.out, "");
    QVERIFY(bytesOf("p.npz") == before);
  }

  void helpShowsExamples() {
    for (const QString command : {"generate", "solve", "recover", "sweep", "reproduce", "inspect", "convert"}) {
      const Outcome outcome = run(command + " --help");
      QCOMPARE(outcome.exit, 0);
      QVERIFY(outcome.out.contains("  pdscope " + command));
    }
  }
};

PDSCOPE_TEST(TestCommands, QCoreApplication)
#include "test_commands.moc"
