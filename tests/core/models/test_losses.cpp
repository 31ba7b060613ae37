#include "core/losses/loss.h"
#include "tests/core/models/restoring.h"
#include "tests/support/refusals.h"
#include "tests/support/test_classes.h"

using namespace pdscope;
using namespace pdscope::testing;

class TestLosses : public QObject, Restoring {
  Q_OBJECT

  static ModelKind kind(std::string_view name) { return fromName<ModelKind>(name).value_or(ModelKind()); }

 private slots:
  void theReleasedEnumerationsNameTheirEntries() {
    QStringList names;
    for (const DataFit fit : {DataFit::BasisPursuit, DataFit::Lasso, DataFit::Bpdn, DataFit::Lad, DataFit::Logistic,
                              DataFit::Huber, DataFit::Poisson})
      names << lossOf(fit).name.data();
    for (const Method method : kMethods) names << nameOf(method).data();
    QCOMPARE(names.join(' '), "bp lasso bpdn lad logistic huber poisson auto pda block coordinate");
  }

  void eachProximalMapMinimisesAndHasItsDerivative() {
    Random random(1);
    for (const DataFit fit : {DataFit::Logistic, DataFit::Huber, DataFit::Poisson}) {
      for (int trial = 0; trial < 200; ++trial) {
        const Vector b = Vector::Constant(1, trial % 2);
        const SharedProx loss = lossOf(fit).ofMisfit({.b = b, .delta = 0.4, .own = trial % 3 * 0.2});
        const double step = std::exp(2 * random.normal());
        const Vector z = 3 * normalVector(1, random);
        const auto mapped = [&](Vector from) {
          loss->apply({0, 1}, step, from);
          return from;
        };
        const auto cost = [&](const Vector& r) { return step * loss->value(r) + (r - z).squaredNorm() / 2; };
        // Downward, Poisson's may leave its domain.
        VERIFY_AT_MOST(cost(mapped(z)), cost(mapped(z).array() + 1e-4));
        VERIFY_AT_MOST(cost(mapped(z)), cost(mapped(z.array() - 1e-2)) + 1e-12);
        Matrix derivative = Matrix::Ones(1, 1);
        QVERIFY(loss->differentiate({0, 1}, step, z, derivative));
        VERIFY_AT_MOST(std::abs((mapped(z.array() + 1e-6)[0] - mapped(z)[0]) / 1e-6 - derivative(0, 0)), 1e-3);
      }
    }
  }

  void dataOnWhichALossHasNoMeaningIsRefused() {
    const auto solveWith = [](const Vector& b, const ModelOptions& options) {
      return solved(problemIn({Array::ofMatrix("A", Matrix{{1, 2}, {0, 0}}), Array::ofVector("b", b)}, {}), {},
                    options);
    };
    VERIFY_REFUSED(solveWith(Vector{{3, -1}}, {.kind = kind("poisson")}), "Entry 2 is -1");
    VERIFY_REFUSED(solveWith(Vector{{3, 1}}, {.kind = kind("poisson")}), "--background");
    VERIFY_REFUSED(solveWith(Vector{{3, 1}}, {.kind = kind("logistic")}), "Entry 1 is 3");
    VERIFY_REFUSED(solveWith(Vector{{3, 1}}, {.kind = kind("huber"), .delta = 0}), "more than 0");
    VERIFY_REFUSED(solveWith(Vector{{3, 1}}, {.kind = kind("lasso"), .ofLosses = {{"background", 1}}}),
                   "it is for --model poisson");
  }

  // With so large a λ the optimum is flat, and the likeliest level of counts is their mean.
  void countsKeepTheirMeaningWhenALevelIsSubtracted() {
    const Vector counts{{90, 100, kNaN, 130, 95, 101, kNaN, 107, 99, 110}};
    const Restored flat = restore(counts, {.prior = "tv", .denoises = true},
                                  {.model = {.lambda = 50, .kind = kind("poisson")}, .solver = {.prove = true}});
    VERIFY_AT_MOST(maxAbs((flat.samples.array() - 104).matrix()), 1e-4);
  }

