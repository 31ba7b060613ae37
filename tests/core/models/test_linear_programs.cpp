#include <QRegularExpression>

#include "core/formats/mps/mps.h"
#include "tests/support/problems.h"
#include "tests/support/test_classes.h"

using namespace pdscope;
using namespace pdscope::testing;

namespace {

// Maximise 3x + 2y − z + 10 with x + y ≤ 4, 1 ≤ x − z ≤ 3, y + z = 1, x ≤ 3.5, y free and z ≥ −2.
const char* const kSmallProgram = R"(* A comment
NAME          SMALL
OBJSENSE
    MAX
ROWS
 L  ROW ONE
 N  PROFIT
 G  ROW TWO
 E  ROW 3
COLUMNS
    X 1       PROFIT             3.0   ROW ONE            1.0
    X 1       ROW TWO            1.0
    Y         PROFIT             2.0   ROW ONE            1.0
    Y         ROW 3              1.0
    Z         PROFIT            -1.0   ROW TWO           -1.0
    Z         ROW 3              1.0
RHS
              ROW ONE            4.0   ROW TWO            1.0
              ROW 3              1.0   PROFIT           -10.0
RANGES
    SET       ROW TWO            2.0
BOUNDS
 UP SET       X 1                3.5
 FR SET       Y
 LO SET       Z                 -2.0
ENDATA
)";

std::vector<Array> arraysOfMps(const QString& text) {
  Progress progress;
  std::vector<std::string> notes;
  return readMps(text.toStdString(), notes, progress);
}

QString inFreeFormat() {
  return QString(kSmallProgram)
      .replace("ROW ", "r")
      .replace("X 1", "a_rather_long_name")
      .replace("OBJSENSE\n   ", "OBJSENSE")
      .replace(QRegularExpression(" +"), "\t");
}

Problem standardForm(const Matrix& a, const Vector& b, const Vector& c) {
  return problemIn({Array::ofMatrix("A", a), Array::ofVector("b", b), Array::ofVector("c", c)});
}

}  // namespace

class TestLinearPrograms : public QObject {
  Q_OBJECT

 private slots:
  void everyMethodSolvesFixedAndFreeMps() {
    // With y = 1 − z, the objective is 3(x − z) + 12, and x − z ≤ 3.
    for (const QString& text : {QString(kSmallProgram), QString(kSmallProgram).replace("\n", "\r\n"), inFreeFormat()}) {
      for (const Method method : kMethods) {
        const Result result = solved(problemIn(arraysOfMps(text)), {.method = method, .blockWidth = 2});
        VERIFY_STATUS(result, Status::Optimal);
        VERIFY_AT_MOST(std::abs(result.report.measures.objective - 21), 1e-6);
      }
    }
  }

  void rangesAndBoundsMeanWhatTheFormatSays() {
    const Dataset read{{},
                       {},
                       {},
                       arraysOfMps("ROWS\n N o\n E up\n E down\n L less\n G more\n N idle\nCOLUMNS\n a up 1\n b o 1\n "
                                   "c o 1\n d o 1\n e o 1\nRHS\n s up 5 down 5\n s less 5 more 5\n other up 9\n"
                                   "RANGES\n up 2 down -2\n less -2 more -2\nBOUNDS\n UP a -1\n MI b\n FX c 1.5D1\n UP "
                                   "d 1e30\n BV e\nENDATA\n")};
    const auto values = [&](const char* name) { return Vector(*std::get<Array::Dense>(read.pick(name).content)); };
    QVERIFY(values("row_lower") == (Vector{{5, 3, 3, 5, -kInfinity}}));
    QVERIFY(values("row_upper") == (Vector{{7, 5, 5, 7, kInfinity}}));
    QVERIFY(values("lower") == (Vector{{-kInfinity, -kInfinity, 15, 0, 0}}));
    QVERIFY(values("upper") == (Vector{{-1, kInfinity, 15, kInfinity, 1}}));
    QVERIFY(values("integer") == (Vector{{0, 0, 0, 0, 1}}));
  }

  void noLineIsPassedOver() {
    const auto refusal = [](const char* before, const char* after) {
      return refusalOf([&] { arraysOfMps(QString(kSmallProgram).replace(before, after)); });
    };
    QCOMPARE(refusal("    Y         ROW 3 ", "    Y         ROW 9 "), R"(line 14: there is no row named "ROW 9")");
    QVERIFY(refusal("3.5", "3,5").contains("line 23"));
    QVERIFY(refusal("RANGES", "QUADOBJ").contains("QUADOBJ"));
    QVERIFY(refusal("ENDATA", "").contains("cut short"));
    QVERIFY(refusal(" FR ", " SC ").contains("semi-continuous"));
    QVERIFY(refusal("ENDATA", "ENDATA\nROWS").contains("after ENDATA"));
  }

