#include <Eigen/LU>

#include "core/losses/loss.h"
#include "core/priors/prior.h"
#include "tests/support/problems.h"
#include "tests/support/test_classes.h"
#include "tests/support/trials.h"

using namespace pdscope;
using namespace pdscope::testing;

namespace {

enum class Extra { None, Nonnegative, Bounds, Ridge, Complex, Several, Joint };
constexpr std::array kExtraNames{"plain", "x ≥ 0", "bounds", "ridge", "complex", "several", "joint"};
constexpr Extent kFrame{4, 3};
constexpr Index kRows = 8;
constexpr double kLambda = 0.7;
constexpr double kDelta = 0.9;
constexpr double kBackground = 0.5;

// One problem in plain matrices, solved by textbook ADMM. X has a column for each right-hand side. Complex data is
// held as real parts above imaginary ones.
struct Reference {
  Reference(ModelKind fitKind, const Term& term, Extra extraKind, Random& random)
      : fit(fitKind), extra(extraKind), isSquared(term.isSquared) {
    Progress progress;
    const Index n = kFrame.size();
    d = term.analysis ? term.analysis->toDense(progress) : Matrix::Identity(n, n);
    for (Index j = 0; term.basis && j < n; ++j) term.basis->analyze(d.col(j));
    for (Index row = 0; row < d.rows(); ++row)
      groups.push_back(term.groups.empty() ? row / term.run : term.groups[row]);
    for (Index row = 0; term.entryWeights && row < d.rows(); ++row) d.row(row) *= (*term.entryWeights)[groups[row]];
    a = normalMatrix(kRows, n, random);
    if (extra == Extra::Complex) {
      a = realForm(a, normalMatrix(kRows, n, random));
      d = realForm(d, 0 * d);
      const Indices once = groups;
      groups.insert(groups.end(), once.begin(), once.end());
    }
    for (Index row = 0; row < a.rows(); ++row) measurements.push_back(row % kRows);
    b = a * normalMatrix(a.cols(), extra >= Extra::Several ? 2 : 1, random).cwiseMax(0).cwiseMin(1);
    if (is("logistic")) {
      // One row has both labels. Otherwise a constant x, which some priors leave free, could part the classes, and
      // there would be no optimum.
      b = (b.array() > 0).cast<double>();
      a.row(1) = a.row(0);
      b.row(1) = 1 - b.row(0).array();
    }
    if (!is("poisson")) return;
    a = a.cwiseAbs();
    b = (2 * b.array()).abs().floor();
  }

  bool is(std::string_view name) const { return nameOf(fit) == name; }
  bool isSmooth() const { return is("huber") || is("logistic") || is("poisson"); }
  // Of one row of those losses, at z = (Ax)ᵢ.
  double rowLoss(double z, double y) const {
    if (is("logistic")) return std::log1p(std::exp(y > 0 ? -z : z));
    if (is("huber")) return std::abs(z - y) <= kDelta ? (z - y) * (z - y) / 2 : kDelta * (std::abs(z - y) - kDelta / 2);
    return z + kBackground - y + (y > 0 ? y * std::log(y / (z + kBackground)) : 0);
  }
  // The root of z − v + the loss's derivative.
  double rowProx(double v, double y) const {
    if (is("huber")) return v - std::clamp((v - y) / 2, -kDelta, kDelta);
    const double c = v + kBackground - 1;
    if (is("poisson")) return (c + std::sqrt(c * c + 4 * y)) / 2 - kBackground;
    double z = v;
    for (int k = 0; k < 14; ++k) z = v + y - 1 / (1 + std::exp(-z));
    return z;
  }

  static Matrix realForm(const Matrix& real, const Matrix& imaginary) {
    return (Matrix(2 * real.rows(), 2 * real.cols()) << real, -imaginary, imaginary, real).finished();
  }

