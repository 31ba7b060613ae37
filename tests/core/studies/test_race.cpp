#include <QTemporaryDir>

#include <fstream>

#include "core/loading/overlay_file.h"
#include "core/studies/optimum.h"
#include "core/studies/race.h"
#include "tests/support/problems.h"
#include "tests/support/refusals.h"
#include "tests/support/test_classes.h"

using namespace pdscope;
using namespace pdscope::testing;

namespace {

Overlay overlayFrom(const std::string& text, Overlay::LastLine lastLine = Overlay::LastLine::IfWhole) {
  const QTemporaryDir folder;
  const std::string path = folder.filePath("mine.csv").toStdString();
  std::ofstream(path, std::ios::binary) << text;
  Progress progress;
  return Overlay::read(path, progress, lastLine);
}

double correlationOfColumns(Matrix a, Index apart) {
  a.array() -= a.mean();
  return a.leftCols(a.cols() - apart).cwiseProduct(a.rightCols(a.cols() - apart)).mean() / a.cwiseAbs2().mean();
}

}  // namespace

class TestRace : public QObject {
  Q_OBJECT

 private slots:
  void eachMethodGetsItsBestSigma() {
    const Problem problem = generated({.rows = 40, .cols = 100, .nonzeros = 4, .seed = 2});
    TunedRace race;
    race.settings.solver.tolerance = 1e-6;
    Progress progress;
    race.run(problem, progress, [] {});
    QCOMPARE(race.solvesDone(), 7);
    QCOMPARE(race.skipped.size(), 2);
    double before = 0;
    for (const TunedRace::Entrant* entrant : race.standings()) {
      const double passes = entrant->best()->outcome.passes;
      QVERIFY(std::exchange(before, passes) <= passes);
      QCOMPARE(solved(problem, entrant->tuned().solver).report.passes, passes);
      if (entrant->settings.solver.method == Method::Auto) continue;
      // Beside a plain scan of the whole range.
      for (int octaves = -5; octaves <= 5; ++octaves) {
        SolverOptions options = entrant->settingsAt({static_cast<double>(octaves)}).solver;
        options.maxEpochs = entrant->best()->outcome.epochs * 3 / 4;
        QVERIFY(!isSolved(solved(problem, options).report.status));
      }
    }
    QCOMPARE(race.table().rowNames.size(), race.table().rows() + 1);
    VERIFY_REFUSED(methodsListed("pda,,block"), "there are auto, pda");
  }

  void coordinateIsFarAheadOfPdaOnZerosAndOnes() {
    const Problem problem =
        generated({.rows = 60, .cols = 200, .nonzeros = 6, .matrix = {.entries = MatrixEntries::Binary}});
    const Result coordinate = solved(problem, {.method = Method::Coordinate, .tolerance = 1e-6});
    VERIFY_STATUS(coordinate, Status::Optimal);
    VERIFY_STATUS(
        solved(problem, {.method = Method::Pda, .tolerance = 1e-6, .maxEpochs = 10 * coordinate.report.epochs}),
        Status::EpochLimit);
  }

  void matricesHaveTheTraitsAskedFor() {
    for (const auto& entries : kNames<MatrixEntries>) {
      for (const double density : {1.0, 0.2}) {
        const Problem problem = generated({.rows = 200, .cols = 300, .matrix = {entries.value, density, 0.7}});
        const Matrix a = denseOf(problem);
        QCOMPARE(std::holds_alternative<Array::Sparse>(problem.arrays.a.content), density < 1);
        const double share = static_cast<double>((a.array() != 0).count()) / static_cast<double>(a.size());
        VERIFY_AT_MOST(std::abs(share - (density == 1 && entries.value == MatrixEntries::Binary ? 0.5 : density)),
                       0.02);
        VERIFY_AT_MOST(std::abs(correlationOfColumns(a, 1) - 0.7) + std::abs(correlationOfColumns(a, 3) - 0.343), 0.05);
        QCOMPARE(a.cwiseAbs2() == a.cwiseAbs(), entries.value != MatrixEntries::Normal);
        VERIFY_AT_MOST(relativeError(a * *problem.truth, problem.system->b()), 1e-14);
      }
    }
    const Vector lengths =
        denseOf(generated({.rows = 9, .cols = 20, .matrix = {.entries = MatrixEntries::Sign, .rowSpread = 100}}))
            .rowwise()
            .norm();
    QCOMPARE(lengths.maxCoeff() / lengths.minCoeff(), 100.0);
    Vector sizes = generated({.rows = 5, .cols = 9, .decay = 2}).truth->cwiseAbs();
    std::ranges::sort(sizes, std::greater());
    QCOMPARE(sizes[2], 1 / 9.0);
    VERIFY_REFUSED(generated({.matrix = {.correlation = 1}}), "correlation");
  }

  void theOptimumOfADiagonalLassoIsItsShrunkData() {
    Progress progress;
    const Optimum optimum = Optimum::of(problemOf(Matrix::Identity(2, 2), Vector{{5, -1}}),
                                        {.lambda = 2, .kind = ModelKind::Lasso}, progress);
    VERIFY_AT_MOST(std::abs(optimum.distanceOf(Vector{{3, 1}}) - 1 / 3.0), 1e-12);
    VERIFY_AT_MOST(std::abs(optimum.excessOf(17) - 1), 1e-12);
  }

  void anOverlayBearsAHalfWrittenLine() {
    const std::string start = "passes,signal_error,objective\n0.5,1,7\n1,0.25,6\n";
    for (const char* rest : {"", "1", "1.5,", "1.5,0.125", "1.5,0.125,", "1.5,0.125,5e-", "1.5,-"}) {
      const Overlay overlay = overlayFrom(start + rest);
      QVERIFY2(overlay.records.size() == 2 && overlay.records[1].x.signalError == 0.25, rest);
    }
    QCOMPARE(overlayFrom(start + "1.5,0.125,5").records.back().x.objective, 5);
    QCOMPARE(overlayFrom(start + "1.5,0.125,5", Overlay::LastLine::IfEnded).records.size(), 2);
    QVERIFY(overlayFrom("passes,signal_error\n").records.empty());
    QCOMPARE(overlayFrom("passes,signal_error\n0,1\n").records.size(), 1);
  }

  void anOverlayIsReadAsOtherToolsWriteIt() {
    for (const char* text :
         {"# epoch signal_error\n0 1.0e+00\n3 2.5e-01\n", "\"Epoch\";\"Signal error\"\r\n0;1\r\n3;0,25\r\n",
          ",epoch,method,signal_error\n0,0,mine,1\n1,3,mine,0.25\n", "epoch\tsignal_error\n0\tmissing\n3\t0.25"}) {
      const Overlay overlay = overlayFrom(text);
      QVERIFY2(overlay.hasEpochs && overlay.records.size() == 2, text);
      QCOMPARE(overlay.records[1].passes, 3);
      QCOMPARE(overlay.records[1].x.signalError, 0.25);
    }
    VERIFY_REFUSED(overlayFrom("epoch,loss\n1,2\n"), "signal_error, feasibility_gap");
    VERIFY_REFUSED(overlayFrom("step,objective\n1,2\n"), "epoch, passes, seconds");
    VERIFY_REFUSED(overlayFrom("seconds,objective\n1,2\n3,1\n2,1\n"), "line 4");
  }
};

PDSCOPE_TEST(TestRace, QCoreApplication)
#include "test_race.moc"
