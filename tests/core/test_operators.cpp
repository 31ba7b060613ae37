#include <Eigen/Eigenvalues>

#include <numbers>

#include "core/base/parallel.h"
#include "core/operators/dense_operator.h"
#include "core/operators/quantized_matrix.h"
#include "tests/support/problems.h"

using namespace pdscope;
using namespace pdscope::testing;

namespace {

Matrix cosineRows(const DctRows& selection) {
  return Matrix::NullaryExpr(std::ssize(selection.rows), selection.size, [&](Index i, Index j) {
    return 2 * std::cos(std::numbers::pi * selection.rows[i] * (2 * j + 1) / (2.0 * selection.size));
  });
}

// Every function of the operator against the same product with a plain matrix.
void compare(const Operator& op, const Matrix& a, Random& random) {
  const double slack = 1e-11 * (1 + a.norm());
  const Index m = a.rows();
  const Index first = random.below(a.cols());
  const Columns block{first, random.below(2) == 0 ? 1 : 1 + random.below(a.cols() - first)};
  const Matrix part = a.middleCols(block.first, block.count);
  const Vector t = normalVector(block.count, random);
  const DualPair before{normalVector(m, random), normalVector(m, random), 3, {}};

  DualPair pair = before;
  Vector out(block.count);
  op.adjointOfPair(block, pair, out);
  VERIFY_AT_MOST((out - part.transpose() * (before.v + 3 * before.u)).norm(), 10 * slack);
  op.addProductToPair(block, t, 2, -1, pair);
  VERIFY_AT_MOST((pair.v - before.v - 2 * part * t).norm() + (pair.u - before.u + part * t).norm(), 10 * slack);

  const Vector x = normalVector(a.cols(), random);
  const Matrix ys = normalMatrix(m, 1 + random.below(6), random);
  VERIFY_AT_MOST((op.product(x) - a * x).norm(), slack);
  VERIFY_AT_MOST((op.adjointOfMany(ys) - a.transpose() * ys).norm(), 10 * slack);

  const Indices left = random.choose(1 + random.below(a.cols()), a.cols());
  const Indices right = random.choose(1 + random.below(a.cols()), a.cols());
  const Matrix leftPart = a(Eigen::all, left);
  const Matrix rightPart = a(Eigen::all, right);
  VERIFY_AT_MOST((op.gram(left, right) - leftPart.transpose() * rightPart).norm(), slack * (1 + a.norm()));
  VERIFY_AT_MOST((op.gram(left, left) - leftPart.transpose() * leftPart).norm(), slack * (1 + a.norm()));
  VERIFY_AT_MOST((op.adjointAt(left, before.v) - leftPart.transpose() * before.v).norm(), slack);
  Vector sum = before.v;
  op.addProductAt(left, x.head(leftPart.cols()), sum);
  VERIFY_AT_MOST((sum - before.v - leftPart * x.head(leftPart.cols())).norm(), slack);

  Progress progress;
  const OperatorStatistics statistics = op.statistics(before.u, progress);
  VERIFY_AT_MOST((statistics.columnNorms.cwiseAbs2() - a.colwise().squaredNorm().transpose()).norm(),
                 slack * (1 + a.norm()));
  VERIFY_AT_MOST((statistics.correlation - a.transpose() * before.u).norm(), slack);
  const Matrix gram = part.transpose() * part;
  const double norm = Eigen::SelfAdjointEigenSolver<Matrix>(gram, Eigen::EigenvaluesOnly).eigenvalues().maxCoeff();
  VERIFY_AT_MOST(std::abs(squaredNorm(op, block, progress) - norm), 1e-5 * norm + slack);
}

}  // namespace

class TestOperators : public QObject {
  Q_OBJECT

 private slots:
  void agreeWithPlainMatrices() {
    Random random(1);
    for (int trial = 0; trial < 25 && !QTest::currentTestFailed(); ++trial) {
      const Index n = 1 + random.below(trial < 5 ? 5 : 170);
      const Index m = 1 + random.below(n);
      Matrix a = normalMatrix(m + random.below(40), n, random);
      compare(DenseOperator(a), a, random);
      a = (a.array() > 1).select(a, 0);
      compare(SparseOperator(std::get<Array::Sparse>(sparseArray(a).content)), a, random);
      const DctRows rows{random.choose(m, n), n};
      compare(PartialDct(rows), cosineRows(rows), random);
    }
  }

  void quantizedMatrixKeepsItsErrorBound() {
    Random random(2);
    Matrix a = normalMatrix(101, 30, random) * (20 * normalVector(30, random)).array().exp().matrix().asDiagonal();
    a.col(3).setZero();
    QuantizedMatrix quantized(a.rows(), a.cols());
    for (Index j = 0; j < a.cols(); ++j) quantized.setColumn(j, a.col(j).data(), maxAbs(a.col(j)));
    const DualPair pair{normalVector(101, random), normalVector(101, random), 2, {}};
    const Vector y = pair.v + 2 * pair.u;
    const Vector estimates = quantized.adjointOfMany({0, 30}, y);
    for (Index j = 0; j < a.cols(); ++j) {
      VERIFY_AT_MOST(std::abs(estimates[j] - a.col(j).dot(y)), quantized.errorBound(j) * y.norm());
      VERIFY_AT_MOST(std::abs(quantized.adjointOfPair(j, pair) - a.col(j).dot(y)), quantized.errorBound(j) * y.norm());
    }
  }

  void parallelLoopVisitsEachItemOnceAndRethrows() {
    std::vector<int> visits(1001);
    parallelFor(1001, 7, [&](Index first, Index count) {
      parallelFor(count, 2, [&](Index inner, Index size) {
        for (Index i = 0; i < size; ++i) ++visits[first + inner + i];
      });
    });
    QCOMPARE(std::ranges::count(visits, 1), 1001);
    QCOMPARE(refusalOf([] {
               parallelFor(100, 1, [](Index i, Index) {
                 if (i == 60) throw InputError("sixty");
               });
             }),
             "sixty");
  }

  void normalDrawsHaveTheRightMoments() {
    Vector draws(200'000);
    Random(3).fillNormal(draws);
    VERIFY_AT_MOST(std::abs(draws.mean()), 0.01);
    VERIFY_AT_MOST(std::abs(draws.array().square().mean() - 1), 0.02);
    VERIFY_AT_MOST(std::abs(draws.array().square().square().mean() - 3), 0.1);
  }
};

QTEST_APPLESS_MAIN(TestOperators)
#include "test_operators.moc"
