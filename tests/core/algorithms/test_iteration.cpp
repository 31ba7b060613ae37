#include "core/algorithms/primal_dual/block_order.h"
#include "core/algorithms/primal_dual/primal_dual.h"
#include "core/base/parallel.h"
#include "core/operators/dense_operator.h"
#include "core/problem/preparation.h"
#include "tests/support/problems.h"
#include "tests/support/test_classes.h"

using namespace pdscope;
using namespace pdscope::testing;

namespace {

constexpr std::array kLiteralMethods{Method::Pda, Method::Block, Method::Coordinate};

Vector shrink(const Vector& v, double by) { return v.array().sign() * (v.array().abs() - by).max(0); }

double powerNorm(const Matrix& a) {
  Vector v = Vector::Ones(a.cols());
  for (int i = 0; i < 3000; ++i) v = (a.transpose() * (a * v)).normalized();
  return (a * v).squaredNorm();
}

// Hides the quantized copy, so that every column is read in full.
class PlainOperator final : public Operator {
 public:
  explicit PlainOperator(const Matrix& a) : a_(a) {}
  Index rows() const override { return a_.rows(); }
  Index cols() const override { return a_.cols(); }
  void adjoint(Columns block, const ConstView& y, View out) const override { a_.adjoint(block, y, out); }
  void addProduct(Columns block, const ConstView& t, View out) const override { a_.addProduct(block, t, out); }

 private:
  DenseOperator a_;
};

// g = ½‖x‖², written as a library user would.
class PlainHalfSquare final : public Prox {
 public:
  void apply(Columns /*block*/, double step, View z) const override { z /= 1 + step; }
  double value(const ConstView& x) const override { return x.squaredNorm() / 2; }
};

}  // namespace

class TestIteration : public QObject {
  Q_OBJECT

 private slots:
  void oneBlockIsChambollePock() {
    const Problem problem = generated({.rows = 15, .cols = 40, .nonzeros = 3});
    const Matrix a = denseOf(problem);
    const Vector& b = problem.system->b();
    const double sigma = 0.02;
    const double tau = 0.9 / (sigma * powerNorm(a));
    Vector x = Vector::Zero(40);
    Vector y = -sigma * b;
    for (int k = 0; k < 30; ++k) {
      const Vector next = shrink(x - tau * a.transpose() * y, tau);
      y += sigma * (a * (2 * next - x) - b);
      x = next;
    }
    for (const Method method : {Method::Pda, Method::Block}) {
      const Result result =
          solved(problem, {.method = method, .blockWidth = 40, .steps = {.sigma = sigma, .tau = tau}, .maxEpochs = 30});
      VERIFY_AT_MOST(relativeError(result.x, x), 1e-11);
      VERIFY_AT_MOST(relativeError(result.y, y), 1e-11);
    }
  }

  void allBlocksAtOnceAreChambollePock() {
    const Problem problem = generated({.rows = 15, .cols = 40, .nonzeros = 3});
    const Result wanted = solved(problem, {.method = Method::Pda, .maxEpochs = 40});
    for (const Order order : {Order::Shuffle, Order::Random}) {
      const Result result =
          solved(problem, {.method = Method::Coordinate, .order = order, .maxEpochs = 40, .blocksPerStep = 40});
      VERIFY_AT_MOST(relativeError(result.x, wanted.x), 1e-10);
      VERIFY_AT_MOST(relativeError(result.y, wanted.y), 1e-10);
      VERIFY_AT_MOST(relativeError(result.average, wanted.average), 1e-10);
    }
  }

