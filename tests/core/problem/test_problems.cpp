#include <Eigen/LU>
#include <QTemporaryDir>

#include "core/base/parallel.h"
#include "core/loading/answer_file.h"
#include "core/loading/problem_file.h"
#include "tests/support/problems.h"
#include "tests/support/test_classes.h"

using namespace pdscope;
using namespace pdscope::testing;

class TestProblems : public QObject {
  Q_OBJECT

  QTemporaryDir folder_;
  Progress progress_;

  std::filesystem::path written(const char* name, const std::vector<Array>& arrays) {
    std::filesystem::path path = folder_.filePath(name).toStdString();
    writeFile(path, arrays, progress_);
    return path;
  }

 private slots:
  void generatedProblemsAreThePapers() {
    for (const auto& [kind, rank, nonzeros] : {std::tuple(ProblemKind::Gaussian, 60, 12),
                                               {ProblemKind::Dct, 60, 50},
                                               {ProblemKind::LowRank, 30, 50},
                                               {ProblemKind::SmoothSignal, 60, 50}}) {
      const Problem problem = generated({.kind = kind, .rows = 60, .cols = 240, .noise = Noise::None});
      const Matrix a = denseOf(problem);
      QCOMPARE(Eigen::FullPivLU<Matrix>(a).setThreshold(1e-10).rank(), rank);
      QCOMPARE(countNonzeros(*problem.truth), nonzeros);
      VERIFY_AT_MOST(relativeError(a * *problem.truth, problem.system->b()), 1e-12);
      if (kind == ProblemKind::Dct || kind == ProblemKind::SmoothSignal) QVERIFY(problem.truth->tail(140).isZero(0));
    }
  }

  void noiseHasItsLevel() {
    const Problem noisy = generated({.rows = 4000, .cols = 60, .noise = Noise::Gaussian, .noiseLevel = 3});
    VERIFY_AT_MOST(std::abs(noisy.system->residual(*noisy.truth).norm() / std::sqrt(4000) - 3), 0.15);
    const Problem rounded = generated({.rows = 50, .cols = 60, .noise = Noise::Round});
    QVERIFY(rounded.system->b() == rounded.system->b().array().round().matrix());
    VERIFY_AT_MOST(maxAbs(rounded.system->residual(*rounded.truth)), 0.5);
  }

  void theSeedAloneDecidesProblemAndRun() {
    const GeneratorSpec spec{.rows = 200, .cols = 2600, .nonzeros = 10, .seed = 7};
    const Problem problem = generated(spec);
    const Result result = solved(problem, {.method = Method::Pda, .maxEpochs = 10});
    setThreadLimit(1);
    const Problem again = generated(spec);
    const Result resultAgain = solved(again, {.method = Method::Pda, .maxEpochs = 10});
    setThreadLimit(0);
    QVERIFY(denseOf(problem) == denseOf(again));
    QVERIFY(result.x == resultAgain.x);
    QVERIFY(denseOf(generated({.rows = 3, .cols = 3, .seed = 1})) != denseOf(generated({.rows = 3, .cols = 3})));
  }

  void impossibleSizesAreRefusedBeforehand() {
    QVERIFY(refusalOf([] { generated({.rows = 1'000'000, .cols = 4'000'000}); }).contains("32 TB"));
    QVERIFY(refusalOf([] { generated({.kind = ProblemKind::Dct, .rows = 9, .cols = 8}); }).contains("rows, not 9"));
    QVERIFY(refusalOf([] { generated({.rows = 4, .cols = 8, .nonzeros = 9}); }).contains("9 non-zeros"));
  }

  void badDataIsRefusedByPlace() {
    Matrix a = Matrix::Ones(3, 5);
    const Vector b = Vector::Ones(3);
    QCOMPARE(refusalOf([&] { problemOf(a, Vector::Ones(5)); }),
             "test: A is 3×5, so b needs 3 entries, but has 5; the transpose of A would fit (--transpose)");
    QVERIFY(refusalOf([&] { problemOf(a, Vector{{1, kInfinity, 1}}); }).contains("b is infinite at row 2"));
    QVERIFY(refusalOf([&] { problemOf(a, b, Vector{{1, 1, -2, 1, 1}}); }).contains("weight 3"));
    QVERIFY(refusalOf([&] { problemOf(1e200 * a, b); }).contains("rescale"));
    QVERIFY(refusalOf([&] { problemOf(1e-200 * a, b); }).contains("rescale"));

    a(1, 3) = kNaN;
    QVERIFY(refusalOf([&] { problemOf(a, b); }).contains("A is NaN at row 2, column 4"));
  }