  void integersAreRefusedByNameUnlessRelaxed() {
    const auto arrays = arraysOfMps(
        "ROWS\n N o\n G r\nCOLUMNS\n m 'MARKER' 'INTORG'\n trucks o 1 r 2\n m 'MARKER' 'INTEND'\n fuel o 9 r 1\nRHS\n "
        "r 3\nENDATA");
    QVERIFY(refusalOf([&] { problemIn(arrays); }).contains("1 integer variable: trucks."));
    VERIFY_AT_MOST(std::abs(solved(problemIn(arrays, {.relax = true})).report.measures.objective - 1.5), 1e-7);
  }

  void aBadlyScaledProgramKeepsItsOptimum() {
    Random random(1);
    for (int trial = 0; trial < 30; ++trial) {
      const Index m = 1 + random.below(8);
      const Index n = m + 1 + random.below(12);
      const auto scales = [&](Index size) {
        return Vector(Vector::NullaryExpr(size, [&] { return std::pow(10, random.uniform(-6, 6)); }));
      };
      const Vector ofRows = scales(m);
      const Vector ofColumns = scales(n);
      const Matrix a = normalMatrix(m, n, random);
      // The signs are drawn and not used. Stating the order of the draws gives every compiler the same programs.
      Vector x = Vector::Zero(n);
      for (const Index j : random.choose(m, n)) {
        random.normal();
        x[j] = random.uniform(1, 3);
      }
      const Vector c = (x.array() == 0).cast<double>().matrix() + a.transpose() * normalVector(m, random);
      const Problem problem = standardForm(ofRows.asDiagonal() * a * ofColumns.asDiagonal(), ofRows.cwiseProduct(a * x),
                                           c.cwiseProduct(ofColumns));
      const Result result = solved(problem);
      VERIFY_STATUS(result, Status::Optimal);
      VERIFY_AT_MOST(relativeError(answerOf(problem, result, "x").cwiseProduct(ofColumns), x), 1e-4);
      VERIFY_AT_MOST(-(c + a.transpose() * answerOf(problem, result, "y").cwiseProduct(ofRows)).minCoeff(), 1e-5);
    }
  }

  void aFailureComesWithItsCertificate() {
    const Matrix a{{1, -1, 0}, {0, 0, 1}};
    for (const Method method : {Method::Auto, Method::Pda, Method::Block}) {
      const Problem endless = standardForm(a, Vector{{1, 2}}, Vector{{-1, 0, 1}});
      const Result falling = solved(endless, {.method = method});
      VERIFY_STATUS(falling, Status::Unbounded);
      VERIFY_AT_MOST(maxAbs(falling.certificate - Vector{{1, 1, 0}}), 1e-8);
      // The same ray improves here too, but has nowhere to start.
      const Result none = solved(standardForm(a, Vector{{1, -2}}, Vector{{-1, 0, 1}}), {.method = method});
      VERIFY_STATUS(none, Status::Infeasible);
      QVERIFY((a.transpose() * none.certificate).minCoeff() >= 0 && none.certificate.dot(Vector{{1, -2}}) < 0);
    }
  }

  void aLargeNumberExcusesNoSmallOne() {
    const Matrix a{{1, 1, 0}, {0, 0, 1}};
    const Vector c{{1, 2, 1}};
    VERIFY_STATUS(solved(standardForm(a, Vector{{-1, 1e6}}, c), {.tolerance = 1e-6}), Status::Infeasible);
    const Problem feasible = standardForm(a, Vector{{1, 1e6}}, c);
    const Result result = solved(feasible, {.tolerance = 1e-6});
    VERIFY_STATUS(result, Status::Optimal);
    VERIFY_AT_MOST(std::abs(answerOf(feasible, result, "x").topRows(2).sum() - 1), 1e-5);
    VERIFY_STATUS(
        solved(standardForm(Matrix{{1, -1, 0}, {0, 0, 1}}, Vector{{0, 1}}, Vector{{-1, 0, 1e7}}), {.tolerance = 1e-6}),
        Status::Unbounded);
  }

  void arraysThatPlayNoPartAreNamed() {
    std::vector arrays{Array::ofMatrix("A", Matrix{{1, 1, 1}}), Array::ofVector("b", Vector{{1}}),
                       Array::ofVector("c", Vector{{1, 2, 3}}), Array::ofVector("ub", Vector{{1, 1, 1}})};
    QVERIFY(QString::fromStdString(problemIn(arrays).arrays.notes.back()).contains("Not used: ub"));
    arrays[2] = Array::ofVector("c", Vector{{1, 2}});
    QVERIFY(QString::fromStdString(problemIn(arrays).arrays.notes.back()).contains("would need 3"));
  }

  void aFarOffSolutionIsNotInfeasibility() {
    const Result result =
        solved(standardForm(Matrix{{1, -1}, {1, -1 - 1e-5}}, Vector{{1, 0}}, Vector{{1, 1}}), {.maxEpochs = 500});
    QVERIFY(result.report.status == Status::Optimal || result.report.status == Status::EpochLimit);
  }
};

PDSCOPE_TEST(TestLinearPrograms, QCoreApplication)
#include "test_linear_programs.moc"