  // A constant x has no jumps, and here it separates the classes.
  void classesThatSeparateAtNoPenaltyGetAWarning() {
    Random random(4);
    const Vector labels = Vector::NullaryExpr(12, [](Index i) { return i < 6 ? -1.0 : 1.0; });
    const Matrix a = labels.asDiagonal() * normalMatrix(12, 5, random).cwiseAbs();
    const Problem problem = problemIn({Array::ofMatrix("A", a), Array::ofVector("b", labels)}, {});
    ModelOptions options{.kind = kind("logistic")};
    QCOMPARE(solved(problem, {}, options).report.advice, "");
    options.prior = "tv";
    QVERIFY(solved(problem, {}, options).report.advice.starts_with("The two classes can be told apart perfectly"));
  }

  void withItsDefaultsHuberResistsOutliers() {
    Random random(2);
    const Matrix a = normalMatrix(120, 10, random);
    const Vector x = Vector::LinSpaced(10, -3, 6);
    Vector b = a * x + 0.1 * normalVector(120, random);
    b.head(8).array() += 40;
    const Problem problem = problemIn({Array::ofMatrix("A", a), Array::ofVector("b", b)}, {});
    VERIFY_AT_MOST(relativeError(solved(problem, {}, {.kind = kind("huber")}).x, x),
                   0.4 * relativeError(solved(problem, {}, {.kind = kind("lasso")}).x, x));
  }

  // Momentum, a gradient step on the known samples, the denoiser, and then the mean of the last epochs.
  void iterativeThresholdingFollowsItsPlainStatement() {
    const Vector wave = Vector::LinSpaced(200, 0, 40).array().sin();
    const SignalSource source{.signal = fileWith(Array::ofVector("wave", wave)), .keep = 0.6, .prior = "local"};
    const Problem problem = Problem::of(loadSignal(source, {}, progress_), progress_);
    for (const double lambda : {0.0, 0.05}) {
      const ModelOptions options = lambda > 0 ? ModelOptions{.lambda = lambda, .kind = ModelKind::Lasso}
                                              : ModelOptions{.kind = ModelKind::BasisPursuit};
      QVERIFY(isDenoised(capabilitiesOf(problem, options), {}) &&
              !isDenoised(capabilitiesOf(problem, options), {.prove = true}));
      const std::shared_ptr<const Shrinkage> denoiser = inverseProblemOf(problem, options).terms[0].shrinkage;
      const Vector known = problem.system->a().asSelection()->withGaps(problem.system->b());
      Vector x = *problem.domain.estimate;
      Vector ahead = x;
      Vector sum = Vector::Zero(x.size());
      double count = 0;
      Shrinkage::Memory memory;
      Solver solver(modelOf(problem, {options}), {}, progress_);
      while (solver.status() == Status::Running) {
        solver.step();
        const double threshold = std::max(denoiser->firstThreshold() * std::pow(0.955, solver.epoch()), lambda);
        Vector next = lambda > 0 ? Vector(known.array().isNaN().select(ahead, known)) : ahead;
        denoiser->apply(next, threshold, memory);
        if (lambda == 0) next = known.array().isNaN().select(next, known);
        ahead = next + 0.78 * (next - x);
        x = next;
        if (threshold == lambda) sum += x;
        count += threshold == lambda ? 1 : 0;
        VERIFY_AT_MOST(maxAbs(solver.iterate().x - (count > 0 ? Vector(sum / count) : x)), 1e-5);
      }
      QVERIFY(solver.epoch() > 20 && solver.status() == Status::EarlyStop);
    }
  }
};

PDSCOPE_TEST(TestLosses, QCoreApplication)
#include "test_losses.moc"
