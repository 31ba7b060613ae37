#include <numeric>

#include "core/arrays/precision.h"
#include "tests/support/problems.h"
#include "tests/support/test_classes.h"

using namespace pdscope;
using namespace pdscope::testing;

namespace {

// What is done to a problem whose optimum is known by construction. Each keeps the optimum known.
enum class Twist { None, Shift, Rows, Columns, HugeEntry, HugePrice, Single, SixDigits };
constexpr std::array kTwists{Twist::None,      Twist::Shift,     Twist::Rows,   Twist::Columns,
                             Twist::HugeEntry, Twist::HugePrice, Twist::Single, Twist::SixDigits};

struct Planted {
  std::vector<Array> arrays;
  Vector answer;  ///< of the first entries of x
  ProblemSource source = {};
  ModelOptions model = {};
  Vector units = {};  ///< what each entry's error is relative to; empty for 1
};

Matrix rounded(const Matrix& values, Twist twist) {
  if (twist == Twist::Single) return values.cast<float>().cast<double>();
  if (twist != Twist::SixDigits) return values;
  return values.unaryExpr([](double value) { return std::stod(fmt::format("{:.6g}", value)); });
}

Vector scalesIf(bool wanted, Index size, Random& random) {
  return Vector::NullaryExpr(size, [&] { return wanted ? std::pow(10, random.uniform(-5, 5)) : 1; });
}

double huge(Random& random) { return std::pow(10, random.uniform(7, 11)); }

Index someEntryOf(const Vector& x) { return supportOf(x)[0]; }

Planted basisPursuitWith(Twist twist, Random& random) {
  Matrix a = normalMatrix(45, 80, random);
  const bool rounds = twist == Twist::Single || twist == Twist::SixDigits;
  if (rounds) a = normalMatrix(60, 45, random) * a;
  Vector x = sparseVector(80, 3 + random.below(4), random);
  if (twist == Twist::HugeEntry) x[someEntryOf(x)] *= huge(random);
  const Vector columns = scalesIf(twist == Twist::Columns, 80, random);
  Vector weights = columns;
  if (twist == Twist::HugePrice) weights = (x.array() == 0).select(random.below(2) == 0 ? kInfinity : 1e14, weights);
  a = scalesIf(twist == Twist::Rows, a.rows(), random).asDiagonal() * a;
  Vector b = a * x;
  if (twist == Twist::Shift) b.array() += huge(random) / 100;
  return {{Array::ofMatrix("A", rounded(a * columns.asDiagonal(), twist)), Array::ofVector("b", rounded(b, twist)),
           Array::ofVector("weights", weights)},
          x.cwiseQuotient(columns),
          {.centre = twist == Twist::Shift},
          {},
          columns.cwiseInverse()};
}

// The residual y is chosen first, and each column is then moved along it until it has the correlation that x calls for.
Planted denoisingWith(ModelKind kind, Twist twist, Random& random) {
  Matrix a = normalMatrix(30, 50, random);
  Vector y = normalVector(30, random);
  if (twist == Twist::Shift) {
    a.rowwise() -= a.colwise().mean().eval();
    y.array() -= y.mean();
  }
  Vector x = sparseVector(50, 6, random);
  for (Index j = 0; j < 50; ++j) {
    const double wanted = x[j] == 0 ? random.uniform(-0.8, 0.8) : -std::copysign(1, x[j]);
    a.col(j) += (wanted - a.col(j).dot(y)) / y.squaredNorm() * y;
  }
  if (twist == Twist::HugeEntry) x[someEntryOf(x)] *= huge(random) / 10;
  const Vector columns = scalesIf(twist == Twist::Columns, 50, random);
  const Vector weights = twist == Twist::HugePrice ? Vector((x.array() == 0).select(1e14, columns)) : columns;
  Vector b = a * x - y;
  if (twist == Twist::Shift) {
    a.array() += 1e6;
    b.array() += 1.7e9;
  }
  return {{Array::ofMatrix("A", rounded(a * columns.asDiagonal(), twist)), Array::ofVector("b", rounded(b, twist)),
           Array::ofVector("weights", weights)},
          x.cwiseQuotient(columns),
          {.centre = twist == Twist::Shift, .model = kind},
          kind == ModelKind::Lasso ? ModelOptions{.lambda = 1} : ModelOptions{.delta = y.norm()},
          columns.cwiseInverse()};
}

// With λ = 1. z is a subgradient of the variation at x, and b is made to balance it.
Planted variationWith(bool withMatrix, Twist twist, Random& random) {
  constexpr Index kLength = 40;
  Vector x(kLength);
  for (Index j = 0; j < kLength; ++j) x[j] = j % 5 == 0 ? 3 * random.normal() : x[j - 1];
  x[17] += twist == Twist::HugeEntry ? huge(random) / 10 : 5;
  Vector subgradient = Vector::Zero(kLength);
  for (Index j = 0; j + 1 < kLength; ++j) {
    const double z = x[j + 1] == x[j] ? random.uniform(-0.8, 0.8) : std::copysign(1, x[j + 1] - x[j]);
    subgradient.segment(j, 2) += Eigen::Vector2d(-z, z);
  }
  if (twist == Twist::Shift) x.array() += huge(random) / 100;
  Planted planted{{}, x, {.model = ModelKind::TotalVariation}, {.lambda = 1}};
  if (!withMatrix) {
    planted.arrays = {Array::ofVector("b", rounded(x + subgradient, twist))};
    return planted;
  }
  // A reflection is its own inverse.
  const Vector normal = normalVector(kLength, random).normalized();
  const Matrix a = Matrix::Identity(kLength, kLength) - 2 * normal * normal.transpose();
  planted.arrays = {Array::ofMatrix("A", rounded(a, twist)),
                    Array::ofVector("b", rounded(a * (x + subgradient), twist))};
  return planted;
}

Planted programWith(Twist twist, Random& random) {
  Matrix a = normalMatrix(8, 20, random);
  a.leftCols(8).diagonal().array() += 5;
  Vector x = Vector::NullaryExpr(20, [&](Index j) { return j < 8 ? random.uniform(1, 3) : 0; });
  const Vector reduced = Vector::NullaryExpr(20, [&](Index j) { return j < 8 ? 0 : random.uniform(1, 3); });
  Vector c = reduced - a.transpose() * normalVector(8, random);
  if (twist == Twist::HugeEntry) x[0] *= huge(random) / 100;
  if (twist == Twist::HugePrice) c.tail(2) << 1e13, kInfinity;
  const Vector columns = scalesIf(twist == Twist::Columns, 20, random);
  a = scalesIf(twist == Twist::Rows, 8, random).asDiagonal() * a;
  return {{Array::ofMatrix("A", rounded(a * columns.asDiagonal(), twist)), Array::ofVector("b", rounded(a * x, twist)),
           Array::ofVector("c", rounded(c.cwiseProduct(columns), twist))},
          x.cwiseQuotient(columns),
          {},
          {},
          columns.cwiseInverse()};
}

// Each source sends all to one target, and every other route has a positive reduced cost.
Planted transportWith(Twist twist, Random& random) {
  constexpr Index kNodes = 9;
  Indices partner(kNodes);
  std::iota(partner.begin(), partner.end(), 0);
  random.shuffle(partner);
  Vector source = Vector::NullaryExpr(kNodes, [&] { return random.uniform(1, 3); });
  if (twist == Twist::HugeEntry) source[0] *= huge(random) / 100;
  const double price = std::array{1e9, 1e13, 1e32, kInfinity}[random.below(4)];
  Matrix cost = normalVector(kNodes, random).replicate(1, kNodes).rowwise() + normalVector(kNodes, random).transpose();
  Matrix plan = Matrix::Zero(kNodes, kNodes);
  for (Index i = 0; i < kNodes; ++i) {
    plan(i, partner[i]) = source[i];
    for (Index j = 0; j < kNodes; ++j) {
      if (j != partner[i])
        cost(i, j) += twist == Twist::HugePrice && random.below(3) > 0 ? price : random.uniform(0.2, 1);
    }
  }
  if (twist == Twist::Shift) cost.array() += huge(random) / 10;
  if (twist == Twist::Rows) cost.row(2).array() += huge(random) / 10;
  return {{Array::ofMatrix("cost", rounded(cost, twist)), Array::ofVector("source", rounded(source, twist)),
           Array::ofVector("target", rounded(plan.colwise().sum().transpose(), twist))},
          plan.reshaped()};
}

Planted consensusWith(Twist twist, Random& random) {
  Vector points = normalVector(9, random);
  if (twist == Twist::HugeEntry) points[3] = huge(random);
  if (twist == Twist::Shift) points.array() += huge(random) / 100;
  points = rounded(points, twist);
  Matrix edges(9, 2);
  for (Index i = 0; i < 9; ++i) edges.row(i) << static_cast<double>(i), static_cast<double>((i + 1) % 9);
  Vector sorted = points;
  std::ranges::sort(sorted);
  return {{Array::ofVector("points", points), Array::ofMatrix("edges", edges)}, Vector::Constant(9, sorted[4])};
}

Planted robustPcaWith(Twist twist, Random& random) {
  const auto signs = [&] { return Vector(normalVector(30, random).cwiseSign()); };
  Matrix lowRank = signs() * signs().transpose();
  if (twist == Twist::Shift) lowRank.array() += huge(random) / 1e4;
  Vector outliers = 5 * sparseVector(900, 12, random);
  if (twist == Twist::HugeEntry) outliers[someEntryOf(outliers)] *= huge(random) / 10;
  return {{Array::ofMatrix("M", rounded(lowRank + outliers.reshaped(30, 30), twist))}, lowRank.reshaped()};
}

}  // namespace

