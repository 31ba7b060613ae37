#include "core/linalg/cholesky.h"
#include "core/linalg/orthonormal.h"
#include "tests/support/problems.h"
#include "tests/support/test_classes.h"
#include "tests/support/trials.h"

using namespace pdscope;
using namespace pdscope::testing;

namespace {

struct Instance {
  Array a;
  Vector b;
  Vector weights;
  bool nonnegative = false;
  std::string description = {};
};

// Duality, worked out here from plain matrices: x fits as well as any point can, y is feasible for the dual problem,
// and the two objectives meet.
void verifyOptimum(const Instance& instance, const Result& result, double slack = 1e-6) {
  Progress progress;
  const Matrix a = *instance.a.dense(progress);
  const Vector& w = instance.weights;
  const Vector norms = a.colwise().norm().cwiseMax(1e-300);
  const Vector residual = a * result.x - instance.b;
  const Vector gradient = a.transpose() * result.y;
  const double objective = w.dot(result.x.cwiseAbs());
  QVERIFY2(result.report.status == Status::Optimal || result.report.status == Status::LeastSquares,
           (summaryOf(result.report) + ": " + instance.description).c_str());
  if (result.report.status == Status::Optimal) VERIFY_AT_MOST(residual.norm() / instance.b.norm(), slack);
  VERIFY_AT_MOST(maxAbs((a.transpose() * residual).cwiseQuotient(norms)) / instance.b.norm(), slack);
  const Vector correlation = instance.nonnegative ? Vector(-gradient) : gradient.cwiseAbs();
  VERIFY_AT_MOST((correlation - w).maxCoeff() / w.maxCoeff(), 10 * slack);
  VERIFY_AT_MOST(std::abs(objective + gradient.dot(result.x)), 10 * slack * w.maxCoeff() * result.x.lpNorm<1>());
  QVERIFY(!instance.nonnegative || result.x.minCoeff() >= 0);
  VERIFY_AT_MOST(std::abs(result.report.measures.objective - objective), 1e-12 * objective);
}

Result solvedByAuto(const Instance& instance, Index maxEpochs = 3000) {
  return solved(problemOf(instance.a, instance.b, instance.weights), {.maxEpochs = maxEpochs}, {instance.nonnegative});
}

Vector powersOfTen(Index size, double spread, Random& random) {
  return Vector::NullaryExpr(size, [&] { return std::pow(10, random.uniform(-spread, spread)); });
}

Instance randomInstance(std::uint64_t seed) {
  Random random(seed);
  Instance instance;
  const auto sometimes = [&](Index oneIn, const char* what) {
    const bool chosen = random.below(oneIn) == 0;
    if (chosen) instance.description += std::string(what) + ", ";
    return chosen;
  };
  const Index m = 1 + random.below(45);
  const Index n = 1 + random.below(110);
  Matrix a = normalMatrix(m, n, random);
  if (sometimes(6, "0/1")) {
    a = (a.array() > 0.8).cast<double>();
  } else if (sometimes(2, "low rank or ill-conditioned")) {
    const Index rank = 1 + random.below(2 * std::min(m, n));
    a = normalMatrix(m, rank, random) * powersOfTen(rank, random.uniform(0, 2.5), random).asDiagonal() *
        normalMatrix(rank, n, random);
  } else if (sometimes(3, "correlated")) {
    for (Index j = 1; j < n; ++j) a.col(j) = a.col(j - 1) + 0.03 * a.col(j);
  }
  if (sometimes(5, "repeats")) a.rightCols(n / 3) = a.leftCols(n / 3);
  if (sometimes(5, "zeros")) a.col(random.below(n)).setZero(), a.row(random.below(m)).setZero();
  if (sometimes(4, "uneven columns")) a *= powersOfTen(n, 2, random).asDiagonal();
  if (sometimes(4, "uneven rows")) a = powersOfTen(m, 1.5, random).asDiagonal() * a;
  a(0, 0) += a.isZero(0) ? 1 : 0;
  a *= std::pow(10, random.uniform(-8, 8));

  instance.nonnegative = sometimes(4, "non-negative");
  Vector x = sparseVector(n, 1 + random.below(sometimes(3, "not sparse") ? n : std::min(n, m / 4 + 1)), random);
  if (sometimes(4, "tiny entries")) x.array() *= powersOfTen(n, 3, random).array();
  instance.b = a * (instance.nonnegative ? x.cwiseAbs() : x);
  if (instance.b.isZero(0)) instance.b = a.cwiseAbs().maxCoeff() * a.rowwise().sum();
  if (!instance.nonnegative && sometimes(3, "noise")) instance.b += 0.05 * maxAbs(instance.b) * normalVector(m, random);
  instance.b *= std::pow(10, random.uniform(-8, 8));

  instance.weights = sometimes(3, "weights") ? powersOfTen(n, 1, random) : Vector::Ones(n);
  if (sometimes(4, "zero weights")) instance.weights(random.choose(n / 8, n)).setZero();
  instance.a = sometimes(4, "sparse") ? sparseArray(a) : Array::ofMatrix("A", a);
  instance.description += fmt::format("{}×{}, seed {}", m, n, seed);
  return instance;
}

bool has(const Result& result, Event::Kind kind) {
  return std::ranges::count(result.report.events, kind, &Event::kind) > 0;
}

}  // namespace

