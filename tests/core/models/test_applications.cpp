#include <numeric>

#include "core/functions/distances.h"
#include "core/loading/answer_file.h"
#include "core/run/slack_form.h"
#include "tests/support/problems.h"
#include "tests/support/test_classes.h"

using namespace pdscope;
using namespace pdscope::testing;

namespace {

Problem denoising(const Matrix& b, Signal::Layout layout = Signal::Layout::Image) {
  return problemIn({Array::ofMatrix("b", b)}, {.model = ModelKind::TotalVariation, .layout = layout});
}

Matrix denoised(const Problem& problem, const Result& result) {
  Progress progress;
  return *signalOfAnswer(problem, {}, result.x).toArray("x").dense(progress);
}

Problem moving(const Matrix& cost, const Vector& source, const Vector& target) {
  return problemIn(
      {Array::ofMatrix("cost", cost), Array::ofVector("source", source), Array::ofVector("target", target)});
}

Problem agreeing(const Matrix& points, const Matrix& edges) {
  return problemIn({Array::ofMatrix("points", points), Array::ofMatrix("edges", edges)});
}

double cheapestAssignment(const Matrix& cost) {
  Indices order(cost.rows());
  std::iota(order.begin(), order.end(), 0);
  double least = kInfinity;
  do {
    double sum = 0;
    for (Index i = 0; i < cost.rows(); ++i) sum += cost(i, order[i]);
    least = std::min(least, sum);
  } while (std::next_permutation(order.begin(), order.end()));
  return least;
}

}  // namespace

class TestApplications : public QObject {
  Q_OBJECT

 private slots:
  void aCompositeNeedsOnlyItsProximalMaps() {
    // ½‖v − (5, 5)‖² + |2v₁ − 2| + |100v₂|
    Progress progress;
    const Problem k = problemOf(Matrix{{2, 0}, {0, 100}}, Vector{{2, 0}});
    const Model model = slackForm(*k.system, std::make_shared<HalfSquare>(Vector{{5, 5}}),
                                  {{std::make_shared<L1Distance>(Vector::Zero(2)), 2}});
    for (const Method method : kMethods) {
      const Result result = solve(model, {.method = method}, progress);
      VERIFY_STATUS(result, Status::Optimal);
      VERIFY_AT_MOST(maxAbs(result.x - Vector{{3, 0}}), 1e-4);
    }
  }

  void aStepMovesByLambdaOverItsLength() {
    const Vector step{{0, 0, 0, 0, 3, 3}};
    const Vector wanted{{0.25, 0.25, 0.25, 0.25, 2.5, 2.5}};
    const Problem measured = problemIn({Array::ofMatrix("A", Matrix::Identity(6, 6)), Array::ofVector("b", step)},
                                       {.model = ModelKind::TotalVariation});
    for (const Method method : kMethods) {
      for (const Problem& problem :
           {denoising(step), denoising(step.replicate(1, 3)), denoising(step.transpose().replicate(3, 1)), measured}) {
        const Result result = solved(problem, {.method = method, .blockWidth = 4, .tolerance = 1e-11}, {.lambda = 1});
        VERIFY_STATUS(result, Status::Optimal);
        const Matrix x = denoised(problem, result);
        VERIFY_AT_MOST(maxAbs((x.rows() == 6 ? Vector(x.col(0)) : Vector(x.row(2))) - wanted), 1e-5);
      }
    }
  }

  void autoDenoisesAsThePapersMethodDoes() {
    Random random(1);
    for (int trial = 0; trial < 20; ++trial) {
      const Problem problem =
          denoising(normalMatrix(2 + random.below(12), trial % 2 == 0 ? 1 : 2 + random.below(6), random),
                    trial % 3 == 0 ? Signal::Layout::Channels : Signal::Layout::Image);
      const ModelOptions options{.lambda = random.uniform(0.05, 2)};
      const Result result = solved(problem, {.tolerance = 1e-12}, options);
      VERIFY_STATUS(result, Status::Optimal);
      VERIFY_AT_MOST(maxAbs(result.x - solved(problem, {.method = Method::Pda, .tolerance = 1e-12}, options).x), 1e-4);
    }
  }

  void totalVariationFillsGapsAndLeavesTimesAlone() {
    const Problem problem = denoising(Matrix{{1, 7}, {2, kNaN}, {4, 7}, {9, 7}}, Signal::Layout::Channels);
    const Result result = solved(problem, {}, {.lambda = 1});
    VERIFY_STATUS(result, Status::Optimal);
    VERIFY_AT_MOST(relativeError(denoised(problem, result), Matrix{{1, 7}, {2, 7}, {4, 7}, {9, 7}}), 1e-7);
    QVERIFY(refusalOf([] { denoising(Vector{{1, kInfinity}}); }).contains("sample 2 (counted from 1) is infinite"));
  }

  void transportFindsTheCheapestAssignment() {
    Random random(2);
    for (int trial = 0; trial < 40; ++trial) {
      const Index size = 1 + random.below(7);
      const Matrix cost = Matrix::NullaryExpr(size, size, [&] { return static_cast<double>(random.below(9) - 1); });
      const Problem problem = moving(cost, Vector::Ones(size), Vector::Ones(size));
      const Result result = solved(problem, {.method = kMethods[trial % 4], .blockWidth = 5});
      VERIFY_STATUS(result, Status::Optimal);
      VERIFY_AT_MOST(std::abs(result.report.measures.objective - cheapestAssignment(cost)), 1e-5);
    }
  }

