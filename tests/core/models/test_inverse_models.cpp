#include <Eigen/Cholesky>

#include "core/studies/path.h"
#include "tests/support/problems.h"
#include "tests/support/test_classes.h"

using namespace pdscope;
using namespace pdscope::testing;

namespace {

// How far x is from the lasso's optimality conditions, in units of λ.
double lassoMiss(const Matrix& a, const Vector& b, const Vector& x, const Vector& weights, double lambda,
                 const ModelOptions& options) {
  const Vector gradient = a.transpose() * (a * x - b) + options.l2 * x;
  double miss = options.nonnegative && x.minCoeff() < 0 ? kInfinity : 0;
  for (Index j = 0; j < x.size(); ++j) {
    const double correlation = options.nonnegative ? -gradient[j] : std::abs(gradient[j]);
    miss = std::max(miss, x[j] == 0 ? correlation - lambda * weights[j]
                                    : std::abs(gradient[j] + std::copysign(lambda * weights[j], x[j])));
  }
  return miss / lambda;
}

Array complexArray(const char* name, const Matrix& real, const Matrix& imaginary) {
  Array array = Array::ofMatrix(name, real);
  array.imaginary = std::make_shared<const Matrix>(imaginary);
  return array;
}

}  // namespace

class TestInverseModels : public QObject {
  Q_OBJECT

 private slots:
  void theLassoOfTheIdentityIsASoftThreshold() {
    const Problem problem = problemOf(Matrix::Identity(4, 4), Vector{{3, -0.5, -2, 1}});
    for (const Method method : kMethods) {
      const Result result =
          solved(problem, {.method = method, .blockWidth = 3}, {.lambda = 1.25, .kind = ModelKind::Lasso, .l2 = 1});
      VERIFY_STATUS(result, Status::Optimal);
      VERIFY_AT_MOST(maxAbs(result.x - Vector{{0.875, 0, -0.375, 0}}), 1e-7);
      VERIFY_AT_MOST(maxAbs(result.y - (result.x - Vector{{3, -0.5, -2, 1}})), 1e-6);
    }
  }

  void autoMeetsTheLassosConditionsOnAwkwardData() {
    Random random(1);
    for (int trial = 0; trial < 150; ++trial) {
      const Index m = 1 + random.below(25);
      const Index n = 1 + random.below(50);
      Matrix a = normalMatrix(m, n, random) + 5 * (trial % 3) * normalVector(m, random).replicate(1, n);
      a.col(random.below(n)) = a.col(random.below(n));
      if (n > 2) a.col(random.below(n)).setZero();
      a *= std::pow(1e8, trial % 5 == 0 ? -1 : trial % 5 == 1 ? 1 : 0);
      const Vector b = normalVector(m, random);
      const Vector weights = Vector::NullaryExpr(n, [&] { return random.below(15) == 0 ? 0 : random.uniform(0.5, 2); });
      const double lambda = maxAbs(a.transpose() * b) * std::pow(10, random.uniform(-4, 0));
      const ModelOptions options{.nonnegative = trial % 4 == 0,
                                 .lambda = lambda,
                                 .kind = ModelKind::Lasso,
                                 .l2 = trial % 7 == 0 ? a.squaredNorm() / 1e3 : 0};
      const Result result = solved(problemOf(trial % 2 == 0 ? sparseArray(a) : Array::ofMatrix("A", a), b, weights),
                                   {.maxEpochs = 300}, options);
      VERIFY_STATUS(result, Status::Optimal);
      VERIFY_AT_MOST(lassoMiss(a, b, result.x, weights, lambda, options), 1e-5);
    }
  }

  void pursuitDenoisingIsTheLassoWithItsResidual() {
    Random random(2);
    for (int trial = 0; trial < 24; ++trial) {
      const Matrix a = normalMatrix(15, 40, random);
      const Vector b = a * sparseVector(40, 3, random) + 0.3 * normalVector(15, random);
      const Problem problem = problemOf(a, b);
      const double lambda = random.uniform(0.5, 5);
      const double ridge = trial % 3 == 0 ? 0.2 : 0;
      const bool nonnegative = trial % 5 == 0;
      const Vector wanted =
          solved(problem, {},
                 {.nonnegative = nonnegative, .lambda = lambda, .kind = ModelKind::Lasso, .l2 = lambda * ridge})
              .x;
      const Result result =
          solved(problem, {.method = kMethods[trial % 4], .blockWidth = 7},
                 {.nonnegative = nonnegative, .kind = ModelKind::Bpdn, .delta = (a * wanted - b).norm(), .l2 = ridge});
      VERIFY_STATUS(result, Status::Optimal);
      VERIFY_AT_MOST(relativeError(result.x, wanted), 1e-5);
    }
  }

