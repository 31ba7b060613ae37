#include <Eigen/SVD>

#include "core/functions/ball.h"
#include "core/functions/constrained.h"
#include "core/functions/distances.h"
#include "core/functions/group_norm.h"
#include "core/functions/line_variation.h"
#include "core/functions/linear_cost.h"
#include "core/functions/separable_sum.h"
#include "core/functions/sparse_penalty.h"
#include "tests/support/problems.h"
#include "tests/support/test_classes.h"

using namespace pdscope;
using namespace pdscope::testing;

namespace {

constexpr Index kSize = 6;

// Infinite outside the function's domain.
using Formula = std::function<double(const Vector&)>;

double unless(bool isOutside, double value) { return isOutside ? kInfinity : value; }

// A random search, in ever smaller steps, must find no point that is better than the one claimed.
void searchAround(const Vector& claimed, const Vector& z, double step, const Formula& g, Random& random) {
  const auto cost = [&](const Vector& x) { return step * g(x) + (x - z).squaredNorm() / 2; };
  const double least = cost(claimed);
  QVERIFY(std::isfinite(least));
  for (int trial = 0; trial < 600; ++trial) {
    Vector move = trial % 3 == 0 ? Vector(z - claimed) : normalVector(z.size(), random);
    if (trial % 3 == 1) move = (normalVector(z.size(), random).array() > 0.5).select(move[0], 0 * move);
    VERIFY_AT_MOST(least - cost(claimed + std::pow(10, random.uniform(-5, 0)) * move), 1e-11 * (1 + std::abs(least)));
  }
}

// `grain` is the length of the runs over which g is separable.
void verifyProx(const Prox& prox, Index grain, const Formula& g, Random& random) {
  const Vector z = 2 * normalVector(kSize, random);
  const double step = std::exp(random.normal());
  Vector whole = z;
  prox.apply({0, kSize}, step, whole);
  searchAround(whole, z, step, g, random);
  VERIFY_AT_MOST(std::abs(prox.value(whole) - g(whole)), 1e-12 * (1 + std::abs(g(whole))));
  VERIFY_AT_MOST(maxAbs(prox.stationarity(whole, (whole - z) / step)), 1e-11);
  Vector inBlocks = z;
  for (Index first = 0; first < kSize; first += grain) prox.apply({first, grain}, step, inBlocks.segment(first, grain));
  VERIFY_AT_MOST(maxAbs(inBlocks - whole), 1e-14);
  constexpr double kNudge = 1e-7;
  Matrix direction = Vector::LinSpaced(kSize, -1, 2);
  Vector nudged = z + kNudge * direction;
  prox.apply({0, kSize}, step, nudged);
  if (prox.differentiate({0, kSize}, step, z, direction))
    VERIFY_AT_MOST(maxAbs((nudged - whole) / kNudge - direction), 1e-4);
}

}  // namespace

class TestProximalMaps : public QObject {
  Q_OBJECT

 private slots:
  void noNearbyPointIsBetter() {
    Random random(1);
    for (int trial = 0; trial < 20 && !QTest::currentTestFailed(); ++trial) {
      const Vector c = normalVector(kSize, random);
      const Vector w = normalVector(kSize, random).cwiseMax(0);
      const Vector upper = c + w;
      const auto isOutside = [&](const Vector& x) { return (x - c).minCoeff() < 0 || (x - upper).maxCoeff() > 0; };
      const auto l1 = [&](const Vector& x) { return w.dot(x.cwiseAbs()); };
      const auto check = [&](const Prox& prox, Index grain, const Formula& g) { verifyProx(prox, grain, g, random); };

      check(WeightedL1(w), 1, l1);
      check(WeightedL1(w, true), 1, [&](const Vector& x) { return unless(x.minCoeff() < 0, l1(x)); });
      check(HalfSquare(c), 1, [&](const Vector& x) { return (x - c).squaredNorm() / 2; });
      check(L1Distance(c), 1, [&](const Vector& x) { return (x - c).lpNorm<1>(); });
      check(Ball(3), kSize, [&](const Vector& x) { return unless(x.norm() > 3 + 1e-14, 0); });
      check(LinearCost(c, c, upper), 1, [&](const Vector& x) { return unless(isOutside(x), c.dot(x)); });
      check(LinearCost(std::make_shared<const Matrix>(c)), 1,
            [&](const Vector& x) { return unless(x.minCoeff() < 0, c.dot(x)); });
      check(GroupNorm({1, 0, 1, 2, 0, 1}, w.head(3)), kSize, [&](const Vector& x) {
        return w[0] * std::hypot(x[1], x[4]) + w[1] * std::hypot(x[0], x[2], x[5]) + w[2] * std::abs(x[3]);
      });
      for (const bool nonnegative : {false, true}) {
        check(SparsePenalty(w.head(2), 3, 0.7, nonnegative), 3, [&](const Vector& x) {
          return unless(nonnegative && x.minCoeff() < 0,
                        w[0] * x.head(3).norm() + w[1] * x.tail(3).norm() + 0.35 * x.squaredNorm());
        });
      }
      check(Constrained(std::make_shared<WeightedL1>(w), 0.7, {c, upper}), 1,
            [&](const Vector& x) { return unless(isOutside(x), l1(x) + 0.35 * x.squaredNorm()); });
      check(
          SeparableSum({{std::make_shared<WeightedL1>(w.head(2)), 2}, {std::make_shared<HalfSquare>(c.tail(4)), 4, 3}}),
          3, [&](const Vector& x) {
            return w.head(2).dot(x.head(2).cwiseAbs()) + (3 * x.tail(4) - c.tail(4)).squaredNorm() / 2;
          });
    }
  }

  void noNearbyLineIsBetter() {
    Random random(2);
    LineVariation variation;
    for (Index size = 2; size < 30 && !QTest::currentTestFailed(); ++size) {
      const Vector z = normalVector(size, random);
      const double lambda = std::exp(random.normal()) / 2;
      Vector x = z;
      variation.apply(lambda, x);
      searchAround(
          x, z, lambda, [&](const Vector& v) { return (v.tail(size - 1) - v.head(size - 1)).lpNorm<1>(); }, random);
    }
  }

  void noNearbyMatrixIsBetter() {
    Random random(3);
    Progress progress;
    const auto nuclearNorm = [](const Vector& v) {
      return Eigen::JacobiSVD<Matrix>(v.reshaped(4, 3)).singularValues().sum();
    };
    for (int trial = 0; trial < 6; ++trial) {
      const Matrix z = normalMatrix(4, 3, random);
      Matrix x = z;
      SingularShrinkage(kNames<SvdKind>[trial % 2].value, 0).apply(x, 1.2, progress);
      searchAround(x.reshaped(), z.reshaped(), 1.2, nuclearNorm, random);
    }
  }
};

PDSCOPE_TEST(TestProximalMaps, QCoreApplication)
#include "test_proximal_maps.moc"