  void problemFilesKeepEverything() {
    for (const ProblemKind kind : {ProblemKind::Dct, ProblemKind::SmoothSignal}) {
      const Problem made = generated({.kind = kind, .rows = 9, .cols = 70});
      const Problem read = Problem::of(readProblem({written("p.npz", arraysOf(made.arrays))}, progress_), progress_);
      QVERIFY(denseOf(read) == denseOf(made) && read.system->b() == made.system->b() && *read.truth == *made.truth);
      QCOMPARE(read.system->a().isTransform(), kind == ProblemKind::Dct);
      QCOMPARE(read.arrays.smoothSignal, kind == ProblemKind::SmoothSignal);
    }
  }

  void severalRightHandSidesAreAllTakenOrOneIsPicked() {
    const auto path = written(
        "many.npz", {Array::ofMatrix("A", Matrix::Ones(2, 4)), Array::ofMatrix("B", Matrix{{1, 2, 3}, {4, 5, 6}})});
    QCOMPARE(Problem::of(readProblem({path}, progress_), progress_).domain.rhsCount, 3);
    QVERIFY(refusalOf([&] { readProblem({.file = path, .column = 4}, progress_); }).contains("no column 4"));
    QVERIFY(*readProblem({.file = path, .column = 2}, progress_).b.dense(progress_) == (Vector{{2, 5}}));
  }

  // b = 10 + 3·first. Centred, the constant column drops out; and the second is no cheaper for its large units.
  void centringAndScalingKeepTheUsersUnitsAndNames() {
    Array table = Array::ofMatrix("table", Matrix{{1, 1000, 0.1, 13}, {2, 3000, 0.1, 16}, {3, 2000, 0.1, 19}});
    table.columnNames = {"first", "=second", "constant", "y"};
    const ProblemSource source{.file = written("t.csv", {table}), .response = "y", .centre = true, .scale = true};
    const Problem problem = Problem::of(readProblem(source, progress_), progress_);
    const Result result = solved(problem);
    VERIFY_AT_MOST(relativeError(result.x, Vector{{3, 0, 0}}), 1e-7);
    VERIFY_AT_MOST(std::abs(result.report.measures.objective - 3 * std::sqrt(2.0 / 3)), 1e-7);
    const std::filesystem::path out = folder_.filePath("x.csv").toStdString();
    writeResult(out, problem, result, progress_);
    table.columnNames.pop_back();
    QCOMPARE(readFile(out, progress_).pick("").columnNames, table.columnNames);
    QCOMPARE(readProblem({written("named.npz", arraysOf(problem.arrays))}, progress_).a.columnNames, table.columnNames);
  }

  void aTransposedMatrixIsTurnedBack() {
    const Matrix a{{1, 0}, {0, 2}, {3, 0}};
    for (const Array& stored : {Array::ofMatrix("A", a), sparseArray(a)}) {
      const auto path = written("turned.npz", {stored, Array::ofVector("b", Vector::Ones(2))});
      const Problem problem = Problem::of(readProblem({.file = path, .transpose = true}, progress_), progress_);
      QVERIFY(denseOf(problem) == a.transpose());
      QCOMPARE(problem.arrays.a.content.index(), stored.content.index());
    }
  }

  void aTableSplitsAtItsResponse() {
    Array table = Array::ofMatrix("table", Matrix{{1, 2, 3}, {4, 5, 6}});
    table.columnNames = {"left", "yield", "right"};
    const auto path = written("table.csv", {table});
    const ProblemArrays problem = readProblem({.file = path, .response = "yield"}, progress_);
    QVERIFY(*problem.a.dense(progress_) == (Matrix{{1, 3}, {4, 6}}));
    QVERIFY(*problem.b.dense(progress_) == (Vector{{2, 5}}));
    QVERIFY(refusalOf([&] { readProblem({.file = path, .response = "y"}, progress_); }).contains("left, yield, right"));
  }
};

PDSCOPE_TEST(TestProblems, QCoreApplication)
#include "test_problems.moc"