  void pursuitDenoisingEndsWithFreeTwinsAndWithSigns() {
    Random random(4);
    for (int trial = 0; trial < 100; ++trial) {
      Matrix a = normalMatrix(16, 36, random) + 10 * (trial % 2) * normalVector(16, random).replicate(1, 36);
      a.col(0) = a.col(1);
      Vector weights = Vector::Ones(36);
      weights.head(4).setZero();
      const Status status = solved(problemOf(a, normalVector(16, random), weights), {.maxEpochs = 100},
                                   {.nonnegative = trial % 2 == 0, .kind = ModelKind::Bpdn, .delta = 0.01})
                                .report.status;
      QVERIFY(status == Status::Optimal || (status == Status::Infeasible && trial % 2 == 0));
    }
  }

  void aRadiusMayBeTooSmallOrTooLarge() {
    const Problem problem = problemOf(Matrix{{1}, {1}}, Vector{{1, 3}});
    const Result none = solved(problem, {}, {.kind = ModelKind::Bpdn, .delta = 1});
    VERIFY_STATUS(none, Status::Infeasible);
    QVERIFY2(QString::fromStdString(none.report.advice).contains("1.41421"), none.report.advice.c_str());
    for (const Method method : kMethods) {
      const Result zero = solved(problem, {.method = method}, {.kind = ModelKind::Bpdn, .delta = 4});
      VERIFY_STATUS(zero, Status::Optimal);
      QCOMPARE(zero.x[0], 0.0);
    }
  }

  void aRidgeSharesOutRepeatedColumns() {
    for (const Method method : kMethods) {
      const Result result = solved(problemOf(Matrix{{1, 1, 0.1}}, Vector{{4}}), {.method = method}, {.l2 = 1});
      VERIFY_STATUS(result, Status::Optimal);
      VERIFY_AT_MOST(maxAbs(result.x - Vector{{2, 2, 0}}), 1e-6);
    }
  }

  void aComplexEntryShrinksByItsModulus() {
    // A = i, so x = −i·b shrunk: b = 3 + 4i gives 4 − 3i, of modulus 5.
    const Problem problem =
        problemIn({complexArray("A", Matrix{{0}}, Matrix{{1}}), complexArray("b", Matrix{{3}}, Matrix{{4}})});
    for (const Method method : kMethods) {
      const Result result = solved(problem, {.method = method}, {.lambda = 1, .kind = ModelKind::Lasso});
      const Array x = problem.unknownsAsArray("x", result.x);
      VERIFY_AT_MOST(std::abs((*std::get<Array::Dense>(x.content))(0) - 3.2) + std::abs((*x.imaginary)(0) + 2.4), 1e-6);
      VERIFY_AT_MOST(std::abs(result.report.measures.objective - 4.5), 1e-7);
    }
    QVERIFY(refusalOf([&] { solved(problem, {}, {.nonnegative = true}); }).contains("real data"));
    QVERIFY(refusalOf([] {
              problemIn({complexArray("A", Matrix{{1, 1}}, Matrix{{1, kNaN}}), Array::ofScalar("b", 1)});
            }).contains("A is NaN at row 1, column 2"));
  }

  void everyMethodRecoversAComplexSignal() {
    const Problem problem = generated({.kind = ProblemKind::Complex, .rows = 24, .cols = 61, .nonzeros = 4});
    for (const Method method : kMethods) {
      const Result result = solved(problem, {.method = method, .blockWidth = 9});
      VERIFY_STATUS(result, Status::Optimal);
      VERIFY_AT_MOST(result.report.measures.signalError, 1e-6);
    }
  }

  void sidesApartAreEachAsIfAlone() {
    Random random(3);
    const Matrix a = normalMatrix(10, 20, random);
    Matrix b = normalMatrix(10, 6, random);
    b.col(1) *= 1e-7;
    b.col(2).setZero();
    const Problem problem = problemIn({Array::ofMatrix("A", a), Array::ofMatrix("b", b)});
    for (const ModelOptions& options :
         {ModelOptions{}, {.lambda = 0.5, .kind = ModelKind::Lasso}, {.kind = ModelKind::Bpdn, .delta = 1}}) {
      const Result result = solved(problem, {}, options);
      VERIFY_STATUS(result, Status::Optimal);
      const Matrix x = *std::get<Array::Dense>(problem.unknownsAsArray("x", result.x).content);
      for (Index side = 0; side < b.cols(); ++side)
        VERIFY_AT_MOST(maxAbs(x.col(side) - solved(problemOf(a, b.col(side)), {}, options).x),
                       1e-9 * maxAbs(b.col(side)));
    }
  }