class TestTrust : public QObject {
  Q_OBJECT

 private slots:
  void everySuccessIsRight_data() {
    QTest::addColumn<int>("family");
    for (int family = 0;
         const char* name : {"bp", "lasso", "bpdn", "denoising", "tv", "lp", "transport", "consensus", "rpca"})
      QTest::newRow(name) << family++;
  }

  // Auto must also succeed. The paper's methods may run out of epochs, and so may a first-order Auto on a huge range.
  void everySuccessIsRight() {
    QFETCH(int, family);
    const std::array<std::function<Planted(Twist, Random&)>, 9> makers{basisPursuitWith,
                                                                       std::bind_front(denoisingWith, ModelKind::Lasso),
                                                                       std::bind_front(denoisingWith, ModelKind::Bpdn),
                                                                       std::bind_front(variationWith, false),
                                                                       std::bind_front(variationWith, true),
                                                                       programWith,
                                                                       transportWith,
                                                                       consensusWith,
                                                                       robustPcaWith};
    const int trials = std::max(2, qEnvironmentVariableIntValue("PDSCOPE_TRIALS"));
    QStringList faults;
    for (int trial = 0; trial < trials; ++trial) {
      for (const Twist twist : kTwists) {
        Random random(trial, static_cast<std::uint64_t>(twist));
        const Planted planted = makers[family](twist, random);
        const Problem problem = problemIn(planted.arrays, planted.source);
        for (const Method method : {Method::Auto, kMethods[1 + (trial + static_cast<int>(twist)) % 3]}) {
          const Result result = solved(problem,
                                       {.method = method,
                                        .blockWidth = 7,
                                        .tolerance = capabilitiesOf(problem, planted.model).tolerance,
                                        .maxEpochs = method == Method::Auto || family != 8 ? 3000 : 300},
                                       planted.model);
          const bool isArchived = family == 5;  // a program's x is scaled inside
          const Vector x = isArchived ? Vector(answerOf(problem, result, "x")) : result.x.head(planted.answer.size());
          Eigen::ArrayXd errors =
              (x - planted.answer).array().abs() - 1e-7 * planted.answer.array().abs() * (twist != Twist::Shift);
          if (planted.units.size() > 0) errors /= planted.units.array();
          const bool solves = isSolved(result.report.status);
          const bool claimsOtherwise =
              result.report.status == Status::Infeasible || result.report.status == Status::Unbounded;
          const bool isFirstOrder = family == 4 || family == 5 || family == 7;
          const bool mayRunOut =
              method != Method::Auto || (isFirstOrder && (twist == Twist::HugeEntry || twist == Twist::Shift));
          if (solves ? errors.maxCoeff() <= 5e-3 : mayRunOut && !claimsOtherwise) continue;
          faults << QString::fromStdString(fmt::format("trial {}, twist {}, {}: {} with an error of {:.2g}", trial,
                                                       static_cast<int>(twist), nameOf(method),
                                                       nameOf(result.report.status), errors.maxCoeff()));
        }
      }
    }
    QVERIFY2(faults.isEmpty(), qPrintable(faults.join('\n')));
  }

