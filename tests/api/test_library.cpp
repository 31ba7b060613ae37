#include <QTest>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <pdscope/pdscope.h>
#include <random>
#include <stdexcept>

#include "tests/support/test_classes.h"

using namespace pdscope;

namespace {

using Numbers = std::vector<double>;

constexpr std::array kMethods{Method::Auto, Method::Pda, Method::Block, Method::Coordinate};

bool near(const Numbers& got, const Numbers& wanted) {
  return std::equal(got.begin(), got.end(), wanted.begin(), wanted.end(),
                    [](double a, double b) { return std::abs(a - b) < 1e-5; });
}

double shrunk(double value, double by) { return value - std::clamp(value, -by, by); }

Function absoluteSum(double weight) {
  return {.prox =
              [weight](std::span<double> z, double step, std::size_t /*first*/) {
                for (double& entry : z) entry = shrunk(entry, weight * step);
              },
          .value =
              [weight](std::span<const double> x) {
                return std::accumulate(x.begin(), x.end(), 0.0,
                                       [&](double sum, double entry) { return sum + weight * std::abs(entry); });
              },
          .group = 1};
}

Function halfSquareFrom(const Numbers& centre) {
  return {.prox =
              [centre](std::span<double> z, double step, std::size_t first) {
                for (std::size_t k = 0; k < z.size(); ++k) z[k] = (z[k] + step * centre[first + k]) / (1 + step);
              },
          .group = 1};
}

template <class Work>
QString refusalOf(Work work) {
  try {
    work();
  } catch (const std::invalid_argument& error) {
    return error.what();
  }
  return {};
}

}  // namespace

// Written against the installed headers alone, so these must keep compiling in every later release.
class TestLibrary : public QObject {
  Q_OBJECT

  const LinearMap row_ = LinearMap::dense(1, 4, Numbers{1, 2, 2, 4});

 private slots:
  void aUsersNormRecoversSparseSignals() {
    constexpr std::size_t kRows = 20;
    constexpr std::size_t kCols = 40;
    std::mt19937 random(1);
    std::normal_distribution<double> normal;
    for (const Method method : kMethods) {
      Numbers values(kRows * kCols);
      for (double& value : values) value = normal(random);
      Numbers truth(kCols);
      truth[3] = 2;
      truth[17] = -1;
      Numbers b(kRows);
      for (std::size_t k = 0; k < values.size(); ++k) b[k % kRows] += values[k] * truth[k / kRows];
      const auto a = LinearMap::dense(kRows, kCols, values);
      const Options options{.method = method, .blockWidth = 7};
      for (const Solution& solution : {minimize(absoluteSum(1), a, b, options), solveBasisPursuit(a, b, options)}) {
        QVERIFY2(solution.status == Status::Optimal && near(solution.x, truth), solution.message.c_str());
        QVERIFY(std::abs(solution.objective - 3) < 1e-5);
        QVERIFY(std::abs(std::inner_product(b.begin(), b.end(), solution.y.begin(), 3.0)) < 1e-5);
      }
    }
  }

  // The fused lasso is soft thresholding after total variation, and the bound then clips it.
  void partsCompose() {
    const auto identity = LinearMap::dense(4, 4, Numbers{1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1});
    const auto differences = LinearMap::dense(3, 4, Numbers{-1, 0, 0, 1, -1, 0, 0, 1, -1, 0, 0, 1});
    for (const Method method : kMethods) {
      for (const Penalty& variation : {Penalty{.prior = "tv"}, Penalty{.analysis = differences},
                                       Penalty{.analysis = differences, .function = absoluteSum(1)}}) {
        const Objective objective{.fit = DataFit::Lasso, .penalties = {variation, {.weight = 0.25}}, .upper = {4}};
        const Solution solution = solveInverse(identity, Numbers{1, 1, 5, 5}, objective, {.method = method});
        QVERIFY2(solution.status == Status::Optimal && near(solution.x, {1.25, 1.25, 4, 4}), solution.message.c_str());
        QVERIFY(!solution.algorithm.empty());
      }
    }
    QVERIFY(
        refusalOf([&] { solveInverse(row_, Numbers{1}, {.penalties = {{.prior = "l2"}}}); }).contains("isotropic-tv"));
  }

  void aUsersGradientJoinsTheObjective() {
    const Numbers centre{1, 2, 6};
    const Smooth logCosh{.gradient =
                             [&](std::span<const double> x, std::size_t first, std::span<double> out) {
                               for (std::size_t k = 0; k < out.size(); ++k)
                                 out[k] = std::tanh(x[first + k] - centre[first + k]);
                             },
                         .lipschitz = 1};
    const LinearMap sum = LinearMap::dense(1, 3, Numbers{1, 1, 1});
    for (const Method method : kMethods) {
      // All slopes are equal at the optimum, so each entry lies equally far from its centre.
      const Solution solution =
          solveInverse(sum, Numbers{6}, {.smooth = logCosh}, {.method = method, .blockWidth = 2, .blocksPerStep = 2});
      QVERIFY2(solution.status == Status::Optimal && near(solution.x, {0, 1, 5}), solution.message.c_str());
      Function square = halfSquareFrom(centre);
      square.convexity = 1;
      QVERIFY(near(minimize(square, sum, Numbers{6}, {.method = method, .accelerate = true}).x, {0, 1, 5}));
    }
    QVERIFY(refusalOf([&] { solveInverse(sum, Numbers{6}, {.smooth = {logCosh.gradient}}); }).contains("Lipschitz"));
    QVERIFY(refusalOf([&] {
              minimize(absoluteSum(1), sum, Numbers{6}, {.method = Method::Pda, .accelerate = true});
            }).contains("strongly convex"));
  }

