#include <Eigen/Eigenvalues>

#include <numbers>

#include "core/base/parallel.h"
#include "core/cluster/sliced_operator.h"
#include "core/operators/basis_operator.h"
#include "core/operators/block_cosines.h"
#include "core/operators/complex_operator.h"
#include "core/operators/composed_operator.h"
#include "core/operators/convolution.h"
#include "core/operators/dense_operator.h"
#include "core/operators/differences.h"
#include "core/operators/fourier_operator.h"
#include "core/operators/laplacian.h"
#include "core/operators/quantized_matrix.h"
#include "core/operators/row_major_operator.h"
#include "core/operators/selection.h"
#include "core/operators/short_time_fourier.h"
#include "core/operators/slack_operator.h"
#include "core/operators/stacked_operator.h"
#include "core/operators/summed_parts.h"
#include "tests/support/problems.h"
#include "tests/support/test_classes.h"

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
  const Matrix leftPart = a(Eigen::indexing::all, left);
  const Matrix rightPart = a(Eigen::indexing::all, right);
  VERIFY_AT_MOST((op.gram(left, right) - leftPart.transpose() * rightPart).norm(), slack * (1 + a.norm()));
  VERIFY_AT_MOST((op.gram(left, left) - leftPart.transpose() * leftPart).norm(), slack * (1 + a.norm()));
  VERIFY_AT_MOST((op.adjointAt(left, before.v) - leftPart.transpose() * before.v).norm(), slack);
  Vector sum = before.v;
  op.addProductAt(left, x.head(leftPart.cols()), sum);
  VERIFY_AT_MOST((sum - before.v - leftPart * x.head(leftPart.cols())).norm(), slack);

  Progress progress;
  const OperatorStatistics statistics = op.statistics(before.u, progress);
  if (statistics.normsAreExact)
    VERIFY_AT_MOST((statistics.columnNorms.cwiseAbs2() - a.colwise().squaredNorm().transpose()).norm(),
                   slack * (1 + a.norm()));
  VERIFY_AT_MOST((statistics.correlation - a.transpose() * before.u).norm(), slack);
  const Matrix gram = part.transpose() * part;
  const double norm = Eigen::SelfAdjointEigenSolver<Matrix>(gram, Eigen::EigenvaluesOnly).eigenvalues().maxCoeff();
  const double found = squaredNorm(op, block, progress);
  VERIFY_AT_MOST(norm - found, 1e-5 * norm + slack);
  if (!op.knownSquaredNorm(block, progress)) VERIFY_AT_MOST(found - norm, 1e-5 * norm + slack);
}

Matrix identity(Index size) { return Matrix::Identity(size, size); }

Matrix kronecker(const Matrix& a, const Matrix& b) {
  return Matrix::NullaryExpr(a.rows() * b.rows(), a.cols() * b.cols(), [&](Index i, Index j) {
    return a(i / b.rows(), j / b.cols()) * b(i % b.rows(), j % b.cols());
  });
}

Matrix above(const Matrix& top, const Matrix& bottom) {
  return (Matrix(top.rows() + bottom.rows(), top.cols()) << top, bottom).finished();
}

Matrix beside(const Matrix& left, const Matrix& right) {
  return above(left.transpose(), right.transpose()).transpose();
}

Matrix forwardDifferences(Index size) {
  return Matrix::NullaryExpr(size, size, [&](Index i, Index j) {
    return i + 1 == size ? 0.0 : j == i + 1 ? 1.0 : j == i ? -1.0 : 0.0;
  });
}

class Alone final : public Communicator {
 public:
  Index rank() const override { return 0; }
  Index size() const override { return 1; }
  void allReduce(View /*values*/) const override {}
  void allToAll(const Matrix& sent, Matrix& received) const override { received = sent; }
  std::string broadcast(std::string text, Index /*from*/) const override { return text; }
};

}  // namespace

class TestOperators : public QObject {
  Q_OBJECT

