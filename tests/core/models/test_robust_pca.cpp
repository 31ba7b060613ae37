#include <Eigen/SVD>

#include "core/base/error.h"
#include "core/loading/rpca_file.h"
#include "tests/support/problems.h"
#include "tests/support/test_classes.h"

using namespace pdscope;
using namespace pdscope::testing;

namespace {

Vector jacobiValues(const Matrix& matrix) { return Eigen::JacobiSVD<Matrix>(matrix).singularValues(); }

Matrix normal(Index rows, Index cols, Random& random) {
  return Matrix::NullaryExpr(rows, cols, [&] { return random.normal(); });
}

Problem splitting(const Matrix& m) {
  Progress progress;
  return Problem::of(rpcaProblemOf(Array::ofMatrix("M", m), {}, {}, {}, progress), progress);
}

struct Parts {
  Report report;
  Matrix lowRank, sparse, dual;
};

Parts partsOf(const Problem& problem, const Settings& settings = {.solver = {.tolerance = 1e-6}}) {
  Progress progress;
  const Result result = solve(modelOf(problem, settings), settings.solver, progress);
  const std::vector<Array> answer = problem.arrays.formulation->answer(result, settings.model);
  return {result.report, *answer[0].dense(progress), *answer[1].dense(progress), *answer[2].dense(progress)};
}

}  // namespace

class TestRobustPca : public QObject {
  Q_OBJECT

  Progress progress_;

 private slots:
  void theDefaultLambdaCountsTheObservedEntries() {
    Random random(4);
    const Matrix lowRank = normal(100, 4, random).cwiseSign() * normal(4, 100, random).cwiseSign();
    const Matrix m = lowRank.unaryExpr([&](double value) {
      return random.uniform() > 0.48 ? kNaN : value + (random.uniform() < 0.02 ? random.uniform(-10, 10) : 0);
    });
    const Problem problem = splitting(m);
    const double share = m.array().isFinite().cast<double>().mean();
    const double lambda = (1 + (1 - share) / 4) / std::sqrt(share * 100);
    VERIFY_AT_MOST(std::abs(capabilitiesOf(problem, {}).parameter->suggested / lambda - 1), 1e-12);
    const Parts parts = partsOf(problem);
    VERIFY_AT_MOST(relativeError(parts.lowRank, lowRank), 1e-3);
    QCOMPARE(parts.report.advice, "");
  }

  void anOlderWorkspaceKeepsItsDefaultLambda() {
    const auto savedLambda = [](std::vector<Array> members) {
      members.push_back(Array::ofText("workspace", "{}"));
      return capabilitiesOf(problemIn(std::move(members)), {}).parameter->suggested;
    };
    const Matrix m{{1, kNaN}, {kNaN, 2}};
    QCOMPARE(savedLambda({Array::ofMatrix("M", m)}), 1 / std::sqrt(2));
    QCOMPARE(savedLambda(arraysOf(splitting(m).arrays)), 1.125);
  }

  void aSplitThatTheEntriesCannotBearGetsAWarning() {
    Random random(4);
    const auto adviceOn = [&](Index rank, double share, std::optional<double> lambda) {
      const Matrix whole = normal(80, rank, random) * normal(rank, 60, random);
      const Matrix m = whole.unaryExpr([&](double value) { return random.uniform() < share ? value : kNaN; });
      return QString::fromStdString(partsOf(splitting(m), {{.lambda = lambda}, {.tolerance = 1e-3}}).report.advice);
    };
    QVERIFY(adviceOn(3, 0.25, 1 / std::sqrt(80)).startsWith("Warning: S takes"));
    QVERIFY(adviceOn(10, 0.15, std::nullopt).contains("more degrees of freedom"));
  }

  void shrinksSingularValuesAsJacobiDoes() {
    Random random(1);
    for (int trial = 0; trial < 40; ++trial) {
      const Index rows = 1 + random.below(70);
      const Index cols = 1 + random.below(70);
      const Index rank = 1 + random.below(std::min(rows, cols));
      // Graded over up to twelve decades, which one Gram matrix could not tell apart.
      const Vector grades = Eigen::pow(10, -Eigen::ArrayXd::LinSpaced(rank, 0, random.uniform(0, 12)));
      const Matrix z = normal(rows, rank, random) * grades.asDiagonal() * normal(rank, cols, random);
      const Eigen::JacobiSVD<Matrix> svd(z, Eigen::ComputeThinU | Eigen::ComputeThinV);
      const Vector& values = svd.singularValues();
      const double threshold = 0.9 * values[random.below(rank)];
      const Matrix expected =
          svd.matrixU() * (values.array() - threshold).max(0).matrix().asDiagonal() * svd.matrixV().transpose();
      for (const auto& kind : kNames<SvdKind>) {
        Matrix shrunk = z;
        SingularShrinkage(kind.value, 0).apply(shrunk, threshold, progress_);
        VERIFY_AT_MOST((shrunk - expected).norm(),
                       (kind.value == SvdKind::Exact ? 1e-5 : 0.2) * threshold + 1e-11 * values[0]);
      }
      VERIFY_AT_MOST(std::abs(singularValues(z, progress_).sum() / values.sum() - 1), 1e-9);
      QVERIFY(hasNormUnder(z, values[0] * (1 + 1e-7)) && !hasNormUnder(z, values[0] * (1 - 1e-7)));
    }
  }