  // Written out with no savings: several blocks, a smooth term and varying steps, alone and together.
  void theGeneralisationsFollowTheirFormulas() {
    constexpr Index p = 12;
    Random random(1);
    const Matrix a = normalMatrix(5, p, random);
    const Matrix smooth = normalMatrix(7, p, random);
    const Vector b = normalVector(5, random);
    const Vector c = normalVector(7, random);
    Progress progress;
    const LinearSystem system(std::make_shared<DenseOperator>(a), b, progress);
    const LeastSquaresTerm h(std::make_shared<LinearSystem>(std::make_shared<DenseOperator>(smooth), c, progress));
    const PlainHalfSquare g;
    for (const auto& [q, hasH, varies] :
         {std::tuple(3, false, false), {1, true, false}, {1, false, true}, {4, true, true}}) {
      const double chance = static_cast<double>(q) / p;
      double sigma = 0.01;
      double step = 0.02;
      double s = chance * step / (1 + 2 * (1 - chance) * step);
      PrimalDual method(system, g, {p, 1}, sigma, Vector::Constant(p, step / chance),
                        {hasH ? &h : nullptr, q, varies ? Vector::Ones(p) : Vector()});
      Vector x = Vector::Zero(p);
      Vector y = -sigma * b;
      for (int k = 0; k < 60; ++k) {
        const Indices blocks = random.choose(q, p);
        method.sweep(blocks, progress);
        const Vector gradient = a.transpose() * y + (hasH ? 1.0 : 0.0) * smooth.transpose() * (smooth * x - c);
        Vector t = Vector::Zero(p);
        t(blocks) = ((x - step * gradient) / (1 + step) - x)(blocks);
        x += t;
        const double theta = varies ? 1 / std::sqrt(1 + 2 * s) : 1;
        s *= theta;
        sigma /= theta;
        step = s / (chance - 2 * (1 - chance) * s);
        y += sigma * (a * x - b + theta / chance * a * t);
      }
      VERIFY_AT_MOST(relativeError(method.x(), x), 1e-12);
      VERIFY_AT_MOST(relativeError(method.y(), y), 1e-12);
    }
  }

  void blocksAtOnceAreSafeOnCoherentColumnsAndIgnoreThreads() {
    Random random(2);
    const Matrix a = normalMatrix(30, 90, random).colwise() + 3 * normalVector(30, random);
    const Vector truth = sparseVector(90, 3, random);
    for (const Index q : {2, 7, 40}) {
      const Result result =
          solved(problemOf(a, a * truth),
                 {.method = Method::Coordinate, .order = Order::Random, .tolerance = 1e-6, .blocksPerStep = q});
      VERIFY_STATUS(result, Status::Optimal);
      VERIFY_AT_MOST(relativeError(result.x, truth), 1e-4);
    }
    const Problem large = generated({.rows = 600, .cols = 1000, .nonzeros = 20});

    const SolverOptions options{.method = Method::Block, .maxEpochs = 6, .blocksPerStep = 5};
    setThreadLimit(1);
    const Result alone = solved(large, options);
    setThreadLimit(0);
    QVERIFY(solved(large, options).x == alone.x);
  }

  void aLassoThatSumsToZeroMeetsItsConditions() {
    const Problem problem = generated({.kind = ProblemKind::ZeroSum, .rows = 30, .cols = 50, .nonzeros = 4});
    const double lambda = (*problem.weights)[0];
    Progress progress;
    const Matrix smooth = *problem.arrays.extras.pick("smooth_A").dense(progress);
    const Vector c = *problem.arrays.extras.pick("smooth_b").dense(progress);
    for (const Method method : kMethods) {
      const Result result = solved(problem, {.method = method, .blockWidth = 5, .blocksPerStep = 2});
      VERIFY_STATUS(result, Status::Optimal);
      const Vector slopes = (smooth.transpose() * (smooth * result.x - c)).array() + result.y[0];
      VERIFY_AT_MOST(maxAbs(shrink(result.x - slopes, lambda) - result.x), 1e-6 * lambda);
      VERIFY_AT_MOST(std::abs(result.x.sum()), 1e-6);
      VERIFY_AT_MOST(std::abs(result.report.measures.objective /
                                  ((smooth * result.x - c).squaredNorm() / 2 + lambda * result.x.lpNorm<1>()) -
                              1),
                     1e-12);
    }
  }

  void allThreeCombineWithBounds() {
    ProblemArrays arrays = generated({.kind = ProblemKind::ZeroSum, .rows = 30, .cols = 50, .nonzeros = 4}).arrays;
    arrays.extras.arrays.push_back(Array::ofScalar("upper", 1));
    Progress progress;
    const Problem problem = Problem::of(arrays, progress);
    const Matrix smooth = *arrays.extras.pick("smooth_A").dense(progress);
    const Vector c = *arrays.extras.pick("smooth_b").dense(progress);
    constexpr double kRidge = 3;
    for (const Method method : {Method::Pda, Method::Block, Method::Coordinate}) {
      const Result result =
          solved(problem, {.method = method, .blockWidth = 5, .blocksPerStep = 2, .accelerate = true}, {.l2 = kRidge});
      VERIFY_STATUS(result, Status::Optimal);
      const Vector slopes = (smooth.transpose() * (smooth * result.x - c) + kRidge * result.x).array() + result.y[0];
      VERIFY_AT_MOST(maxAbs(shrink(result.x - slopes, (*problem.weights)[0]).cwiseMin(1) - result.x), 1e-4);
      VERIFY_AT_MOST(std::abs(result.x.sum()), 1e-6);
    }
    QVERIFY(refusalOf([&] { centreColumns(arrays, progress); }).contains("side condition"));
  }