class TestAutomatic : public QObject {
  Q_OBJECT

 private slots:
  void choleskyFollowsItsColumns() {
    Random random(1);
    Matrix a = normalMatrix(130, 110, random);
    a.col(50) = a.col(3) - 2 * a.col(45);
    const Matrix gram = a.transpose() * a;
    Cholesky factor;
    Indices columns = factor.append(Matrix(40, 0), gram.topLeftCorner(40, 40));
    for (const Index at : factor.append(gram.bottomLeftCorner(70, 40), gram.bottomRightCorner(70, 70))) {
      columns.push_back(40 + at);
    }
    QCOMPARE(factor.size(), 109);
    QCOMPARE(std::ranges::count(columns, 50), 0);
    for (const Index position : {108, 0, 37}) {
      factor.remove(position);
      columns.erase(columns.begin() + position);
      const Vector z = normalVector(factor.size(), random);
      VERIFY_AT_MOST(relativeError(factor.solve(Matrix(gram(columns, columns)) * z), z), 1e-11);
    }
  }

  void orthonormalizingRevealsTheRank() {
    Random random(2);
    const Matrix v =
        normalMatrix(150, 70, random) * powersOfTen(70, 4, random).asDiagonal() * normalMatrix(70, 120, random);
    Progress progress;
    const Orthonormalized qr = orthonormalize(v, 1e-12 * v.colwise().norm(), "", progress);
    QCOMPARE(qr.basis.cols(), 70);
    VERIFY_AT_MOST(relativeError(qr.basis.transpose() * qr.basis, Matrix::Identity(70, 70)), 1e-13);
    VERIFY_AT_MOST(relativeError(qr.basis * qr.coefficients, v(Eigen::indexing::all, qr.order)), 1e-13);
    QVERIFY(qr.coefficients.isUpperTriangular(1e-300));
  }

  // PDSCOPE_TRIALS=20000 makes this a soak test.
  void randomProblemsMeetTheOptimalityConditions_data() {
    QTest::addColumn<int>("seed");
    for (int seed = 0; seed < std::max(trialsOf(300), qEnvironmentVariableIntValue("PDSCOPE_TRIALS")); ++seed) {
      QTest::addRow("%d", seed) << seed;
    }
  }

  void randomProblemsMeetTheOptimalityConditions() {
    QFETCH(int, seed);
    const Instance instance = randomInstance(seed);
    verifyOptimum(instance, solvedByAuto(instance));
  }

  // Unweighted, x₂ = 1 is cheapest. A weight of 3 on it moves the optimum to x₁ = 2, and a free x₃ takes all.
  void weightsMoveTheOptimum() {
    const Matrix a{{1, 2, -0.1}};
    const Vector b{{2}};
    VERIFY_AT_MOST(relativeError(solved(problemOf(a, b)).x, Vector{{0, 1, 0}}), 1e-7);
    VERIFY_AT_MOST(relativeError(solved(problemOf(a, b, Vector{{1, 3, 1}})).x, Vector{{2, 0, 0}}), 1e-7);
    VERIFY_AT_MOST(relativeError(solved(problemOf(a, b, Vector{{1, 1, 0}})).x, Vector{{0, 0, -20}}), 1e-7);
    VERIFY_AT_MOST(relativeError(solved(problemOf(a, b, Vector{{1, 1, 0}}), {}, {true}).x, Vector{{0, 1, 0}}), 1e-7);
  }

  // The only solution is (3, −1). With x₂ = 0, (x₁ − 2)² + (10x₁ − 30)² is least at x₁ = 302/101.
  void noNonnegativeSolutionIsInfeasible() {
    const Result result = solved(problemOf(Matrix{{1, 1}, {10, 0}}, Vector{{2, 30}}), {}, {true});
    VERIFY_STATUS(result, Status::Infeasible);
    VERIFY_AT_MOST(relativeError(result.x, Vector{{302.0 / 101, 0}}), 1e-8);
  }

  void thePapersProblemsNeedFewEpochsAndNoWhitening() {
    for (const ProblemKind kind : {ProblemKind::Gaussian, ProblemKind::Dct}) {
      const Result result = solved(generated({.kind = kind, .rows = 500, .cols = 2000}));
      VERIFY_STATUS(result, Status::Optimal);
      VERIFY_AT_MOST(result.report.measures.signalError, 1e-11);
      VERIFY_AT_MOST(result.report.epochs, 30);
      QVERIFY(has(result, Event::Kind::Finish) && !has(result, Event::Kind::Precondition));
    }
  }

