#include <Eigen/QR>

#include "core/run/termination/kkt_criterion.h"
#include "tests/support/problems.h"
#include "tests/support/test_classes.h"

using namespace pdscope;
using namespace pdscope::testing;

namespace {

struct Case {
  const char* name;
  GeneratorSpec spec;
  ModelOptions model = {};
};

const GeneratorSpec kSparse{.rows = 20, .cols = 40, .nonzeros = 4};

// Between them they use every TerminationCriterion.
const std::vector<Case> kCases{{"basis pursuit", kSparse},
                               {"with a ridge", kSparse, {.l2 = 0.5}},
                               {"lasso", kSparse, {.kind = ModelKind::Lasso}},
                               {"bpdn", kSparse, {.kind = ModelKind::Bpdn}},
                               {"lad", kSparse, {.lambda = 1, .kind = ModelKind::Lad}},
                               {"tv with A", kSparse, {.kind = ModelKind::Bpdn, .prior = "tv"}},
                               {"complex", {.kind = ProblemKind::Complex, .rows = 20, .cols = 40, .nonzeros = 3}},
                               {"tv of a series", {.kind = ProblemKind::TotalVariation, .rows = 1, .cols = 40}},
                               {"tv of an image", {.kind = ProblemKind::TotalVariation, .rows = 7, .cols = 8}},
                               {"rpca", {.kind = ProblemKind::RobustPca, .rows = 20, .cols = 15, .rank = 2}},
                               {"lp", {.kind = ProblemKind::LinearProgram, .rows = 6, .cols = 15}},
                               {"transport", {.kind = ProblemKind::Transport, .rows = 6, .cols = 7}},
                               {"consensus", {.kind = ProblemKind::Consensus, .rows = 7, .cols = 2}}};

}  // namespace

class TestTermination : public QObject {
  Q_OBJECT

 private slots:
  void onlyTheOptimumPasses_data() {
    QTest::addColumn<int>("index");
    for (int index = 0; const Case& each : kCases) QTest::newRow(each.name) << index++;
  }

  void onlyTheOptimumPasses() {
    QFETCH(int, index);
    Progress progress;
    const Model model = modelOf(generated(kCases[index].spec), {kCases[index].model, {.method = Method::Pda}});
    Solver solver(model, {.method = Method::Pda, .tolerance = 1e-8, .maxEpochs = 1'000'000}, progress);
    while (solver.step()) {
    }
    QCOMPARE(solver.status(), Status::Optimal);

    // Each point comes with running sums that say all is well, as after a drift.
    const auto passes = [&](const Vector& x, const Vector& y) {
      const SolverOptions options{.method = Method::Pda, .tolerance = 1e-6};
      const auto criterion =
          model.criterion ? model.criterion(model, options) : std::make_unique<KktCriterion>(model, options);
      const Iterate point{.x = x,
                          .y = y,
                          .residual = 0 * y,
                          .proposal = Iterate::Proposal::Optimum,
                          .objective = solver.iterate().objective,
                          .residualLength = 0};
      return isSolved(criterion->check(100, point, progress));
    };
    const Vector x = solver.iterate().x;
    const Vector y = solver.iterate().y;
    QVERIFY(passes(x, y));
    QVERIFY(!passes(0 * x, y));
    QVERIFY(!passes(0 * x, 0 * y));
    QVERIFY(!passes(1.01 * x, y));
    QVERIFY(!passes(Vector::Constant(x.size(), kNaN), y));
    Random random(index);
    const Matrix a = model.system->a().toDense(progress);
    const auto leastNorm = a.completeOrthogonalDecomposition();
    for (int trial = 0; trial < 10; ++trial) {
      Vector move = normalVector(x.size(), random);
      // Every other point is still feasible.
      if (trial % 2 == 0) move -= leastNorm.solve(a * move);
      QVERIFY(!passes(x + 0.01 * x.norm() * move.normalized(), y));
    }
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

  void theCheckSeesWhatTheQuantizedCopyRoundsAway() {
    Random random(7);
    Matrix a = normalMatrix(100, 6000, random);
    a.col(0) *= 3;
    const Vector x = Vector::Unit(a.cols(), 0);
    const Vector y = -a.col(0) / a.col(0).squaredNorm();
    for (int trial = 0; trial < 8; ++trial) {
      const double excess = trial % 2 == 0 ? 1e-7 : -1e-7;
      const Vector column = normalVector(a.rows(), random);
      a.col(1) = column + (1 + excess - column.dot(y)) / y.squaredNorm() * y;
      const Model model = basisPursuit(problemOf(a, a * x));
      QVERIFY(model.system->quantized() != nullptr);
      const KktCheck checked = checkOptimality(model, x, y, {.tolerance = 1e-9});
      QCOMPARE(checked.status == Status::Optimal, excess < 0);
      VERIFY_AT_MOST(std::abs(checked.measures.stationarity - std::max(excess, 0.0)), 1e-13);
    }
  }
};

PDSCOPE_TEST(TestTermination, QCoreApplication)
#include "test_termination.moc"