 private slots:
  void theOperatorsOfSignalsAreTheirFormulas() {
    Random random(7);
    Progress progress;
    for (int trial = 0; trial < 6; ++trial) {
      const Extent volume{2 + random.below(7), 2 + random.below(5), 2 + random.below(3), true};
      const Matrix d =
          above(above(kronecker(identity(volume.width * volume.channels), forwardDifferences(volume.height)),
                      kronecker(kronecker(identity(volume.channels), forwardDifferences(volume.width)),
                                identity(volume.height))),
                kronecker(forwardDifferences(volume.channels), identity(volume.area())));
      compare(DifferenceOperator({volume}), d, random);
      compare(Laplacian(volume), d.transpose() * d, random);

      // A tight frame keeps every length, and the cosines of a constant are its blocks' means.
      const BlockCosines cosines(trial % 2 == 0 ? volume : Extent{volume.height, volume.width, 3}, 4, trial % 2 == 1);
      const Matrix w = cosines.toDense(progress);
      compare(cosines, w, random);
      VERIFY_AT_MOST(relativeError(w.transpose() * w, identity(w.cols())), 1e-13);
      VERIFY_AT_MOST(w.rowwise().sum().cwiseProduct(cosines.ofFrequencies(std::identity())).norm(), 1e-12);

      const ShortTimeFourier windows({5 + 20 * trial, 1, 2}, 16);
      const Matrix f = windows.toDense(progress);
      compare(windows, f, random);
      if (trial > 1) VERIFY_AT_MOST(((f.transpose() * f).col(20) - Vector::Unit(f.cols(), 20)).norm(), 1e-13);

      const Extent image{3 + trial, 1 + trial / 2 * 3, 2};
      const Indices points = random.choose(image.area() / 2, image.area());
      const ComplexVector maps = ComplexVector::NullaryExpr(image.size(), [&] {
        return std::complex<double>{random.normal(), random.normal()};
      });
      const Eigen::MatrixXcd fourier =
          Eigen::MatrixXcd::NullaryExpr(2 * std::ssize(points), image.area(), [&](Index i, Index j) {
            const Index point = points[i % std::ssize(points)];
            const auto turns = [](Index k, Index r, Index n) {
              return std::ceil(k - n / 2.0) * std::ceil(r - n / 2.0) / n;
            };
            const double angle = -2 * std::numbers::pi *
                                 (turns(point % image.height, j % image.height, image.height) +
                                  turns(point / image.height, j / image.height, image.width));
            return std::polar(1 / std::sqrt(image.area()), angle) * maps[i / std::ssize(points) * image.area() + j];
          });
      const Matrix ofReal = above(fourier.real(), fourier.imag());
      compare(FourierOperator(image, points, maps, 1), ofReal, random);
      compare(FourierOperator(image, points, maps, 2),
              kronecker(ofReal, Matrix{{1, 0}}) + kronecker(above(-fourier.imag(), fourier.real()), Matrix{{0, 1}}),
              random);
    }
    const Matrix kernel = normalMatrix(6, 5, random);
    const Extent blurred{14, 11, 2};
    const Extent sharp = extentBeforeBlur(blurred, kernel);
    const Matrix one = Matrix::NullaryExpr(blurred.area(), sharp.area(), [&](Index i, Index j) {
      const Index u = i % blurred.height + 5 - j % sharp.height;
      const Index v = i / blurred.height + 4 - j / sharp.height;
      return u >= 0 && u < 6 && v >= 0 && v < 5 ? kernel(u, v) : 0;
    });
    QVERIFY(convolutionWith(kernel, blurred)->isTransform());
    compare(*convolutionWith(kernel, blurred), kronecker(identity(2), one), random);
  }

  void theNormOfChosenCosinesIsExact() {
    Progress progress;
    for (const Indices& chosen : {Indices{3, 5}, Indices{0, 7}, Indices{4, 0, 4, 4}}) {
      const DctRows rows{chosen, 9};
      const Matrix a = cosineRows(rows);
      const double norm = Eigen::SelfAdjointEigenSolver<Matrix>(a * a.transpose()).eigenvalues().maxCoeff();
      QCOMPARE(squaredNorm(PartialDct(rows), {0, 9}, progress), norm);
    }
  }

  void agreeWithPlainMatrices() {
    Random random(1);
    for (int trial = 0; trial < 25 && !QTest::currentTestFailed(); ++trial) {
      const Index n = 1 + random.below(trial < 5 ? 5 : 170);
      const Index m = 1 + random.below(n);
      Matrix a = normalMatrix(m + random.below(40), n, random);
      compare(DenseOperator(a), a, random);
      const Matrix byRows = a.transpose();
      compare(RowMajorOperator(byRows.data(), a.rows(), n), a, random);
      a = (a.array() > 1).select(a, 0);
      compare(SparseOperator(std::get<Array::Sparse>(sparseArray(a).content)), a, random);
      const DctRows rows{random.choose(m, n), n};
      compare(PartialDct(rows), cosineRows(rows), random);
    }
  }

