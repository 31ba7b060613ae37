// Block and Coordinate on operators whose steps touch few rows, and on transforms.
#include "core/algorithms/step_sizes.h"
#include "core/lowering/inverse_problem.h"
#include "core/operators/convolution.h"
#include "core/operators/selection.h"
#include "core/operators/sparse_operator.h"
#include "tests/support/problems.h"
#include "tests/support/test_classes.h"

using namespace pdscope;
using namespace pdscope::testing;

namespace {

constexpr Extent kImage{18, 17};

std::shared_ptr<const Operator> measurementCalled(const QString& kind, Random& random) {
  if (kind == "gaps") return std::make_shared<Selection>(random.choose(150, kImage.size()), kImage.size());
  if (kind == "sparse") {
    const Matrix entries = normalMatrix(90, kImage.size(), random);
    return std::make_shared<SparseOperator>(std::make_shared<const SparseMatrix>(entries.sparseView(1, 1.5)));
  }
  const Index side = kind == "narrow blur" ? 3 : 9;
  return convolutionWith(normalMatrix(side, side, random), {kImage.height - side + 1, kImage.width - side + 1});
}

Model modelOfImage(const QString& kind, const QString& prior, Method method) {
  Random random(4);
  Progress progress;
  const auto a = measurementCalled(kind, random);
  const auto system = std::make_shared<LinearSystem>(a, normalVector(a->rows(), random), progress);
  Model model = lower({.system = system,
                       .single = system,
                       .domain = {kImage},
                       .fit = DataFit::Huber,
                       .delta = 1,
                       .terms = {priorNamed(prior.toStdString()).make({kImage})},
                       .nonnegative = true},
                      method);
  model.start = nullptr;
  return model;
}

Indices columnsOfBlock(const Partition& blocks, Index i) {
  Indices columns;
  blocks.forEachRun(i, [&columns](Columns run) {
    for (Index j = 0; j < run.count; ++j) columns.push_back(run.first + j);
  });
  return columns;
}

}  // namespace

class TestStructuredSteps : public QObject {
  Q_OBJECT

 private slots:
  void theIteratesAreThoseOfAlgorithm1_data() {
    QTest::addColumn<QString>("kind");
    QTest::addColumn<QString>("prior");
    for (const char* kind : {"sparse", "gaps", "narrow blur", "wide blur"}) {
      for (const char* prior : {"isotropic-tv", "spline"}) QTest::addRow("%s, %s", kind, prior) << kind << prior;
    }
  }

  void theIteratesAreThoseOfAlgorithm1() {
    QFETCH(QString, kind);
    QFETCH(QString, prior);
    Progress progress;
    for (const Method method : {Method::Block, Method::Coordinate}) {
      const Model model = modelOfImage(kind, prior, method);
      const double sigma = 1e-3;
      const SolverOptions options{
          .method = method, .blockWidth = 20, .order = Order::Cyclic, .steps = {.sigma = sigma}, .maxEpochs = 3};
      const StepLimits limits = StepLimits::of(model, options, progress);
      const Matrix a = model.system->a().toDense(progress);
      const auto p = static_cast<double>(limits.partition.count());

      Vector x = Vector::Zero(a.cols());
      Vector y = -sigma * model.system->b();
      Vector u = y;
      for (Index k = 0; k < 3 * limits.partition.count(); ++k) {
        const Index i = k % limits.partition.count();
        const Indices columns = columnsOfBlock(limits.partition, i);
        const Matrix block = a(Eigen::indexing::all, columns);
        const double step = 0.99 / (sigma * limits.squaredNorms[i] * p);
        Vector next = x;
        next(columns) -= step * (block.transpose() * y);
        limits.partition.forEachRun(
            i, [&](Columns run) { model.g->apply(run, step, next.segment(run.first, run.count)); });
        const Vector image = block * Vector(next(columns) - x(columns));
        y += u + sigma * (p + 1) * image;
        u += sigma * image;
        x = next;
        // No vector may be stretched by more than the norm that the step was made for.
        const Vector probe = block.transpose() * (block * Vector::LinSpaced(block.cols(), 1, 2));
        VERIFY_AT_MOST((block * probe).squaredNorm(), 1.0001 * limits.squaredNorms[i] * probe.squaredNorm());
      }
      const Result result = solve(model, options, progress);
      VERIFY_AT_MOST(relativeError(result.x, x.head(kImage.size())), 1e-9);
      VERIFY_AT_MOST(relativeError(result.y, y), 1e-9);
    }
  }

  void blockTakesTilesOfAnImageAndAllOfXOnATransform() {
    const SolverOptions block{.method = Method::Block, .blockWidth = 4};
    const Partition tiles = partitionFor(modelOfImage("sparse", "tv", Method::Block), block);
    QCOMPARE(columnsOfBlock(tiles, 1), (Indices{2, 3, 20, 21}));
    Indices all;
    for (Index i = 0; i < tiles.count(); ++i) std::ranges::copy(columnsOfBlock(tiles, i), std::back_inserter(all));
    QCOMPARE(std::ssize(all), tiles.cols);
    QCOMPARE(std::ssize(std::set(all.begin(), all.end())), tiles.cols);

    const Partition papers = partitionFor(modelOfImage("wide blur", "tv", Method::Block), block);
    QCOMPARE(papers.count(), 3);
    QCOMPARE(papers.block(0).count, kImage.size());
    QCOMPARE(papers.block(1).count, 10 * 9);
    QCOMPARE(papers.block(2).count, 2 * kImage.size());
  }
};

PDSCOPE_TEST(TestStructuredSteps, QCoreApplication)
#include "test_structured_steps.moc"