  void theAdviceNamesTheOrderAndTheRestarts() {
    const Problem problem = generated({.rows = 20, .cols = 60, .nonzeros = 8});
    SolverOptions options{.method = Method::Coordinate, .order = Order::Cyclic, .tolerance = 1e-14, .maxEpochs = 100};
    QVERIFY(solved(problem, options).report.advice.starts_with("The cyclic order"));
    options.accelerate = options.neverRestarts = true;
    QVERIFY(solved(problem, options, {.l2 = 1}).report.advice.starts_with("Without restarts"));
  }

  void varyingStepsHaveTheirRateAndRestartsBeatIt() {
    const Problem problem = generated({.rows = 20, .cols = 60, .nonzeros = 8});
    const ModelOptions ridge{.l2 = 1};
    const Vector best = solved(problem, {.tolerance = 1e-11}, ridge).x;
    for (const Method method : {Method::Pda, Method::Coordinate}) {
      const auto errorAt = [&](Index epochs, bool varies, bool neverRestarts) {
        return relativeError(solved(problem,
                                    {.method = method,
                                     .steps = {.sigma = 1e-8},
                                     .maxEpochs = epochs,
                                     .accelerate = varies,
                                     .neverRestarts = neverRestarts},
                                    ridge)
                                 .x,
                             best);
      };
      const double early = errorAt(200, true, true);
      const double late = errorAt(2000, true, true);
      VERIFY_AT_MOST(late, early / 5);
      VERIFY_AT_MOST(errorAt(2000, true, false), std::max(late / 10, 1e-6));
      QVERIFY(errorAt(2000, false, false) > 10 * late);
    }
    QVERIFY(refusalOf([&] { solved(problem, {.method = Method::Pda, .accelerate = true}); }).contains("--l2"));
  }

  void algorithmsOneAndTwoAgree() {
    const Problem problem = generated({.rows = 12, .cols = 31, .nonzeros = 3});
    const Matrix a = denseOf(problem);
    const Vector& b = problem.system->b();
    for (const Order order : {Order::Shuffle, Order::Random, Order::Cyclic}) {
      for (const Index width : {1, 7}) {
        const Partition blocks{31, width};
        const auto p = static_cast<double>(blocks.count());
        const double sigma = 0.05 / p;
        BlockOrder draws(order, blocks.count(), 5);
        Vector x = Vector::Zero(31);
        Vector s = x;
        for (int epoch = 0, k = 0; epoch < 6; ++epoch) {
          for (const Index i : draws.nextEpoch()) {
            const auto [first, count] = blocks.block(i);
            const Matrix part = a.middleCols(first, count);
            const double tau = 0.99 / (sigma * powerNorm(part));
            const double theta = 1.0 / ++k;
            const Vector z = theta * x + (1 - theta) * s;
            const Vector old = x.segment(first, count);
            x.segment(first, count) = shrink(old - tau * sigma / (p * theta) * part.transpose() * (a * z - b), tau / p);
            s = z;
            s.segment(first, count) += p * theta * (x.segment(first, count) - old);
          }
        }
        Progress progress;
        Solver solver(basisPursuit(problem), {Method::Block, width, order, 5, {.sigma = sigma}}, progress);
        for (int epoch = 0; epoch < 6; ++epoch) solver.step();
        VERIFY_AT_MOST(relativeError(solver.iterate().x, x), 1e-6);
        VERIFY_AT_MOST(relativeError(solver.iterate().average, s), 1e-6);
        VERIFY_AT_MOST(std::abs(solver.record().average.feasibilityGap / (a.transpose() * (a * s - b)).norm() - 1),
                       1e-5);
      }
    }
  }

