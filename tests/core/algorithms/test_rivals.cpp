#include <Eigen/Dense>

#include "core/algorithms/primal_dual/block_order.h"
#include "core/algorithms/primal_dual/primal_dual.h"
#include "core/studies/race.h"
#include "tests/support/problems.h"
#include "tests/support/refusals.h"
#include "tests/support/test_classes.h"

using namespace pdscope;
using namespace pdscope::testing;

namespace {

constexpr Index kComparedEpochs = 30;

Vector softThreshold(const Vector& z, double by) { return z - z.cwiseMin(by).cwiseMax(-by); }
double spectralNorm(const Matrix& a) {
  return std::sqrt(Eigen::SelfAdjointEigenSolver<Matrix>(a * a.transpose()).eigenvalues().maxCoeff());
}

// A small problem in plain matrices, for the published updates to be written out on.
struct Plain {
  Plain() {
    Random random(3);
    a = normalMatrix(12, 30, random);
    b = a * sparseVector(30, 3, random);
  }

  double typicalNorm() const { return a.norm() * (1 / std::sqrt(a.rows()) + 1 / std::sqrt(a.cols())); }

  // The largest distance, over the first epochs, of the solver's x from that of `epoch`.
  double distanceTo(SolverOptions options, const ModelOptions& model, const std::function<Vector()>& epoch) const {
    options.tolerance = 1e-16;
    Progress progress;
    Solver solver(modelOf(problemOf(a, b), {model, options}), options, progress);
    double largest = 0;
    while (solver.epoch() < kComparedEpochs && solver.step())
      largest = std::max(largest, (solver.iterate().x.head(a.cols()) - epoch()).norm());
    return solver.epoch() == kComparedEpochs && !solver.iterate().x.isZero(0) ? largest : kInfinity;
  }

  Matrix a;
  Vector b;
  Vector x = Vector::Zero(30);
};

}  // namespace

class TestRivals : public QObject {
  Q_OBJECT

 private slots:
  // Each trial makes its own product here, and the lasso takes the proximal map of its conjugate.
  void linesearchIsMalitskyAndPocks() {
    for (const double softness : {0.0, 1.0}) {
      Plain p;
      const double sigma = 0.02;
      double tau = 0.99 / (sigma * std::pow(p.typicalNorm(), 2));
      const double beta = sigma / tau;
      double theta = 1;
      Vector y = -sigma * p.b / (1 + softness * sigma);
      const auto epoch = [&] {
        const Vector last = std::exchange(p.x, softThreshold(p.x - tau * p.a.transpose() * y, tau));
        const double before = tau;
        for (tau *= std::sqrt(1 + theta);; tau *= 0.7) {
          theta = tau / before;
          const Vector next =
              (y + beta * tau * (p.a * (p.x + theta * (p.x - last)) - p.b)) / (1 + softness * beta * tau);
          if (std::sqrt(beta) * tau * (p.a.transpose() * (next - y)).norm() > 0.99 * (next - y).norm()) continue;
          y = next;
          return p.x;
        }
      };
      const ModelOptions model = softness > 0 ? ModelOptions{.lambda = 1, .kind = ModelKind::Lasso} : ModelOptions();
      VERIFY_AT_MOST(p.distanceTo({.method = Method::Linesearch, .steps = {.sigma = sigma}}, model, epoch), 1e-10);
    }
  }

  void spdhgIsThePublishedOne() {
    Plain p;
    constexpr Index kSets = 4;
    const double gamma = 0.01 * p.typicalNorm();
    const Vector norms = Vector::NullaryExpr(kSets, [&](Index j) { return spectralNorm(p.a.middleRows(3 * j, 3)); });
    const double tau = 0.99 / (kSets * gamma * norms.maxCoeff());
    BlockOrder order(Order::Random, kSets, 5);
    Vector y = Vector::Zero(12);
    Vector ahead = y;
    const auto epoch = [&] {
      for (const Index j : order.nextEpoch()) {
        p.x = softThreshold(p.x - tau * p.a.transpose() * ahead, tau);
        const Vector last = y;
        y.segment(3 * j, 3) += 0.99 * gamma / norms[j] * (p.a * p.x - p.b).segment(3 * j, 3);
        ahead = y + kSets * (y - last);
      }
      return p.x;
    };
    VERIFY_AT_MOST(
        p.distanceTo(
            {.method = Method::Spdhg, .order = Order::Random, .seed = 5, .steps = {.sigma = 0.01}, .subsets = kSets},
            {}, epoch),
        1e-5);
  }