  // The matrix is too large for all its columns to be kept, so the products mix kept copies with passing ones.
  void keptColumnsOfARowMajorMatrixChangeNoResult() {
    const Matrix byRows =
        Matrix::NullaryExpr(300, 6'000, [](Index j, Index i) { return double((i * 7 + j * j) % 11); });
    const RowMajorOperator op(byRows.data(), byRows.cols(), byRows.rows());
    Random random(3);
    const Indices columns = random.choose(290, 300);
    const Vector t = normalVector(290, random);
    Vector first = Vector::Zero(op.rows());
    Vector again = first;
    op.addProductAt(columns, t, first);
    op.addProductAt(columns, t, again);
    QVERIFY(first == again);
    const Matrix part = byRows(columns, Eigen::indexing::all);
    VERIFY_AT_MOST(relativeError(first, part.transpose() * t), 1e-13);
    VERIFY_AT_MOST(relativeError(op.adjointAt(columns, first), part * first), 1e-13);
  }

  void combinationsAgreeWithPlainMatrices() {
    Random random(4);
    for (int trial = 0; trial < 25 && !QTest::currentTestFailed(); ++trial) {
      const Index m = 1 + random.below(9);
      const Index n = 1 + random.below(9);
      const Matrix a = normalMatrix(m, n, random);
      const Matrix b = normalMatrix(m, n, random);
      const auto ofA = std::make_shared<DenseOperator>(a);
      const auto ofB = std::make_shared<DenseOperator>(b);
      compare(StackedOperator({{ofA, 2}, {ofB, 0.5}}), above(2 * a, 0.5 * b), random);
      compare(ComposedOperator(ofA, std::make_shared<DenseOperator>(Matrix(b.transpose()))), a * b.transpose(), random);
      compare(SlackOperator(ofA, 3), beside(a, -3 * identity(m)), random);
      compare(SummedParts(n), beside(identity(n), identity(n)), random);
      compare(RepeatedOperator(ofA, 2), above(kronecker(a, Matrix{{1, 0}}), kronecker(a, Matrix{{0, 1}})), random);
      compare(ComplexOperator(ofA, ofB),
              above(kronecker(a, Matrix{{1, 0}}) - kronecker(b, Matrix{{0, 1}}),
                    kronecker(b, Matrix{{1, 0}}) + kronecker(a, Matrix{{0, 1}})),
              random);
      const Indices places = random.choose(1 + random.below(n), n);
      compare(Selection(places, n), identity(n)(places, Eigen::indexing::all), random);
      const Alone alone;
      compare(SlicedOperator(alone, a, n), a, random);
    }
  }

  void operatorsOnImagesAgreeWithPlainMatrices() {
    Random random(5);
    for (int trial = 0; trial < 25 && !QTest::currentTestFailed(); ++trial) {
      const Extent extent{2 + random.below(9), 2 + random.below(5)};
      const Index height = extent.height;
      const Index width = extent.width;
      compare(DifferenceOperator(Differences{{height}}), forwardDifferences(height), random);
      compare(DifferenceOperator({extent}),
              above(kronecker(identity(width), forwardDifferences(height)),
                    kronecker(forwardDifferences(width), identity(height))),
              random);
      const auto basis = std::make_shared<const Basis>(kNames<BasisKind>[trial % 3].value, extent);
      Matrix atoms = identity(extent.size());
      for (auto atom : atoms.colwise()) basis->synthesize(atom);
      compare(BasisOperator(basis, BasisOperator::kSynthesis), atoms, random);
      compare(BasisOperator(basis, BasisOperator::kAnalysis, 2), kronecker(atoms.transpose(), identity(2)), random);

      const Matrix kernel = normalMatrix(2, 3, random);
      Matrix blur = Matrix::Zero(extent.size(), (height + 1) * (width + 2));
      for (Index i = 0; i < blur.rows(); ++i)
        blur.row(i).reshaped(height + 1, width + 2).block(i % height, i / height, 2, 3) = kernel.reverse();
      const Problem blurred =
          problemIn({Array::ofMatrix("kernel", kernel), Array::ofMatrix("b", normalMatrix(height, width, random))},
                    {.layout = Signal::Layout::Image});
      compare(blurred.system->a(), blur, random);
    }
  }

  // These are private to their models, so each is compared with its own columns.
  void theModelsOperatorsAreConsistent() {
    Random random(6);
    Progress progress;
    for (const ProblemKind kind : {ProblemKind::Transport, ProblemKind::Consensus, ProblemKind::LinearProgram}) {
      const Model model = modelOf(generated({.kind = kind, .rows = 5, .cols = 7}), {});
      for (int trial = 0; trial < 10; ++trial) compare(model.system->a(), model.system->a().toDense(progress), random);
    }
  }

  void longColumnsHaveTheSameGramMatrixOnAnyThreads() {
    Random random(8);
    for (const auto& [rows, cols] : {std::pair(8192, 1), {8193, 13}, {10'243, 30}}) {
      const Matrix a = normalMatrix(rows, cols, random);
      const ColumnPointers columns = columnPointers(a);
      setThreadLimit(1);
      const Matrix alone = crossProduct(columns, columns, rows);
      setThreadLimit(0);
      VERIFY_AT_MOST(relativeError(alone, a.transpose() * a), 1e-13);
      QVERIFY(crossProduct(columns, columns, rows) == alone);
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

PDSCOPE_TEST(TestOperators, QCoreApplication)
#include "test_operators.moc"
