#include <QTest>

#include "core/base/parallel.h"
#include "core/base/random.h"
#include "core/models/models.h"
#include "core/solver/solver.h"
#include "core/studies/draws.h"
#include "core/studies/dual_view.h"
#include "core/studies/geometry.h"
#include "core/studies/phase_transition.h"
#include "core/studies/step_plane.h"
#include "core/studies/width_sweep.h"
#include "tests/support/test_classes.h"

using namespace pdscope;

namespace {

const GeneratorSpec kSmall{.rows = 30, .cols = 80, .nonzeros = 4};
Progress progress;

Problem problemOf(const GeneratorSpec& spec) { return Problem::of(generate(spec, progress), progress); }

Matrix matrixOf(const Problem& problem) { return *problem.arrays.a.dense(progress); }

// Chambolle and Pock's iteration as the textbooks have it: its iterates from the first on.
std::vector<Vector> plainPda(const Matrix& a, const Vector& b, double sigma, double tau, Index steps) {
  std::vector<Vector> path;
  Vector x = Vector::Zero(a.cols());
  Vector y = -sigma * b;
  while (std::ssize(path) < steps) {
    const Vector z = x - tau * a.transpose() * y;
    path.emplace_back(z - z.cwiseMax(-tau).cwiseMin(tau));
    y += sigma * (a * (2 * path.back() - x) - b);
    x = path.back();
  }
  return path;
}

}  // namespace

class TestStudies : public QObject {
  Q_OBJECT

 private slots:
  void theDualViewProvesAnOptimum() {
    const Problem problem = problemOf(kSmall);
    for (const Method method : {Method::Auto, Method::Pda, Method::Coordinate}) {
      for (const ModelOptions& options :
           {ModelOptions(), ModelOptions{.lambda = 3, .kind = ModelKind::Lasso, .l2 = 0.5},
            ModelOptions{.lambda = 2, .kind = ModelKind::Lad}, ModelOptions{.kind = ModelKind::Bpdn, .delta = 2}}) {
        const Settings settings{options, {.method = method}};
        const Result result = solve(modelOf(problem, settings), settings.solver, progress);
        QCOMPARE(result.report.status, Status::Optimal);
        QVERIFY(DualView::appliesTo(problem, options));
        const DualView dual = DualView::of(problem, options, result.x, result.y);
        const double bound = options.lambda.value_or(1);
        QVERIFY(dual.bounds.isConstant(bound) && maxAbs(dual.correlations) < bound * (1 + 1e-5));
        for (const Index j : supportOf(result.x))
          QVERIFY(std::abs(dual.correlations[j] - std::copysign(bound, result.x[j])) < 1e-5 * bound);
        // The lasso's y is its residual.
        const Matrix a = matrixOf(problem);
        if (options.kind == ModelKind::Lasso)
          QVERIFY(
              dual.correlations.isApprox(a.transpose() * (problem.system->b() - a * result.x) - 0.5 * result.x, 1e-5));
      }
    }
    QVERIFY(!DualView::appliesTo(problem, {.prior = "tv"}));
  }

  void thePlaneAgreesWithPlainPda() {
    const Problem problem = problemOf(kSmall);
    StepPlane plane;
    plane.settings.solver.method = Method::Pda;
    plane.reach = 2;
    plane.run(problem, progress, [] {});
    QCOMPARE(plane.solvesDone(), 81);
    const Matrix a = matrixOf(problem);
    const Matrix gram = a * a.transpose();
    Vector top = Vector::Ones(a.rows());
    for (int i = 0; i < 2000; ++i) top = (gram * top).normalized();
    for (const auto& [column, row, outcome] : plane.cells) {
      const double sigma = plane.sigmaAt(static_cast<double>(column));
      const double tau = plane.tauAt(static_cast<double>(row));
      QVERIFY(std::abs(sigma * tau * top.dot(gram * top) / plane.conditionAt(column, row) - 1) < 1e-4);
      const Vector x = plainPda(a, problem.system->b(), sigma, tau, outcome.epochs).back();
      const double error = (x - *problem.truth).norm() / problem.truth->norm();
      QVERIFY(outcome.status == Status::Diverged ? error > 1e3 && plane.conditionAt(column, row) > 1
                                                 : !isSolved(outcome.status) || error < 1e-6);
    }
    QVERIFY(plane.best() != nullptr && plane.cells.back().outcome.status == Status::Diverged);
  }

  void theWidthsRunFromCoordinateToOneBlock() {
    const Problem problem = problemOf(kSmall);
    WidthSweep sweep;
    sweep.run(problem, progress, [] {});
    QCOMPARE(sweep.points.size(), 7U);
    QCOMPARE(sweep.points.front().outcome.epochs,
             solve(basisPursuit(problem), {.method = Method::Coordinate}, progress).report.epochs);
    QCOMPARE(sweep.points.back().outcome.epochs,
             solve(basisPursuit(problem), {.method = Method::Pda}, progress).report.epochs);
  }