  void douglasRachfordIsLionsAndMerciers() {
    // The second A repeats a row with another b, so the projection is onto the least-squares solutions.
    for (const bool isInconsistent : {false, true}) {
      Plain p;
      if (isInconsistent) p.a.row(7) = p.a.row(2) - p.a.row(4);
      const Matrix inverse = p.a.completeOrthogonalDecomposition().pseudoInverse();
      Vector z = inverse * p.b;
      const auto epoch = [&] {
        p.x = softThreshold(z, 1 / 0.8);
        z = p.x - inverse * (p.a * (2 * p.x - z) - p.b);
        return p.x;
      };
      VERIFY_AT_MOST(p.distanceTo({.method = Method::DouglasRachford, .steps = {.sigma = 0.8}}, {}, epoch), 1e-9);
    }
  }

  void fistaIsBeckAndTeboullesWithRestarts() {
    Plain p;
    const double step = 1 / std::pow(spectralNorm(p.a), 2);
    Vector z = p.x;
    double t = 1;
    int restarts = 0;
    const auto epoch = [&] {
      const Vector last = std::exchange(p.x, softThreshold(z - step * p.a.transpose() * (p.a * z - p.b), 5 * step));
      if ((z - p.x).dot(p.x - last) > 0) {
        t = 1;
        ++restarts;
      }
      const double before = std::exchange(t, (1 + std::sqrt(1 + 4 * t * t)) / 2);
      z = p.x + (before - 1) / t * (p.x - last);
      return p.x;
    };
    VERIFY_AT_MOST(p.distanceTo({.method = Method::Fista, .steps = {.sigma = step}},
                                {.lambda = 5, .kind = ModelKind::Lasso}, epoch),
                   1e-10);
    QVERIFY(restarts > 0);
  }

  void kaczmarzIsLorenzSchoepferAndWengers() {
    Plain p;
    constexpr double kLambda = 4;  // of λ‖x‖₁ + ½‖x‖², as they write it
    Vector z = p.x;
    const auto epoch = [&] {
      for (Index i = 0; i < p.a.rows(); ++i) {
        z -= (p.a.row(i).dot(p.x) - p.b[i]) / p.a.row(i).squaredNorm() * p.a.row(i).transpose();
        p.x = softThreshold(z, kLambda);
      }
      return p.x;
    };
    VERIFY_AT_MOST(p.distanceTo({.method = Method::Kaczmarz, .order = Order::Cyclic, .steps = {.sigma = 1}},
                                {.l2 = 1 / kLambda}, epoch),
                   1e-10);
  }

  // SPDHG on the dual problem, min bᵀy + Σ gᵢ*(−Aᵢᵀy): its variable is y, and its sets are the columns of A.
  void algorithmOneIsSpdhgWithTheRolesSwapped() {
    Plain p;
    const double sigma = 1e-3;
    const auto blocks = static_cast<double>(p.a.cols());
    const Vector tau = 0.99 / sigma * p.a.colwise().squaredNorm().cwiseInverse();
    BlockOrder order(Order::Random, p.a.cols(), 1);
    Vector y = Vector::Zero(p.a.rows());
    Vector ahead = p.x;
    const auto epoch = [&] {
      for (const Index i : order.nextEpoch()) {
        y += sigma * (p.a * ahead - p.b);
        const Vector last = p.x;
        p.x[i] = softThreshold(p.x - tau[i] / blocks * p.a.transpose() * y, tau[i] / blocks)[i];
        ahead = p.x + blocks * (p.x - last);
      }
      return p.x;
    };
    VERIFY_AT_MOST(
        p.distanceTo({.method = Method::Coordinate, .order = Order::Random, .seed = 1, .steps = {.sigma = sigma}}, {},
                     epoch),
        1e-10);
  }