  // For each entry, the length of its group.
  static Matrix lengths(const Matrix& z, const Indices& labels, bool joint) {
    Matrix sums = Matrix::Zero(z.rows(), z.cols());
    for (Index i = 0; i < z.rows(); ++i) sums.row(labels[i]) += z.row(i).cwiseAbs2();
    if (joint) sums = sums.rowwise().sum().replicate(1, z.cols()).eval();
    return sums(labels, Eigen::indexing::all).cwiseSqrt().cwiseMax(1e-300);
  }
  static double sumOfLengths(const Matrix& z, const Indices& labels, bool joint) {
    return z.cwiseAbs2().cwiseQuotient(lengths(z, labels, joint)).sum();
  }
  static Matrix shrunk(const Matrix& z, const Indices& labels, bool joint, double by) {
    return z.array() * (1 - by / lengths(z, labels, joint).array()).max(0);
  }

  double weight() const { return fit == ModelKind::Lasso || fit == ModelKind::Lad || isSmooth() ? kLambda : 1; }
  double ridge() const { return extra == Extra::Ridge ? 0.4 : 0; }
  Matrix withinBounds(const Matrix& x) const {
    return extra == Extra::Nonnegative ? x.cwiseMax(0)
           : extra == Extra::Bounds    ? Matrix(x.cwiseMax(-0.1).cwiseMin(1))
                                       : x;
  }
  Matrix proxOfFit(const Matrix& misfit) const {
    if (isSmooth()) return (misfit + b).binaryExpr(b, [this](double v, double y) { return rowProx(v, y) - y; });
    if (fit == ModelKind::Lasso) return misfit / 2;
    if (fit == ModelKind::Lad) return shrunk(misfit, measurements, false, 1);
    return misfit - shrunk(misfit, Indices(a.rows()), extra == Extra::Joint, fit == ModelKind::Bpdn ? kDelta : 0);
  }

  double violation(const Matrix& x) const {
    const Matrix misfit = a * x - b;
    const bool isConstraint = fit == ModelKind::BasisPursuit || fit == ModelKind::Bpdn;
    return (x - withinBounds(x)).norm() + (isConstraint ? (misfit - proxOfFit(misfit)).norm() : 0);
  }
  double objective(const Matrix& x) const {
    const Matrix misfit = a * x - b;
    return weight() * (isSquared ? (d * x).squaredNorm() / 2 : sumOfLengths(d * x, groups, extra == Extra::Joint)) +
           ridge() * x.squaredNorm() / 2 + (fit == ModelKind::Lasso ? misfit.squaredNorm() / 2 : 0) +
           (fit == ModelKind::Lad ? sumOfLengths(misfit, measurements, false) : 0) +
           (isSmooth() ? (misfit + b).binaryExpr(b, [this](double z, double y) { return rowLoss(z, y); }).sum() : 0);
  }

  Matrix optimum() const {
    const Matrix k =
        (Matrix(a.rows() + d.rows() + a.cols(), a.cols()) << a, d, Matrix::Identity(a.cols(), a.cols())).finished();
    const Matrix leastSquares = (k.transpose() * k).inverse() * k.transpose();
    Matrix z = Matrix::Zero(k.rows(), b.cols());
    Matrix u = z;
    for (int iteration = 0; iteration < 30'000; ++iteration) {
      const Matrix v = k * (leastSquares * (z - u)) + u;
      const double change = (v - z - u).norm();
      z << b + proxOfFit(v.topRows(a.rows()) - b),
          isSquared ? Matrix(v.middleRows(a.rows(), d.rows()) / (1 + weight()))
                    : shrunk(v.middleRows(a.rows(), d.rows()), groups, extra == Extra::Joint, weight()),
          withinBounds(v.bottomRows(a.cols()) / (1 + ridge()));
      u = v - z;
      if (iteration > 0 && change < 1e-7) break;
    }
    return z.bottomRows(a.cols());
  }