  // The least-squares set is x₁ + 2x₂ = 2, whose point of least ℓ1 norm is (0, 1).
  void inconsistentSystemReachesTheLeastL1Minimiser() {
    const Problem problem = problemOf(Matrix{{1, 2}, {1, 2}}, Vector{{1, 3}});
    for (const Method method : kLiteralMethods) {
      const Result result = solved(problem, {.method = method, .order = Order::Random});
      VERIFY_STATUS(result, Status::LeastSquares);
      VERIFY_AT_MOST(relativeError(result.x, Vector{{0, 1}}), 1e-6);
      VERIFY_AT_MOST(std::abs(result.report.measures.residual - 1), 1e-6);
    }
  }

  void noiseOutsideTheRangeLeavesTheSparseSolution() {
    Random random(4);
    Matrix a = normalMatrix(50, 90, random);
    a.bottomRows(10) = a.topRows(10);
    const Vector truth = sparseVector(90, 4, random);
    Vector b = a * truth;
    const Vector noise = normalVector(10, random);
    b.head(10) += noise;
    b.tail(10) -= noise;
    for (const Method method : kLiteralMethods) {
      const Result result = solved(problemOf(a, b), {.method = method, .blockWidth = 8});
      VERIFY_STATUS(result, Status::LeastSquares);
      VERIFY_AT_MOST(relativeError(result.x, truth), 1e-6);
    }
  }

  void workDoesNotDependOnScale() {
    const Problem problem = generated({.rows = 40, .cols = 93, .nonzeros = 5});
    for (const Method method : kLiteralMethods) {
      const Result plain = solved(problem, {.method = method});
      VERIFY_STATUS(plain, Status::Optimal);
      VERIFY_AT_MOST(plain.report.measures.signalError, 1e-6);
      for (const auto& [ofA, ofB] : {std::pair(1e-8, 1.0), {1e8, 1.0}, {1.0, 1e-8}, {1e-8, 1e8}}) {
        const Result scaled = solved(problemOf(ofA * denseOf(problem), ofB * problem.system->b()), {.method = method});
        VERIFY_AT_MOST(std::abs(scaled.report.epochs - plain.report.epochs), 1);
        VERIFY_AT_MOST(relativeError(scaled.x * ofA / ofB, plain.x), 1e-7);
      }
    }
  }

  void awkwardShapesAreSolved() {
    Random random(6);
    Matrix a = normalMatrix(30, 73, random);
    a.middleCols(10, 25).setZero();
    a.row(2).setZero();
    Vector truth = Vector::Zero(73);
    truth[1] = 2;
    truth[72] = -1;
    for (const Method method : kLiteralMethods) {
      const SolverOptions options{.method = method, .blockWidth = 10};
      VERIFY_AT_MOST(relativeError(solved(problemOf(a, a * truth), options).x, truth), 1e-6);
      VERIFY_AT_MOST(relativeError(solved(problemOf(sparseArray(a), a * truth), options).x, truth), 1e-6);
      VERIFY_AT_MOST(std::abs(solved(problemOf(Matrix{{-4}}, Vector{{2}}), options).x[0] + 0.5), 1e-7);
      const Result zero = solved(problemOf(a, Vector::Zero(30)), options);
      VERIFY_STATUS(zero, Status::Optimal);
      QCOMPARE(zero.report.epochs, 0);
      VERIFY_STATUS(solved(problemOf(Matrix::Zero(3, 4), Vector::Ones(3)), options), Status::LeastSquares);
    }
  }

  void screeningLeavesTheIteratesAsTheyAre() {
    const Problem problem = generated({.rows = 256, .cols = 2000, .nonzeros = 20});
    QVERIFY(problem.system->quantized() != nullptr);
    Progress progress;
    Model plain = basisPursuit(problem);
    plain.system = std::make_shared<LinearSystem>(std::make_shared<PlainOperator>(denseOf(problem)),
                                                  problem.system->b(), progress);
    for (const Method method : kLiteralMethods) {
      // Late enough for y to have come to rest, so that columns are left unread.
      for (const Index epochs : {12, method == Method::Pda ? 300 : 60}) {
        const SolverOptions options{.method = method, .tolerance = 1e-14, .maxEpochs = epochs};
        const Result screened = solved(problem, options);
        const Result whole = solve(plain, options, progress);
        VERIFY_AT_MOST(relativeError(screened.x, whole.x), 1e-9);
        VERIFY_AT_MOST(relativeError(screened.y, whole.y), 1e-9);
      }
    }
  }