  void eachReachesAutosOptimumWhereItApplies_data() {
    QTest::addColumn<GeneratorSpec>("spec");
    QTest::addColumn<ModelOptions>("model");
    QTest::addColumn<int>("rivals");
    const GeneratorSpec small{.rows = 30, .cols = 60, .nonzeros = 4};
    const auto as = [&](ProblemKind kind) {
      return GeneratorSpec{.kind = kind, .rows = 30, .cols = 60, .nonzeros = 4};
    };
    const auto named = [](const char* name) { return fromName<ModelKind>(name); };
    QTest::newRow("bp") << small << ModelOptions() << 3;
    QTest::newRow("x ≥ 0") << GeneratorSpec{.rows = 30, .cols = 60, .nonzeros = 4, .nonnegative = true}
                           << ModelOptions{.nonnegative = true, .l2 = 0.1} << 4;
    QTest::newRow("sparse A") << GeneratorSpec{.rows = 200, .cols = 250, .nonzeros = 4, .matrix = {.density = 0.04}}
                              << ModelOptions{.l2 = 0.2} << 4;
    QTest::newRow("transform") << as(ProblemKind::Dct) << ModelOptions() << 2;
    QTest::newRow("complex") << as(ProblemKind::Complex) << ModelOptions{.l2 = 0.3} << 4;
    QTest::newRow("several")
        << GeneratorSpec{.kind = ProblemKind::SharedSupport, .rows = 20, .cols = 40, .rank = 2, .nonzeros = 3}
        << ModelOptions() << 3;
    QTest::newRow("lasso") << as(ProblemKind::Lasso) << ModelOptions() << 4;
    QTest::newRow("huber") << as(ProblemKind::Lasso) << ModelOptions{.kind = named("huber")} << 4;
    QTest::newRow("bpdn") << as(ProblemKind::Bpdn) << ModelOptions() << 2;
    QTest::newRow("tv") << as(ProblemKind::Lasso) << ModelOptions{.lambda = 10, .prior = "tv"} << 3;
    QTest::newRow("smooth term") << as(ProblemKind::ZeroSum) << ModelOptions() << 3;
    QTest::newRow("robust PCA") << GeneratorSpec{.kind = ProblemKind::RobustPca, .rows = 20, .cols = 15}
                                << ModelOptions() << 0;
  }

  void eachReachesAutosOptimumWhereItApplies() {
    QFETCH(GeneratorSpec, spec);
    QFETCH(ModelOptions, model);
    QFETCH(int, rivals);
    const Problem problem = generated(spec);
    const Settings settings{model, {.tolerance = 1e-6}};
    const double least = solved(problem, settings.solver, model).report.measures.objective;
    const RaceField field =
        RaceField::of(problem, settings, methodsListed("linesearch,spdhg,douglas-rachford,fista,kaczmarz"));
    QCOMPARE(std::ssize(field.entrants), rivals);
    for (const Settings& entrant : field.entrants) {
      const Report report = solved(problem, entrant.solver, model).report;
      QVERIFY2(report.status == Status::Optimal && std::abs(report.measures.objective / least - 1) < 1e-4,
               fmt::format("{}: {}", nameOf(report.method), summaryOf(report)).c_str());
    }
    for (const RaceField::Skipped& skipped : field.skipped)
      VERIFY_REFUSED(solved(problem, {.method = skipped.method}, model), "it is for");
  }

  void passesCountAllTheWork() {
    const Problem problem = generated({.rows = 80, .cols = 200, .nonzeros = 6});
    for (const Method method : {Method::Pda, Method::Coordinate, Method::Linesearch, Method::Spdhg}) {
      const Report report = solved(problem, {.method = method}).report;
      VERIFY_AT_MOST(std::abs(report.passes - static_cast<double>(report.epochs)), 1e-6);
    }
    // AAᵀ is m²n/2 multiply-adds, its factor m³/6, each solve m², and a pass 2mn. Up to two more go to probing the
    // rows.
    const Report factored = solved(problem, {.method = Method::DouglasRachford, .maxEpochs = 10}).report;
    VERIFY_AT_MOST(std::abs(factored.passes - (10 + 81 / 4.0 + 80 * 80 / 12.0 / 200 + 11 * 80 / 400.0)), 2.01);
    // An epoch of this algorithm is 1 + epoch/4 steps.
    QCOMPARE(solved(problem, {.maxEpochs = 8, .algorithm = "halpern-pdhg"}).report.passes, 3 * 1 + 4 * 2 + 3);
  }

  void sigmaFindsItsWayFromFarOff() {
    for (const ProblemKind kind : {ProblemKind::Gaussian, ProblemKind::Lasso}) {
      const Problem problem = generated({.kind = kind, .rows = 100, .cols = 300, .nonzeros = 10, .seed = 1});
      for (const Method method : {Method::Pda, Method::Block, Method::Coordinate}) {
        const Report fixed = solved(problem, {.method = method, .tolerance = 1e-6}).report;
        for (const double factor : {1e-3, 1e3}) {
          const Result adapted = solved(
              problem, {.method = method, .steps = {.sigma = factor * fixed.sigma, .adapt = true}, .tolerance = 1e-6});
          VERIFY_STATUS(adapted, Status::Optimal);
          VERIFY_AT_MOST(static_cast<double>(adapted.report.epochs), 3 * fixed.epochs + 20);
        }
      }
    }
  }
};

PDSCOPE_TEST(TestRivals, QCoreApplication)
#include "test_rivals.moc"