  void aSharedSupportSucceedsWhereOneSideFails() {
    const Problem problem =
        generated({.kind = ProblemKind::SharedSupport, .rows = 30, .cols = 90, .rank = 8, .nonzeros = 11});
    QVERIFY(solved(problem).report.measures.signalError > 0.05);
    for (const Method method : kMethods) {
      const Result result = solved(problem, {.method = method, .blockWidth = 10}, {.joint = true});
      VERIFY_STATUS(result, Status::Optimal);
      VERIFY_AT_MOST(result.report.measures.signalError, 1e-6);
    }
  }

  void aPathIsOptimalAllAlongAndAWarmStartSavesEpochs() {
    const Problem problem = generated({.kind = ProblemKind::Lasso, .rows = 30, .cols = 80, .nonzeros = 4});
    Progress progress;
    std::vector<PathPoint> points;
    followPath(problem, {}, 12, progress, [&](PathPoint point) { points.push_back(std::move(point)); });
    QCOMPARE(points.size(), 12U);
    VERIFY_AT_MOST(points[0].x.norm(), 1e-12);
    for (const PathPoint& point : points)
      VERIFY_AT_MOST(lassoMiss(denseOf(problem), problem.system->b(), point.x, Vector::Ones(80), point.parameter, {}),
                     2e-5);
    for (const Method method : kMethods) {
      const Settings settings{{}, {.method = method}};
      const Result cold = solved(problem, settings.solver);
      const Result warm = solve(startingFrom(modelOf(problem, settings), cold), settings.solver, progress);
      VERIFY_STATUS(warm, Status::Optimal);
      VERIFY_AT_MOST(2 * warm.report.epochs, cold.report.epochs);
    }
  }

  void theDefaultDeltaCanBeMetByATallMatrix() {
    Random random(11);
    const Matrix a = normalMatrix(40, 5, random);
    const Vector b = a * normalVector(5, random) + normalVector(40, random);
    const double least = (b - a * (a.transpose() * a).llt().solve(a.transpose() * b)).norm();
    const Problem problem = problemOf(a, b);
    const std::optional<Regularization> delta = capabilitiesOf(problem, {.kind = ModelKind::Bpdn}).parameter;
    QVERIFY(delta && delta->least > least && delta->least < 1.01 * least);
    VERIFY_STATUS(solved(problem, {}, {.kind = ModelKind::Bpdn}), Status::Optimal);
  }

  void aConstantHasNoJumps() {
    Random random(12);
    const Problem problem = problemOf(normalMatrix(20, 30, random), normalVector(20, random));
    QCOMPARE(solved(problem, {}, {.lambda = 1e4, .kind = ModelKind::Lasso, .prior = "tv"}).report.measures.nonzeros,
             0.0);
  }

  void centringIsRefusedWhereItGivesNoIntercept() {
    const Problem problem = problemIn(
        {Array::ofMatrix("A", Matrix{{1}, {2}, {4}}), Array::ofVector("b", Vector{{1, 2, 90}})}, {.centre = true});
    QVERIFY(refusalOf([&] { solved(problem, {}, {.kind = ModelKind::Lad}); }).contains("column of ones"));
  }

  void refusesWhatAModelDoesNotOffer() {
    const Problem problem = problemOf(Matrix{{1}}, Vector{{1}});
    QVERIFY(refusalOf([&] { solved(problem, {}, {.lambda = 1}); }).contains("--model lasso"));
    QVERIFY(refusalOf([&] { solved(problem, {}, {.lambda = 0, .kind = ModelKind::Lasso}); }).contains("--model bp"));
    QVERIFY(refusalOf([&] { solved(problem, {}, {.kind = ModelKind::Bpdn, .delta = -1}); }).contains("δ must be"));
    QVERIFY(
        refusalOf([&] { solved(problem, {.earlyStop = true}, {.kind = ModelKind::Lasso}); }).contains("--early-stop"));
    QVERIFY(refusalOf([&] { solved(problem, {}, {.joint = true}); }).contains("several right-hand sides"));
  }
};

PDSCOPE_TEST(TestInverseModels, QCoreApplication)
#include "test_inverse_models.moc"