  void aBandHoldsTheMiddleHalfOfTheDraws() {
    const Quartiles four = Quartiles::of({4, 1, 3, 2});
    QVERIFY(four.lower == 1.75 && four.median == 2.5 && four.upper == 3.25);

    ManyDraws draws;
    draws.entrants = {{"PDA", {.solver = {.method = Method::Pda, .steps = {.sigma = 0.01, .tau = 0.3}}}}};
    draws.generator = kSmall;
    draws.count = 5;
    draws.run({}, progress, [] {});
    const Index place = 20;
    const Index epoch = ManyDraws::recordedEpochs(place + 1).back();
    std::vector<double> errors;
    for (GeneratorSpec spec = kSmall; spec.seed < 5; ++spec.seed) {
      const Problem problem = problemOf(spec);
      errors.push_back(
          (plainPda(matrixOf(problem), problem.system->b(), 0.01, 0.3, epoch).back() - *problem.truth).norm() /
          problem.truth->norm());
    }
    std::ranges::sort(errors);
    const Quartiles band = draws.band(0, &ManyDraws::Trial::signalError).at(place);
    QVERIFY(Eigen::Vector3d(band.lower, band.median, band.upper).isApprox(Eigen::Vector3d(&errors[1]), 1e-9));
    QCOMPARE(draws.summary(0).solved, 5);
  }

  // From the tables of Donoho and Tanner.
  void thePredictedEdgeIsThePublishedOne() {
    QVERIFY(std::abs(predictedEdge(0.5, false) - 0.3857) < 1e-3);
    QVERIFY(std::abs(predictedEdge(0.5, true) - 0.5582) < 1e-3);
    QVERIFY(std::abs(predictedEdge(0.1, false) - 0.1894) < 1e-3);
  }

  void theMeasuredEdgeFollowsItWithAnyThreads() {
    for (const bool nonnegative : {false, true}) {
      PhaseTransition phase;
      phase.ensemble = nonnegative ? Ensemble::Gaussian : Ensemble::Dct;
      phase.nonnegative = nonnegative;
      phase.cols = 60;
      phase.grid = 12;
      phase.trials = 4;
      phase.run({}, progress, [] {});
      QCOMPARE(phase.solvesDone(), phase.solvesPlanned());
      QVERIFY(phase.solvesDone() < 0.8 * 144 * 4);
      double offset = 0;
      for (Index column = 3; column < 9; ++column)
        offset += (phase.measuredEdge(column) - predictedEdge(phase.ratioAt(column), nonnegative)) / 6;
      QVERIFY2(std::abs(offset) < 0.06, qPrintable(QString::number(offset)));

      PhaseTransition alone = phase;
      setThreadLimit(1);
      alone.run({}, progress, [] {});
      setThreadLimit(0);
      QCOMPARE(alone.recovered, phase.recovered);
    }
  }

  void aCancelledStudyKeepsWhatItHas() {
    PhaseTransition phase;
    Progress own;
    phase.run({}, own, [&] {
      if (phase.solvesDone() >= 5) own.cancel();
    });
    QVERIFY(phase.solvesDone() >= 5 && phase.solvesDone() < 20);
    QCOMPARE(phase.table().rows(), 24 * 24);
  }

  void bothPathsEndAtTheCornerOfLeastNorm() {
    Random random(1);
    for (int trial = 0; trial < 20; ++trial) {
      Geometry geometry;
      geometry.unknowns = 2 + trial % 2;
      for (Geometry::Point* point : {&geometry.first, &geometry.second})
        random.fillNormal(Vector::Map(point->data(), 3));
      geometry.run({}, progress, [] {});
      const Vector first = geometry.vectorOf(geometry.first);
      const Vector along = (geometry.vectorOf(geometry.second) - first).normalized();
      double least = kInfinity;
      for (int step = -10'000; step <= 10'000; ++step)
        least = std::min(least, (first + 1e-3 * step * along).lpNorm<1>());
      QVERIFY(std::abs(geometry.optimum().lpNorm<1>() - least) < 2e-3);
      for (const auto& path : {geometry.pda, geometry.coordinate})
        QVERIFY((geometry.vectorOf(path.back()) - geometry.optimum()).norm() < 1e-3);
      const auto [a, b] = geometry.constraint();
      QVERIFY(plainPda(a, b, 2, 0.99 / 2, 3).back().isApprox(geometry.vectorOf(geometry.pda.at(3)), 1e-6));
      for (std::size_t i = 1; i < geometry.coordinate.size(); ++i)
        QVERIFY(countNonzeros(geometry.vectorOf(geometry.coordinate[i]) -
                              geometry.vectorOf(geometry.coordinate[i - 1])) <= 1);
    }
  }
};

PDSCOPE_TEST(TestStudies, QCoreApplication)
#include "test_studies.moc"
