#include <Eigen/QR>

#include <numeric>
#include <set>

#include "core/algorithms/catalog.h"
#include "core/algorithms/halpern_pdhg.h"
#include "core/algorithms/semismooth_newton.h"
#include "tests/support/problems.h"
#include "tests/support/test_classes.h"

using namespace pdscope;
using namespace pdscope::testing;

namespace {

struct DataShape {
  const char* name;
  Indices sides;  ///< of x
  Signal::Layout layout = Signal::Layout::Guess;
  enum class Measured { Whole, WithGaps, Wide, Tall, Sparse, Cosines, Complex, Several, Blurred } by = Measured::Whole;
};

std::vector<DataShape> allDataShapes() {
  using enum Signal::Layout;
  using enum DataShape::Measured;
  std::vector<DataShape> shapes;
  for (const auto by : {Whole, WithGaps}) {
    shapes.insert(shapes.end(), {{"series", {11}, Guess, by},
                                 {"channels", {7, 2}, Channels, by},
                                 {"image", {4, 3}, Image, by},
                                 {"colour", {3, 2, 3}, Image, by},
                                 {"volume", {3, 2, 4}, Volume, by}});
  }
  for (const auto by : {Wide, Tall, Sparse, Cosines, Complex, Several}) shapes.push_back({"vector", {10}, Guess, by});
  shapes.insert(shapes.end(), {{"frame", {4, 3}, Guess, Wide}, {"blur", {4, 3}, Guess, Blurred}});
  return shapes;
}

std::vector<Array> dataOfShape(const DataShape& shape, Random& random) {
  using enum DataShape::Measured;
  const Index size = std::reduce(shape.sides.begin(), shape.sides.end(), Index{1}, std::multiplies());
  const Matrix x = normalMatrix(size, shape.by == Several ? 2 : 1, random).cwiseMax(0).cwiseMin(1.5).array() + 0.01;
  if (shape.by == Whole || shape.by == WithGaps || shape.by == Blurred) {
    Matrix samples = x.reshaped(shape.sides[0], size / shape.sides[0]);
    for (Index i = random.below(3); shape.by == WithGaps && i < size; i += 4) samples(i) = kNaN;
    std::vector arrays{Array::ofMatrix("b", samples)};
    arrays[0].shape = shape.sides;
    if (shape.by == Blurred) arrays.push_back(Array::ofMatrix("kernel", Matrix{{0.5, 0.1}, {0.2, 0.2}}));
    return arrays;
  }
  const Index rows = shape.by == Tall ? 14 : 7;
  Matrix a = normalMatrix(rows, size, random);
  if (shape.by == Sparse) a = (a.array().abs() > 0.6).select(a, 0) + Matrix::Identity(rows, size);
  Array matrix = shape.by == Sparse    ? sparseArray(a)
                 : shape.by == Cosines ? Array{"A", {rows, size}, DctRows{random.choose(rows, size), size}}
                                       : Array::ofMatrix("A", a);
  Progress progress;
  Array b = Array::ofMatrix("b", *matrix.dense(progress) * x);
  if (shape.by == Complex) {
    matrix.imaginary = std::make_shared<const Matrix>(normalMatrix(rows, size, random));
    b.imaginary = std::make_shared<const Matrix>(*matrix.imaginary * x);
  }
  return {matrix, b};
}

Index handoversIn(const Result& result) {
  return std::ranges::count(result.report.events, Event::Kind::Handover, &Event::kind);
}

}  // namespace

class TestSpecialists : public QObject {
  Q_OBJECT

  // Every algorithm that accepts the problem must prove the objective that the general one reaches.
  void holdAgainstGeneral(const Problem& problem, const ModelOptions& options, const std::string& what,
                          bool withNewton = true) {
    const Model model = modelOf(problem, {options});
    const auto by = [&](std::string_view name) {
      const bool isPda = name == "chambolle-pock";
      return solved(problem,
                    {.method = isPda ? Method::Pda : Method::Auto,
                     .tolerance = 1e-6,
                     .maxEpochs = isPda ? 20'000 : 3000,
                     .algorithm = std::string(name)},
                    options)
          .report;
    };
    const bool isRpca = capabilitiesOf(problem, options).kind == ModelKind::RobustPca;
    std::optional<Report> general;
    for (const AlgorithmEntry& entry : algorithms()) {
      if (entry.name == kHalpernName || (entry.name == kSemismoothNewtonName && !withNewton) ||
          methodOfAlgorithm(entry.name) != Method::Auto || !entry.isFor(model))
        continue;
      if (!general) general = by(isRpca ? "chambolle-pock" : kHalpernName);
      // Only some can show that no x is feasible, and Auto must come to one of them.
      const bool isFeasible = general->status != Status::Infeasible;
      const Report own =
          isFeasible ? by(entry.name) : solved(problem, {.tolerance = 1e-6, .maxEpochs = 3000}, options).report;
      held_.insert(entry.name);
      const double least = general->measures.objective;
      const bool meets = std::abs(own.measures.objective - least) <= 2e-4 * (least + 0.1);
      if ((isFeasible && !meets) || (own.status != general->status && general->status != Status::EpochLimit))
        faults_
            << fmt::format("{} on {}: {}, against {}", entry.name, what, summaryOf(own), summaryOf(*general)).c_str();
    }
  }