  // The solution of least norm is a multiple of the one row.
  void takesAnyProximalMap() {
    Model model = basisPursuit(problemOf(Matrix{{1, 2, 2}}, Vector{{18}}));
    model.g = std::make_shared<PlainHalfSquare>();
    Progress progress;
    const Result result = solve(model, {.method = Method::Coordinate, .order = Order::Random}, progress);
    VERIFY_STATUS(result, Status::Optimal);
    VERIFY_AT_MOST(relativeError(result.x, Vector{{2, 4, 4}}), 1e-7);
  }

  // Table 2 of the paper has 303, 41 and 27 epochs, on another draw. The smallest entry sets the tail, and
  // this seed's is about as small as the paper's.
  void dctEpochsAreNearThePapers() {
    const Problem problem = generated({.kind = ProblemKind::Dct, .seed = 1});
    for (const auto& [method, exponent, published] :
         {std::tuple(Method::Pda, 2, 303.0), {Method::Block, 8, 41.0}, {Method::Coordinate, 8, 27.0}}) {
      const Result result =
          solved(problem, {.method = method, .steps = {.sigmaExponent = exponent}, .paperStop = true});
      VERIFY_STATUS(result, Status::Optimal);
      VERIFY_AT_MOST(result.report.measures.residual, 1e-6);
      VERIFY_AT_MOST(std::abs(std::log2(result.report.epochs / published)), 1);
    }
  }

  void largeStepsDivergeAndSayWhy() {
    const Result result = solved(generated({.rows = 20, .cols = 50}), {.method = Method::Pda, .steps = {.factor = 30}});
    VERIFY_STATUS(result, Status::Diverged);
    QVERIFY(result.x.allFinite());
    QVERIFY(QString::fromStdString(result.report.advice).contains("τσ‖Aᵢ‖² = 30"));
  }

  void adviceSaysWhichWayToMoveSigma() {
    const Problem problem = generated({.rows = 40, .cols = 100});
    const double suggested = solved(problem, {.method = Method::Block}).report.suggestedSigma;
    const auto advice = [&](double ratio) {
      const SolverOptions options{.method = Method::Block, .steps = {.sigma = ratio * suggested}, .maxEpochs = 50};
      return QString::fromStdString(solved(problem, options).report.advice);
    };
    QCOMPARE(advice(1 / 16000.0), "x has not left zero: σ is about 16,000 times too small. Raise it.");
    QVERIFY(advice(1000).contains("1,000 times too large"));
  }

  void sigmaCanChangeInMidRun() {
    const Problem problem = generated({.rows = 40, .cols = 100});
    Progress progress;
    Solver solver(basisPursuit(problem), {.method = Method::Block, .steps = {.sigma = 1e-9}}, progress);
    for (int epoch = 0; epoch < 5; ++epoch) solver.step();
    solver.setSteps({.sigma = 1});
    solver.setSteps({});
    QCOMPARE(solver.events().size(), 1U);
    solver.step();
    VERIFY_AT_MOST(relativeError(solver.iterate().residual, problem.system->residual(solver.iterate().x)), 1e-10);
    while (solver.step()) QVERIFY(solver.epoch() < 2000);
    VERIFY_AT_MOST(solver.result().report.measures.signalError, 1e-6);
  }

  void limitsAndCancellingKeepTheLastIterate() {
    const Problem problem = generated({.rows = 40, .cols = 100});
    const Result limited = solved(problem, {.method = Method::Block, .maxEpochs = 9});
    VERIFY_STATUS(limited, Status::EpochLimit);
    Progress progress;
    const Result cancelled = solve(basisPursuit(problem), {.method = Method::Block}, progress, [&](Solver& solver) {
      solver.record();
      if (solver.epoch() == 9) progress.cancel();
    });
    VERIFY_STATUS(cancelled, Status::Cancelled);
    QVERIFY(cancelled.x == limited.x);
    VERIFY_STATUS(solved(problem, {.timeLimit = 1e-12}), Status::TimeLimit);
  }
};

PDSCOPE_TEST(TestIteration, QCoreApplication)
#include "test_iteration.moc"