  // Smooth, nearly equal columns, like spectra: the optimum has as many non-zeros as rows.
  void correlatedColumnsAreWhitenedAndPivoted() {
    Random random(3);
    Matrix a = normalMatrix(40, 300, random);
    for (int pass = 0; pass < 2; ++pass) {
      for (Index j = 1; j < a.cols(); ++j) a.col(j) += a.col(j - 1);
    }
    const Instance instance{Array::ofMatrix("A", a), normalVector(40, random), Vector::Ones(300)};
    const Result result = solvedByAuto(instance);
    verifyOptimum(instance, result);
    QCOMPARE(countNonzeros(result.x), 40);
    QVERIFY(has(result, Event::Kind::Precondition) && has(result, Event::Kind::Pivot));
    VERIFY_STATUS(solvedByAuto(instance, 5), Status::EpochLimit);
  }

  void pastTheEdgeTheSimplexFindsTheVertex() {
    Random random(3);
    const Matrix a = normalMatrix(300, 1200, random);
    const Vector b = a * sparseVector(1200, 200, random);
    Vector weights = Vector::NullaryExpr(1200, [&] { return random.uniform(0.5, 2); });
    weights.head(3).setZero();
    const Result result = solved(problemOf(a, b, weights));
    VERIFY_STATUS(result, Status::Optimal);
    QVERIFY(std::ranges::any_of(result.report.events,
                                [](const Event& event) { return event.text.starts_with("reached a vertex"); }));
    VERIFY_AT_MOST(relativeError(a * result.x, b), 1e-9);
    VERIFY_AT_MOST(((a.transpose() * result.y).cwiseAbs() - weights).maxCoeff(), 1e-7);
    VERIFY_AT_MOST(std::abs(weights.dot(result.x.cwiseAbs()) / -b.dot(result.y) - 1), 1e-8);
  }

  void matrixFreeDataThatIsNotSparse() {
    Random random(4);
    const Instance instance{
        {"A", {90, 400}, DctRows{random.choose(90, 400), 400}}, normalVector(90, random), Vector::Ones(400)};
    verifyOptimum(instance, solvedByAuto(instance, 20'000));
  }

  void aLargeSparseProblemStaysSparse() {
    Random random(5);
    const Index m = 8000;
    const Index n = 24'000;
    std::vector<Eigen::Triplet<double>> entries;
    for (Index i = 0; i < 12 * n; ++i) entries.emplace_back(random.below(m), i / 12, random.normal());
    const auto a = std::make_shared<SparseMatrix>(m, n);
    a->setFromTriplets(entries.begin(), entries.end());
    const Vector truth = sparseVector(n, 700, random);
    const Result result = solved(problemOf({"A", {m, n}, a}, *a * truth), {.maxEpochs = 500});
    VERIFY_STATUS(result, Status::Optimal);
    VERIFY_AT_MOST(relativeError(result.x, truth), 1e-7);
  }

  void earlyStopNearsTheFitOnTheTrueSupport() {
    for (const auto& [kind, noise, level] : {std::tuple(ProblemKind::Gaussian, Noise::Gaussian, 1.0),
                                             {ProblemKind::LowRank, Noise::Round, std::sqrt(1 / 12.0)},
                                             {ProblemKind::SmoothSignal, Noise::Gaussian, 10.0}}) {
      Problem problem = generated({.kind = kind, .rows = 400, .cols = 1200, .nonzeros = 20, .noise = noise});
      const Vector truth = *std::exchange(problem.truth, nullptr);
      const Matrix columns = denseOf(problem)(Eigen::indexing::all, supportOf(truth));
      Cholesky factor;
      factor.append(Matrix(20, 0), columns.transpose() * columns);
      const double yardstick =
          relativeError(factor.solve(columns.transpose() * problem.system->b()), truth(supportOf(truth)));
      for (const Method method : {Method::Auto, Method::Block}) {
        const Result result = solved(problem, {.method = method, .earlyStop = true});
        VERIFY_STATUS(result, Status::EarlyStop);
        VERIFY_AT_MOST(relativeError(result.x, truth) / yardstick, 1.5);
        VERIFY_AT_MOST(std::abs(result.report.noiseLevel / level - 1), 0.15);
      }
    }
  }

  void runningOnShowsTheErrorRisingAndKeepsTheAnswer() {
    const Problem problem = generated({.rows = 150, .cols = 400, .nonzeros = 8, .noise = Noise::Gaussian});
    Progress progress;
    std::vector<double> errors;
    const Result result = solve(basisPursuit(problem), {.earlyStop = true, .runOnEpochs = 600}, progress,
                                [&](Solver& solver) { errors.push_back(solver.record().x.signalError); });
    QVERIFY(result.x == solved(problem, {.earlyStop = true}).x);
    QVERIFY(errors[errors.size() - 2] > 1.3 * errors[result.report.events.front().epoch]);
  }

  void earlyStopSolvesDataWithoutNoise() {
    const Result result = solved(generated({.rows = 100, .cols = 200}), {.earlyStop = true});
    VERIFY_AT_MOST(result.report.measures.signalError, 1e-7);
  }
};

PDSCOPE_TEST(TestAutomatic, QCoreApplication)
#include "test_automatic.moc"
