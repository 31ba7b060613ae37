#include "core/algorithms/primal_dual/block_order.h"
#include "core/operators/dense_operator.h"
#include "core/solver/termination/kkt_criterion.h"
#include "tests/support/problems.h"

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
class HalfSquare final : public Prox {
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
    model.g = std::make_shared<HalfSquare>();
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

  void onlyTrueOptimaPassTheCheck() {
    const Model model = basisPursuit(problemOf(Matrix{{1, 2}}, Vector{{2}}));
    const auto passes = [&](const Vector& x, double y) {
      return checkOptimality(model, x, Vector{{y}}, {}).status != Status::Running;
    };
    QVERIFY(passes(Vector{{0, 1}}, -0.5));
    QVERIFY(!passes(Vector{{2, 0}}, -1));
    QVERIFY(!passes(Vector{{0, 1.001}}, -0.5));
    QVERIFY(!passes(Vector{{0, 1}}, -0.499));
    QVERIFY(!passes(Vector{{0, 1}}, kNaN));
  }
};

QTEST_APPLESS_MAIN(TestIteration)
#include "test_iteration.moc"