  void groupsAreNeverSplit() {
    bool whole = true;
    const Function lengths{.prox =
                               [&](std::span<double> z, double step, std::size_t first) {
                                 whole = whole && first % 2 == 0 && z.size() % 2 == 0;
                                 for (std::size_t k = 0; k + 1 < z.size(); k += 2) {
                                   const double kept = std::max(0.0, 1 - step / std::hypot(z[k], z[k + 1]));
                                   z[k] *= kept;
                                   z[k + 1] *= kept;
                                 }
                               },
                           .group = 2};
    for (const Method method : kMethods) {
      const Solution solution = minimize(lengths, row_, Numbers{10}, {.method = method, .blockWidth = 1});
      QVERIFY(whole && solution.status == Status::Optimal && near(solution.x, {0, 0, 1, 2}));
      QVERIFY(std::isnan(solution.objective));
    }
  }

  void aCompositeFlattensAStep() {
    const std::vector<LinearMap::Entry> entries{{0, 0, -1}, {0, 1, 1}, {1, 1, -1}, {1, 2, 1}, {2, 2, -1}, {2, 3, 1}};
    const auto forward = [&](std::span<const double> in, std::span<double> out) {
      for (const auto& [row, col, value] : entries) out[row] += value * in[col];
    };
    const auto adjoint = [&](std::span<const double> in, std::span<double> out) {
      for (const auto& [row, col, value] : entries) out[col] += value * in[row];
    };
    for (const auto& k : {LinearMap::sparse(3, 4, entries), LinearMap::ofProducts(3, 4, forward, adjoint)}) {
      for (const Method method : kMethods) {
        const Solution solution =
            minimizeComposite(absoluteSum(1), k, halfSquareFrom({0, 0, 4, 4}), {.method = method});
        QVERIFY2(solution.status == Status::Optimal && near(solution.x, {0.5, 0.5, 3.5, 3.5}),
                 solution.message.c_str());
      }
    }
    QVERIFY(refusalOf([&] { LinearMap::ofProducts(3, 4, forward, [](auto, auto) {}); }).contains("adjoint"));
  }

  void theLassoOfTheIdentityShrinks() {
    const auto identity = LinearMap::dense(2, 2, Numbers{1, 0, 0, 1});
    for (const Method method : kMethods)
      QVERIFY(near(solveLasso(identity, Numbers{3, -0.5}, 1, {.method = method}).x, {2, 0}));
  }

  void theLogisticLossFindsTheLogOdds() {
    for (const Method method : kMethods) {
      const Solution solution =
          solveInverse(LinearMap::dense(4, 1, Numbers{1, 1, 1, 1}), Numbers{1, 0, 1, 1},
                       {.fit = DataFit::Logistic, .penalties = {{.weight = 0.2}}}, {.method = method});
      QVERIFY2(solution.status == Status::Optimal && near(solution.x, {std::log(2.8 / 1.2)}), solution.message.c_str());
    }
  }

  void anImpossibleConstraintIsNeverOptimal() {
    const Function box{.prox =
                           [](std::span<double> z, double, std::size_t) {
                             for (double& entry : z) entry = std::clamp(entry, 0.0, 1.0);
                           },
                       .group = 1};
    for (const Method method : kMethods)
      QVERIFY(minimize(box, row_, Numbers{10}, {.method = method, .maxEpochs = 3000}).status != Status::Optimal);
  }

  void theObserverEndsARun() {
    const Solution solution =
        minimize(absoluteSum(1), row_, Numbers{1},
                 {.method = Method::Pda, .sigma = 1e-9, .observe = [](std::int64_t epoch, std::span<const double> x) {
                    return epoch < 5 && x.size() == 4;
                  }});
    QVERIFY(solution.status == Status::Cancelled);
    QCOMPARE(solution.epochs, 5);
  }

  void aCallbacksExceptionPassesThrough() {
    const Function failing{.prox = [](std::span<double>, double, std::size_t) { throw std::range_error("mine"); }};
    QVERIFY_THROWS_EXCEPTION(std::range_error, minimize(failing, row_, Numbers{1}));
  }

  void badInputIsNamed() {
    QVERIFY(refusalOf([] { LinearMap::dense(2, 2, Numbers{1}); }).contains("1 values"));
    QVERIFY(refusalOf([] { LinearMap::dense(1, 1, Numbers{NAN}); }).contains("NaN", Qt::CaseInsensitive));
    QVERIFY(refusalOf([] { LinearMap::sparse(1, 1, {{{1, 0, 1}}}); }).contains("no entry (1, 0)"));
    QVERIFY(refusalOf([&] { minimize({}, row_, Numbers{1, 2}); }).contains("b needs 1"));
    QVERIFY(refusalOf([&] { minimize({.group = 3}, row_, Numbers{1}); }).contains("groups of 3"));
    QVERIFY(refusalOf([&] { minimize({}, row_, Numbers{1}, {.tolerance = -1}); }).contains("tolerance"));
    const Function broken{.prox = [](std::span<double> z, double, std::size_t) { z[0] = NAN; }};
    QVERIFY(refusalOf([&] { minimize(broken, row_, Numbers{1}); }).contains("proximal map gave NaN"));
    QVERIFY(refusalOf([&] { solveLasso(row_, Numbers{1}, -1); }).contains("-1"));
  }
};

PDSCOPE_TEST(TestLibrary, QCoreApplication)
#include "test_library.moc"