  void precisionIsToldFromTheDigits() {
    Random random(1);
    const Matrix exact = normalMatrix(30, 20, random);
    const auto roundingIn = [](const Matrix& values) { return roundingOf(Array::ofMatrix("A", values)); };
    const auto printed = [&](const Matrix& values, fmt::format_string<double> format) {
      return Matrix(values.unaryExpr([&](double value) { return std::stod(fmt::format(format, 1 * value)); }));
    };
    const Matrix single = rounded(exact, Twist::Single);
    for (const Matrix& values : {exact, Matrix((1e6 * exact).array().round()), Matrix((8 * exact).array().round() / 8),
                                 printed(exact, "{:.2f}")})
      QCOMPARE(roundingIn(values).error, 0.0);
    QCOMPARE(roundingIn(single).cause, "single precision");
    QCOMPARE(roundingIn(printed(single, "{:.9g}")).cause, "single precision");
    QCOMPARE(roundingIn(printed(exact, "{:.6g}")).cause, "6 digits");
    for (const Matrix& values :
         {single, printed(exact, "{:.5g}"), printed(exact, "{:.7f}"), printed(exact, "{:.12g}")}) {
      VERIFY_AT_MOST(2 * relativeError(values, exact), roundingIn(values).error);
      VERIFY_AT_MOST(roundingIn(values).error, 12 * relativeError(values, exact));
    }
  }