  void holdInverseModels(const DataShape& shape, Random& random) {
    enum Extra { Plain, Nonnegative, Bounded, Ridge, Weighted, Smooth, Joint, ExtraCount };
    const bool hasMatrix = shape.by > DataShape::Measured::WithGaps && shape.by != DataShape::Measured::Blurred;
    const bool isComplex = shape.by == DataShape::Measured::Complex;
    const bool isSeveral = shape.by == DataShape::Measured::Several;
    for (const ModelKind fit : {ModelKind::BasisPursuit, ModelKind::Lasso, ModelKind::Bpdn, ModelKind::Lad}) {
      for (const Prior& prior : priors()) {
        for (const Index extra : {Index{Plain}, 1 + random.below(ExtraCount - 1)}) {
          std::vector<Array> arrays = dataOfShape(shape, random);
          ProblemSource source{.model = fit,
                               .frameHeight = hasMatrix && shape.sides.size() > 1 ? shape.sides[0] : 0,
                               .layout = shape.layout,
                               .prior = "l1"};
          const Index size = problemIn(arrays, source).domain.extent.size();
          arrays.push_back(Array::ofVector("groups", Vector::LinSpaced(size, 0, 3).array().round()));
          if (extra == Bounded && !isComplex)
            arrays.insert(arrays.end(), {Array::ofScalar("lower", -0.1), Array::ofScalar("upper", 1.6)});
          if (extra == Weighted && hasMatrix && prior.name == "l1")
            arrays.push_back(Array::ofVector("weights", normalVector(size, random).cwiseMax(-0.5).array() + 0.5));
          if (extra == Smooth && hasMatrix && !isComplex && !isSeveral)
            arrays.push_back(Array::ofMatrix("smooth_A", normalMatrix(2, size, random)));
          ModelOptions options{.nonnegative = extra == Nonnegative && !isComplex,
                               .l2 = extra == Ridge ? 0.4 : 0,
                               .joint = extra == Joint && isSeveral,
                               .prior = std::string(prior.name)};
          if (fit == ModelKind::Bpdn) options.delta = 0.4;
          if (fit == ModelKind::Lasso || fit == ModelKind::Lad) options.lambda = 0.3;
          holdAgainstGeneral(problemIn(arrays, source), options,
                             fmt::format("{} {}, {} {}, extra {}", shape.name, static_cast<int>(shape.by), nameOf(fit),
                                         prior.name, extra),
                             random.below(6) == 0);
        }
      }
    }
  }

 private slots:
  // PDSCOPE_TRIALS=20 makes this a soak test.
  void everySpecialistAgreesWithTheGeneralAlgorithm() {
    for (int seed = 0; seed < std::max(1, qEnvironmentVariableIntValue("PDSCOPE_TRIALS")); ++seed) {
      Random random(seed);
      for (const DataShape& shape : allDataShapes()) holdInverseModels(shape, random);
      for (const auto& [rows, cols] : {std::pair<Index, Index>(9, 5), {5, 9}, {1, 6}}) {
        const Matrix values = normalMatrix(rows, cols, random);
        holdAgainstGeneral(problemIn({Array::ofMatrix("cost", values.cwiseAbs()),
                                      Array::ofVector("source", Vector::Constant(rows, static_cast<double>(cols))),
                                      Array::ofVector("target", Vector::Constant(cols, static_cast<double>(rows)))}),
                           {}, "transport");
        if (rows == 1) continue;
        for (const Matrix& m : {values, Matrix((values.array() > 1).select(kNaN, values))})
          holdAgainstGeneral(problemIn({Array::ofMatrix("M", m)}), {}, "robust PCA");
        const Vector y = values.col(0) + normalVector(rows, random);
        for (const Vector& b : {y, Vector((y.array() > y.mean()).cast<double>())}) {
          for (const Array& a : {Array::ofMatrix("A", values), sparseArray((values.array() > 0.8).select(values, 0))})
            holdAgainstGeneral(problemIn({a, Array::ofVector("b", b)}, {.model = ModelKind::Regression}),
                               {.alpha = 0.05, .l1Ratio = 0.7}, "a regression");
        }
      }
    }
    QVERIFY2(faults_.isEmpty(), qPrintable(faults_.join('\n')));
    // Thresholding minimises nothing, and is judged by its signals in test_restoration. The algorithms for a scan and
    // for a blur are held to their optima in test_tomography and test_repairs.
    for (const AlgorithmEntry& entry : algorithms())
      QVERIFY2(held_.contains(entry.name) || methodOfAlgorithm(entry.name) != Method::Auto ||
                   entry.name == kHalpernName || entry.name == "iterative-thresholding" ||
                   entry.name == "filtered-pdhg" || entry.name == "fourier-admm",
               std::string(entry.name).c_str());
  }