  ModelKind fit;
  Extra extra;
  bool isSquared;
  Matrix a;
  Matrix b;
  Matrix d;
  Indices groups;
  Indices measurements;
};

const Indices kGroups{0, 1, 2, 0, 1, 1, 3, 3, 2, 4, 0, 4};

Problem problemFor(const Reference& reference) {
  const auto arrayOf = [&](const char* name, const Matrix& values) {
    Array array = Array::ofMatrix(name, values.topRows(kRows));
    if (reference.extra == Extra::Complex) array.imaginary = std::make_shared<const Matrix>(values.bottomRows(kRows));
    return array;
  };
  const Vector labels = Vector::NullaryExpr(kFrame.size(), [](Index j) { return static_cast<double>(kGroups[j]); });
  std::vector arrays{arrayOf("A", reference.a.leftCols(kFrame.size())), arrayOf("b", reference.b),
                     Array::ofVector("groups", labels)};
  if (reference.extra == Extra::Bounds)
    arrays.insert(arrays.end(), {Array::ofScalar("lower", -0.1), Array::ofScalar("upper", 1)});
  return problemIn(arrays, {.model = reference.fit, .frameHeight = kFrame.height});
}

Matrix answerAsMatrix(const Problem& problem, const ModelOptions& options, const Result& result) {
  Progress progress;
  const Array x = problem.unknownsAsArray("x", unknownsOf(problem, options, result.x));
  const Matrix real = *x.dense(progress);
  return x.imaginary ? Matrix((Matrix(2 * real.rows(), 1) << real, *x.imaginary).finished()) : real;
}

}  // namespace

class TestCombinations : public QObject {
  Q_OBJECT

 private slots:
  void everyFitPriorExtraAndMethodAgreesWithAdmm_data() {
    QTest::addColumn<int>("kind");
    QTest::addColumn<QString>("name");
    for (const Loss& loss : losses()) {
      const ModelKind fit = fromName<ModelKind>(loss.name).value_or(ModelKind());
      for (const Prior& prior : priors())
        QTest::newRow(fmt::format("{} {}", nameOf(fit), prior.name).c_str())
            << static_cast<int>(fit) << QString(prior.name.data());
    }
  }

  void everyFitPriorExtraAndMethodAgreesWithAdmm() {
    QFETCH(int, kind);
    QFETCH(QString, name);
    const auto fit = static_cast<ModelKind>(kind);
    const Term term = priorNamed(name.toStdString()).make({.extent = kFrame, .groups = kGroups});
    QStringList faults;
    for (std::size_t index = 0; index < kExtraNames.size(); ++index) {
      const auto extra = static_cast<Extra>(index);
      if (!isTried(index + kind + (&priorNamed(name.toStdString()) - priors().data()))) continue;
      if (extra == Extra::Complex && !lossOf(fitOf(fit)).takesComplex) continue;
      Random random(kind, index);
      const Reference reference(fit, term, extra, random);
      const double least = reference.objective(reference.optimum());
      const Problem problem = problemFor(reference);
      ModelOptions options{.nonnegative = extra == Extra::Nonnegative,
                           .l2 = reference.ridge(),
                           .joint = extra == Extra::Joint,
                           .prior = name.toStdString()};
      if (fit == ModelKind::Bpdn || reference.is("huber")) options.delta = kDelta;
      if (reference.is("poisson")) options.ofLosses["background"] = kBackground;
      if (reference.weight() != 1) options.lambda = kLambda;
      for (const Method method : kMethods) {
        const Result result = solved(problem, {.method = method, .blockWidth = 5, .tolerance = 1e-6}, options);
        const Matrix x = answerAsMatrix(problem, options, result);
        const double error = std::max({std::abs(reference.objective(x) / least - 1), reference.violation(x),
                                       std::abs(result.report.measures.objective / least - 1)});
        if (result.report.status != Status::Optimal || !(error < 2e-4))
          faults << fmt::format("{}, {}: {} with an error of {:.2g}", kExtraNames[index], nameOf(method),
                                nameOf(result.report.status), error)
                        .c_str();
      }
    }
    QVERIFY2(faults.isEmpty(), qPrintable(faults.join('\n')));
  }
};

PDSCOPE_TEST(TestCombinations, QCoreApplication)
#include "test_combinations.moc"