  void roundingDoesNotRaiseTheRankOfNoisyData() {
    for (const Twist twist : {Twist::Single, Twist::SixDigits}) {
      Random random(2);
      const Matrix a = normalMatrix(60, 30, random) * normalMatrix(30, 100, random);
      const Vector b = a * sparseVector(100, 4, random) + 0.1 * normalVector(60, random);
      const Result result = solved(problemOf(rounded(a, twist), rounded(b, twist)));
      VERIFY_STATUS(result, Status::LeastSquares);
      VERIFY_AT_MOST(relativeError(result.x, solved(problemOf(a, b)).x), 1e-3);
    }
  }

  void aColumnOfRoundoffOrOfUnixTimesIsNoObstacle() {
    Random random(3);
    Matrix a = normalMatrix(50, 4, random);
    for (Index i = 0; i < 50; ++i) a.row(i).head(2) << (i % 2 == 0 ? 0.3 : 0.1 + 0.2), 1.7e9 + 86400.0 * i;
    const Vector x{{0, 2e-6, 3, 0}};
    const Vector b = a * x + 1e-3 * normalVector(50, random);
    for (const bool scale : {false, true}) {
      const Problem problem =
          problemIn({Array::ofMatrix("A", a), Array::ofVector("b", b)}, {.centre = true, .scale = scale});
      const Result result = solved(problem, {}, {.lambda = 0.05, .kind = ModelKind::Lasso});
      VERIFY_STATUS(result, Status::Optimal);
      QCOMPARE(result.x[0], 0.0);
      VERIFY_AT_MOST(std::abs(result.x[1] / x[1] - 1) + std::abs(result.x[2] / x[2] - 1), 1e-2);
    }
    for (const ModelOptions& model : {ModelOptions(), ModelOptions{.lambda = 0.05, .kind = ModelKind::Lasso}}) {
      const Result result = solved(problemOf(a.rightCols(3), b), {}, model);
      QVERIFY(isSolved(result.report.status));
      VERIFY_AT_MOST(std::abs(result.x[0] / x[1] - 1) + std::abs(result.x[1] / x[2] - 1), 1e-2);
    }
  }

  void forbiddenRoutesMayBeNeeded() {
    const auto transportAt = [](double price) {
      return problemIn({Array::ofMatrix("cost", Matrix{{2, 1, price}, {1, 2, price}, {price, price, 1}}),
                        Array::ofVector("source", Vector{{1, 2, 1}}), Array::ofVector("target", Vector{{1, 1, 2}})});
    };
    const Result priced = solved(transportAt(1e13));
    VERIFY_STATUS(priced, Status::Optimal);
    VERIFY_AT_MOST(maxAbs(priced.x - Vector{{0, 1, 0, 1, 0, 0, 0, 1, 1}}), 1e-9);
    for (const Method method : kMethods) {
      const Result forbidden = solved(transportAt(kInfinity), {.method = method});
      VERIFY_STATUS(forbidden, Status::Infeasible);
      QCOMPARE(forbidden.certificate, (Vector{{1, 1, 0, -1, -1, 0}}));
    }
  }