  // Two flat slices: each moves toward the other by λ.
  void totalVariationActsThroughTheSlices() {
    Array volume = Array::ofMatrix("b", (Matrix(2, 4) << Matrix::Zero(2, 2), Matrix::Ones(2, 2)).finished());
    volume.shape = {2, 2, 2};
    const Result result =
        solved(problemIn({volume}, {.model = ModelKind::TotalVariation, .layout = Signal::Layout::Volume}), {},
               {.lambda = 0.2});
    VERIFY_STATUS(result, Status::Optimal);
    VERIFY_AT_MOST(maxAbs(result.x - Vector{{0.2, 0.2, 0.2, 0.2, 0.8, 0.8, 0.8, 0.8}}), 1e-4);
  }

  void anIllConditionedProblemIsHandedToNewton() {
    constexpr Index kSize = 24;
    Random random(1);
    const Vector scales = Eigen::pow(10, Eigen::ArrayXd::LinSpaced(kSize, -2.5, 2.5));
    const Matrix a = normalMatrix(30, kSize, random) * scales.asDiagonal();
    const Matrix b = normalMatrix(30, 2, random);
    const Matrix bends = priorNamed("spline").make({.extent = {kSize}}).analysis->toDense(progress_);
    const Matrix stack = (Matrix(30 + kSize, kSize) << a, bends).finished();
    const Matrix wanted = stack.householderQr().solve((Matrix(30 + kSize, 2) << b, Matrix::Zero(kSize, 2)).finished());
    const ModelOptions options{.lambda = 1, .kind = ModelKind::Lasso, .prior = "spline"};
    for (const Index count : {1, 2}) {
      const Problem problem = problemIn({Array::ofMatrix("A", a), Array::ofMatrix("b", b.leftCols(count))});
      const Result result = solved(problem, {.tolerance = 1e-6, .maxEpochs = 1000}, options);
      VERIFY_STATUS(result, Status::Optimal);
      QCOMPARE(result.report.algorithm, kSemismoothNewtonName);
      QCOMPARE(handoversIn(result), count);
      VERIFY_AT_MOST(relativeError(*problem.unknownsAsArray("x", result.x).dense(progress_), wanted.leftCols(count)),
                     1e-4);
      // An algorithm that the user names is the only one to run.
      const Result forced =
          solved(problem, {.tolerance = 1e-6, .maxEpochs = 500, .algorithm = std::string(kHalpernName)}, options);
      QVERIFY(forced.report.algorithm == kHalpernName && handoversIn(forced) == 0);
    }
  }

  // With more rows than columns, only one x meets b. Its few jumps ask for a proof at the level of rounding.
  void anOptimumThatIsReachedIsAlsoProved() {
    for (int seed = 0; seed < 12; ++seed) {
      Random random(seed);
      const Matrix a = normalVector(40, random).replicate(1, 16) + 0.02 * normalMatrix(40, 16, random);
      const Vector steps = Vector::NullaryExpr(16, [](Index j) { return j < 5 ? 0.0 : j < 11 ? 3.0 : 1.0; });
      const Result result = solved(problemOf(a, a * steps), {.maxEpochs = 600}, {.prior = "tv"});
      VERIFY_STATUS(result, Status::Optimal);
      VERIFY_AT_MOST(relativeError(result.x, steps), 1e-9);
    }
  }

 private:
  Progress progress_;
  std::set<std::string_view> held_;
  QStringList faults_;
};

PDSCOPE_TEST(TestSpecialists, QCoreApplication)
#include "test_specialists.moc"