  void transportOnALineKeepsTheOrder() {
    // For a convex cost of distance, filling the targets from left to right is optimal.
    Random random(3);
    for (int trial = 0; trial < 10; ++trial) {
      const auto masses = [&](Index size) {
        Vector values = Vector::NullaryExpr(size, [&] { return static_cast<double>(random.below(4)); });
        values[0] += 1;
        return Vector(values / values.sum());
      };
      Vector source = masses(20 + random.below(30));
      Vector target = masses(20 + random.below(30));
      const Matrix cost = Matrix::NullaryExpr(source.size(), target.size(),
                                              [](Index i, Index j) { return static_cast<double>((i - j) * (i - j)); });
      const Problem problem = moving(cost, source, target);
      const Result result = solved(problem, {.maxEpochs = 200});
      VERIFY_STATUS(result, Status::Optimal);
      const Matrix plan = answerOf(problem, result, "plan");
      VERIFY_AT_MOST(maxAbs(plan.rowwise().sum() - source) + maxAbs(plan.colwise().sum().transpose() - target), 1e-8);
      double least = 0;
      for (Index i = 0, j = 0; i < source.size() && j < target.size(); source[i] == 0 ? ++i : ++j) {
        const double amount = std::min(source[i], target[j]);
        least += amount * cost(i, j);
        source[i] -= amount;
        target[j] -= amount;
      }
      VERIFY_AT_MOST(std::abs(plan.cwiseProduct(cost).sum() / least - 1), 1e-7);
    }
  }

  void marginalsMayDifferByRoundingOnly() {
    VERIFY_STATUS(solved(moving(Matrix::Ones(1, 3), Vector{{1}}, Vector::Constant(3, 0.333333))), Status::Optimal);
    QVERIFY(refusalOf([] {
              moving(Matrix::Ones(1, 2), Vector{{1}}, Vector{{0.5, 0.75}});
            }).contains("sums to 1 and target to 1.25"));
    QVERIFY(refusalOf([] { moving(Matrix::Ones(1, 2), Vector{{1}}, Vector{{2, -1}}); }).contains("negative"));
  }

  void nodesAgreeOnTheMedian() {
    const Problem problem = agreeing(Matrix{{9, 1e6}, {-4, 1e6 + 2}, {2, 1e6 - 7}, {1, 1e6 + 3}, {50, 1e6 + 8}},
                                     Matrix{{0, 1}, {1, 2}, {2, 3}, {3, 4}, {4, 4}});
    QVERIFY(problem.arrays.notes.empty());
    for (const Method method : kMethods) {
      const Result result = solved(problem, {.method = method});
      VERIFY_STATUS(result, Status::Optimal);
      QCOMPARE(result.report.blocks, method == Method::Block || method == Method::Coordinate ? 5 : 1);
      VERIFY_AT_MOST((answerOf(problem, result, "x") - Matrix{{2, 1e6 + 2}}.replicate(5, 1)).norm(), 1e-5);
    }
  }

  void aFarOffNodeIsNoExcuseForDisagreement() {
    const Problem problem = agreeing(Vector{{1e9, 1, 2, 3, 4}}, Matrix{{0, 1}, {1, 2}, {2, 3}, {3, 4}});
    for (const Method method : kMethods) {
      const Result result = solved(problem, {.method = method, .maxEpochs = 2000});
      if (method == Method::Auto) VERIFY_STATUS(result, Status::Optimal);
      if (result.report.status == Status::Optimal) VERIFY_AT_MOST(maxAbs(result.x - Vector::Constant(5, 3)), 1e-4);
    }
  }

  void aGraphInPartsGetsAWarning() {
    const Problem problem = agreeing(Vector{{1, 2, 7, 40}}, Matrix{{0, 1}, {1, 2}});
    QVERIFY(problem.arrays.notes.at(0).find("not connected") != std::string::npos);
    VERIFY_AT_MOST(maxAbs(solved(problem).x - Vector{{2, 2, 2, 40}}), 1e-6);
    QVERIFY(refusalOf([] { agreeing(Vector{{1, 2}}, Matrix{{1, 2}}); }).contains("numbered from 0 to 1"));
  }

  void everyGeneratedProblemComesBackFromItsArrays() {
    for (const auto& kind : kNames<ProblemKind>) {
      const Problem made = generated({.kind = kind.value, .rows = 9, .cols = 14, .nonzeros = 2});
      const Problem read = problemIn(arraysOf(made.arrays));
      QCOMPARE(capabilitiesOf(read, {}).kind, traitsOf(kind.value).model);
      const Result result = solved(read, {.tolerance = 1e-6});
      QVERIFY2(isSolved(result.report.status), kind.name.data());
      QVERIFY2(result.x == solved(made, {.tolerance = 1e-6}).x, kind.name.data());
    }
  }
};

PDSCOPE_TEST(TestApplications, QCoreApplication)
#include "test_applications.moc"