  void aProgramMayHaveBoundsOnly() {
    const Problem problem = problemIn({Array::ofMatrix("A", Matrix::Zero(1, 2)), Array::ofVector("c", Vector{{1, -2}}),
                                       Array::ofVector("upper", Vector{{4, 4}}), Array::ofScalar("row_upper", 1)});
    for (const Method method : kMethods) {
      const Result result = solved(problem, {.method = method});
      VERIFY_STATUS(result, Status::Optimal);
      QCOMPARE(result.report.measures.objective, -8.0);
    }
  }

  void theEpochLimitHoldsForEachRightHandSide() {
    Random random(4);
    const Matrix a = normalMatrix(30, 60, random);
    Matrix x(60, 50);
    for (auto column : x.colwise()) column = sparseVector(60, 3, random);
    const Problem problem = problemIn({Array::ofMatrix("A", a), Array::ofMatrix("b", a * x)});
    VERIFY_AT_MOST(relativeError(solved(problem, {.maxEpochs = 30}).x, x.transpose().reshaped()), 0.1);
  }

  void theEarlyStopWaitsForTheSignal() {
    const Problem problem = generated({.kind = ProblemKind::LowRank, .rows = 240, .cols = 600, .nonzeros = 10});
    for (const Method method : {Method::Pda, Method::Coordinate}) {
      const double suggested = solved(problem, {.method = method, .maxEpochs = 0, .earlyStop = true}).report.sigma;
      for (const double factor : {0.3, 1.0, 1.6, 8.0}) {
        const Result result =
            solved(problem, {.method = method, .steps = {.sigma = factor * suggested}, .earlyStop = true});
        VERIFY_STATUS(result, Status::EarlyStop);
        VERIFY_AT_MOST(result.report.leastError, 0.02);
        VERIFY_AT_MOST(result.report.measures.signalError, 0.01);
      }
    }
    const Report cutShort = solved(problem, {.method = Method::Pda, .maxEpochs = 30, .earlyStop = true}).report;
    QCOMPARE(cutShort.status, Status::EpochLimit);
    QVERIFY2(cutShort.advice.find("has not found") != std::string::npos, cutShort.advice.c_str());
  }

  void aCrowdedSignalIsFoundOrSaidToBeMissed() {
    for (const Index nonzeros : {30, 45, 100}) {
      const Problem problem =
          generated({.rows = 140, .cols = 600, .nonzeros = nonzeros, .noise = Noise::Gaussian, .noiseLevel = 0.3});
      for (const Method method : {Method::Pda, Method::Coordinate}) {
        const Report report = solved(problem, {.method = method, .maxEpochs = 2000, .earlyStop = true}).report;
        QVERIFY(report.measures.signalError < 0.05 || (nonzeros > 30 && !report.advice.empty()));
      }
    }
  }

  void thePapersRuleWarnsOfTinyData() {
    Random random(5);
    const Matrix a = normalMatrix(20, 40, random);
    const Report report = solved(problemOf(a, 1e-9 * a * sparseVector(40, 2, random)),
                                 {.method = Method::Pda, .steps = {.sigma = 1}, .paperStop = true})
                              .report;
    QVERIFY2(report.advice.find("absolute") != std::string::npos, report.advice.c_str());
  }

  void anUnusedArrayIsNamed() {
    const Array a = Array::ofMatrix("A", Matrix::Identity(2, 2));
    const Array ones = Array::ofVector("b", Vector::Ones(2));
    for (const auto& arrays : {std::vector{a, ones}, std::vector{a.renamed("M"), a.renamed("L_true")},
                               std::vector{a.renamed("cost"), ones.renamed("source"), ones.renamed("target")}}) {
      std::vector<Array> all = arrays;
      QVERIFY(problemIn(all).arrays.notes.empty());
      all.push_back(ones.renamed("wieghts"));
      QVERIFY(problemIn(all).arrays.notes.at(0).starts_with("Not used: wieghts."));
    }
  }
};

PDSCOPE_TEST(TestTrust, QCoreApplication)
#include "test_trust.moc"