  void theRandomizedSvdWidensToAnyRank() {
    Random random(2);
    SingularShrinkage shrinkage(SvdKind::Randomized, 0);
    for (const Index rank : {2, 25, 70, 3}) {
      Matrix z = normal(200, rank, random) * normal(rank, 120, random);
      shrinkage.apply(z, 1, progress_);
      QCOMPARE(singularValues(z, progress_).size(), rank);
    }
  }

  void takesOneSpikeOutAtAnyScale() {
    Matrix m = Matrix::Ones(5, 10);
    m(2, 3) = 2;
    for (const double scale : {1e-30, 1.0, 1e30}) {
      const Parts parts = partsOf(splitting(scale * m));
      VERIFY_STATUS(parts, Status::Optimal);
      VERIFY_AT_MOST(std::abs(parts.report.measures.objective / scale / (std::sqrt(50) + 1 / std::sqrt(10)) - 1), 1e-5);
      VERIFY_AT_MOST(((parts.lowRank / scale).array() - 1).abs().maxCoeff(), 1e-4);
    }
  }

  void theMultiplierCertifiesEveryAnswer() {
    Random random(3);
    for (int trial = 0; trial < 30; ++trial) {
      const Index rows = 1 + random.below(25);
      const Index cols = 1 + random.below(25);
      const Index rank = 1 + random.below(4);
      Matrix m =
          normal(rows, rank, random) * normal(rank, cols, random) + 0.01 * (trial % 2) * normal(rows, cols, random);
      for (Index i = 1; i < m.size(); ++i)
        m(i) += random.below(20) == 0 ? random.uniform(-50, 50) : random.below(15) == 0 ? kNaN : 0;
      const double lambda = random.uniform(0.5, 2) / std::sqrt(std::max(rows, cols));
      const Parts parts = partsOf(splitting(m), {{.lambda = lambda}, {.tolerance = 1e-5}});
      VERIFY_STATUS(parts, Status::Optimal);
      const auto known = [&](const Matrix& values) { return Matrix(m.array().isNaN().select(0, values)); };
      QVERIFY(known(parts.dual) == parts.dual && known(parts.sparse) == parts.sparse);
      VERIFY_AT_MOST(parts.dual.cwiseAbs().maxCoeff(), lambda);
      const double upper = jacobiValues(parts.lowRank).sum() + lambda * known(m - parts.lowRank).lpNorm<1>();
      const double lower = -known(m).cwiseProduct(parts.dual).sum() / std::max(1.0, jacobiValues(parts.dual)[0]);
      VERIFY_AT_MOST(upper - lower, 1.001e-5 * upper);
    }
  }

  void everyMethodRecoversThePapersProblem() {
    const Problem problem = generated({.kind = ProblemKind::RobustPca, .rows = 90, .cols = 60, .rank = 2});
    for (const Method method : kMethods) {
      for (const auto& svd : kNames<SvdKind>) {
        const Parts parts = partsOf(problem, {{.svd = svd.value}, {.method = method, .tolerance = 1e-6}});
        VERIFY_STATUS(parts, Status::Optimal);
        VERIFY_AT_MOST(parts.report.measures.signalError, 1e-5);
        QCOMPARE(parts.report.svds, static_cast<double>(parts.report.epochs));
      }
    }
  }

  void hugeOutliersDoNotExcuseAWrongL() {
    Random random(4);
    const Matrix lowRank = normal(60, 2, random) * normal(2, 50, random);
    Matrix m = lowRank;
    for (const Index entry : random.choose(60, m.size())) m(entry) += 1e7 * random.normal();
    const Parts parts = partsOf(splitting(m));
    VERIFY_STATUS(parts, Status::Optimal);
    VERIFY_AT_MOST((parts.lowRank - lowRank).norm(), 1e-4 * lowRank.norm());
  }

  void saysWhichWayToMoveLambda() {
    Random random(5);
    const Problem problem = splitting(normal(12, 9, random));
    QVERIFY(partsOf(problem, {{.lambda = 1e-3}}).report.advice.ends_with("Raise λ."));
    QVERIFY(partsOf(problem, {{.lambda = 2}}).report.advice.ends_with("lower λ."));
    VERIFY_STATUS(partsOf(splitting(Matrix::Zero(3, 4))), Status::Optimal);
  }

  void findsTheFramesOfAVideo() {
    Array video = Array::ofMatrix("v", Vector::LinSpaced(24, 0, 23).reshaped(2, 12));
    video.shape = {2, 3, 4};
    for (const auto& [format, count, value] :
         {std::tuple{"NumPy array", 2, 1 + 2 * (1 + 3 * 2)}, {"MATLAB", 4, 1 + 2 * (2 + 3 * 1)}}) {
      const ProblemArrays arrays = rpcaProblemOf(video, {{}, format, {}, {}}, {}, {}, progress_);
      const auto& rpca = dynamic_cast<const RobustPca&>(*arrays.formulation);
      QCOMPARE(rpca.frameCount(), count);
      QCOMPARE(rpca.rpca().m()[rpca.entryOf(1, 1, 2)], value);
      QCOMPARE(rpca.arrays()[0].shape, video.shape);
    }
  }

  void refusesWhatItCannotSplit() {
    QVERIFY_THROWS_EXCEPTION(InputError, splitting(Matrix::Constant(2, 2, kNaN)));
    QVERIFY_THROWS_EXCEPTION(InputError, splitting(Matrix{{1, kInfinity}}));
    QVERIFY_THROWS_EXCEPTION(InputError, partsOf(splitting(Matrix::Ones(2, 2)), {{.lambda = -1}}));
  }
};

PDSCOPE_TEST(TestRobustPca, QCoreApplication)
#include "test_robust_pca.moc"
